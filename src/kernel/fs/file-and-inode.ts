// C's names for the structs that only the kernel makes, for `ptr(file)` and `Ptr<typeof inode>`.
import { opaqueStruct } from "../data/struct.ts";
import type { File } from "./file.ts";
import type { Inode } from "./inode.ts";

/** One open of a file, shared by every descriptor that refers to it. */
export const file = opaqueStruct<File>("struct file", 184);
export type file = File;

/** A node of the tree: a file, a directory, a link or a device. */
export const inode = opaqueStruct<Inode>("struct inode", 624);
export type inode = Inode;
