import { kernelStruct } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { dev_t, loff_t, uint, umode_t } from "../data/scalar.ts";
import { type File, file_operations } from "./file.ts";
import type { Inode } from "./inode.ts";

const path = kernelStruct<File["f_path"]>(
  "struct path",
  16,
  {
    dentry: ptr<Inode>(),
  },
  { values: "objects" },
);

/** One open of a file, shared by every descriptor that refers to it. */
export const file = kernelStruct<File>(
  "struct file",
  184,
  {
    f_mode: uint,
    f_op: ptr(file_operations),
    private_data: ptr(),
    f_inode: ptr<Inode>(),
    f_flags: uint,
    f_path: path,
    f_pos: loff_t,
  },
  { values: "objects" },
);
export type file = File;

/** A node of the tree: a file, a directory, a link or a device. */
export const inode = kernelStruct<Inode>(
  "struct inode",
  624,
  {
    i_mode: umode_t,
    i_rdev: dev_t,
    i_size: loff_t,
    i_fop: ptr(file_operations),
    i_cdev: ptr(),
    i_private: ptr(),
  },
  { values: "objects" },
);
export type inode = Inode;
