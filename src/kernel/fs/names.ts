// The system calls that make, change and remove names. Linux: fs/namei.c and fs/open.c.
import {
  EACCES,
  EEXIST,
  EINVAL,
  EISDIR,
  ENOENT,
  ENOTDIR,
  ENOTEMPTY,
  EPERM,
  EXDEV,
} from "../core/errno.ts";
import { defineSyscall } from "../sched/syscall.ts";
import { S_IFBLK, S_IFCHR, S_IFDIR, S_IFMT } from "./flags.ts";
import { directory, Inode, symlink } from "./inode.ts";
import { lookup, lookupParent } from "./namei.ts";
import { PlainFile } from "./plain-file.ts";

const DEFAULT_UMASK = 0o022;
const PERMISSIONS = 0o7777;

/** Whether users may make and remove names here: /proc and /sys are the kernel's alone. */
export function isWritable(parent: Inode): boolean {
  return !/^\/(proc|sys)(\/|$)/.test(parent.path);
}

/** Puts a new node at `path`. `refusal` is the errno that sysfs gives for one of its kind. */
function addName(path: string, create: () => Inode | number, refusal = EPERM): number {
  const place = lookupParent(path);
  if (typeof place === "number") return place;
  const { parent, name } = place;
  if (["", ".", ".."].includes(name) || parent.children.has(name)) return -EEXIST;
  if (!isWritable(parent)) return parent.path.startsWith("/proc") ? -ENOENT : -refusal;
  const node = create();
  if (typeof node === "number") return node;
  parent.add(name, node);
  return 0;
}

/** The node that a name stands for, if a user may take the name away. */
function removable(path: string, isDirectory: boolean | undefined): Inode | number {
  const node = lookup(path, { follow: false });
  if (typeof node === "number") return node;
  if (isDirectory === false && node.type === S_IFDIR) return -EISDIR;
  if (isDirectory && node.type !== S_IFDIR) return -ENOTDIR;
  return node.parent?.parent && isWritable(node.parent) ? node : -EPERM;
}

export const sys_mknod = defineSyscall(
  "mknodat",
  function* (path: string, mode: number, dev: number, umask: number = DEFAULT_UMASK) {
    return addName(path, () => {
      if (![S_IFCHR, S_IFBLK].includes(mode & S_IFMT)) return -EINVAL;
      return Object.assign(new Inode(mode & ~umask), { i_rdev: dev });
    });
  },
);

/** What O_CREAT does before the file is opened. */
export function createFile(path: string, mode: number): number {
  return addName(path, () => new PlainFile(mode & PERMISSIONS), EACCES);
}

export const sys_mkdir = defineSyscall("mkdirat", function* (path: string, mode: number) {
  return addName(path, () => directory(mode & PERMISSIONS));
});

export const sys_symlink = defineSyscall("symlinkat", function* (target: string, path: string) {
  return addName(path, () => symlink(target));
});

export const sys_unlink = defineSyscall("unlink", function* (path: string) {
  const node = removable(path, false);
  if (typeof node === "number") return node;
  node.unlink();
  return 0;
});

export const sys_rmdir = defineSyscall("rmdir", function* (path: string) {
  const node = removable(path, true);
  if (typeof node === "number") return node;
  if (node.children.size > 0) return -ENOTEMPTY;
  node.unlink();
  return 0;
});

export const sys_rename = defineSyscall("renameat", function* (from: string, to: string) {
  const [node, place] = [removable(from, undefined), lookupParent(to)];
  if (typeof node === "number") return node;
  if (typeof place === "number") return place;
  const old = place.parent.children.get(place.name);
  if (!isWritable(place.parent)) return -EXDEV;
  if (`${place.parent.path}/`.startsWith(`${node.path}/`)) return -EINVAL;
  if (old && old !== node && old.type === S_IFDIR)
    return node.type === S_IFDIR ? -ENOTEMPTY : -EISDIR;
  node.unlink();
  place.parent.add(place.name, node);
  return 0;
});

/** What chmod, chown and truncate change. An id that is left out stays as it is. */
export interface Attributes {
  readonly mode?: number;
  readonly user?: number;
  readonly group?: number;
  readonly size?: number;
}

/** Linux's `notify_change`. A virtual file takes a new size, and thinks nothing of it. */
export function changeAttributes(node: Inode, { mode, user, group, size }: Attributes): number {
  if (mode !== undefined) node.i_mode = (node.i_mode & S_IFMT) | (mode & PERMISSIONS);
  if (user !== undefined || group !== undefined) {
    node.ownership = {
      user: user ?? node.ownership?.user ?? 0,
      group: group ?? node.ownership?.group ?? 0,
    };
  }
  if (size === undefined) return 0;
  if (node.type === S_IFDIR) return -EISDIR;
  if (node.type === S_IFCHR || node.type === S_IFBLK || size < 0) return -EINVAL;
  return node instanceof PlainFile ? node.resize(size) : 0;
}
