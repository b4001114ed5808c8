// A real program's calls on names. Its supervisor has followed the links, and applied the umask.
import * as z from "zod/mini";
import { EBADF } from "../../kernel/core/errno.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import {
  changeAttributes,
  sys_mkdir,
  sys_mknod,
  sys_rename,
  sys_rmdir,
  sys_symlink,
  sys_unlink,
} from "../../kernel/fs/names.ts";
import { defineCall, whole } from "./call.ts";

const path = z.string();
const maybe = z.optional(whole);

export const nameCalls = {
  mknod: defineCall({ path, mode: whole, device: whole }, ({ path, mode, device }) =>
    sys_mknod(path, mode, device, 0),
  ),
  mkdir: defineCall({ path, mode: whole }, ({ path, mode }) => sys_mkdir(path, mode)),
  symlink: defineCall({ path, target: path }, ({ path, target }) => sys_symlink(target, path)),
  unlink: defineCall({ path }, ({ path }) => sys_unlink(path)),
  rmdir: defineCall({ path }, ({ path }) => sys_rmdir(path)),
  rename: defineCall({ path, to: path }, ({ path, to }) => sys_rename(path, to)),

  /** `of` is a path, or an open file. */
  change: defineCall(
    { of: z.union([path, whole]), mode: maybe, user: maybe, group: maybe, size: maybe },
    function* ({ of, ...attributes }, guest) {
      const node =
        typeof of === "string"
          ? lookup(of, { follow: false })
          : (guest.files.get(of)?.f_inode ?? -EBADF);
      return typeof node === "number" ? node : changeAttributes(node, attributes);
    },
  ),
};
