// Files with no name, which a driver hands to a process as descriptors. Linux: fs/anon_inodes.c.
import { EMFILE, ENOENT } from "../core/errno.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { requireTable } from "../data/table.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { freeDescriptor, installFile } from "./descriptors.ts";
import { File, file_operations } from "./file.ts";
import { FMODE_LSEEK, FMODE_READ, FMODE_WRITE, O_ACCMODE, O_NONBLOCK } from "./flags.ts";
import { Inode } from "./inode.ts";

class AnonymousInode extends Inode {
  override get path(): string {
    return `anon_inode:${this.name}`;
  }
}

/**
 * Gives the calling process a descriptor for a new file with these operations, and with `data` as
 * its `private_data`; or an errno. Its `open` is not called, but its `release` is. May sleep.
 */
export function anon_inode_getfd(
  name: CString,
  fops: file_operations,
  data: VoidPointer,
  flags: number,
): number {
  might_sleep();
  const operations = requireTable(file_operations, fops);
  if (freeDescriptor() < 0) return -EMFILE;
  const inode = new AnonymousInode(0o600);
  inode.name = stringOf(name);
  const mode = ((flags + 1) & (FMODE_READ | FMODE_WRITE)) | (operations.llseek ? FMODE_LSEEK : 0);
  const file = new File(inode, flags & (O_ACCMODE | O_NONBLOCK), mode);
  if (!file.replaceOperations(operations)) return -ENOENT;
  file.private_data = data;
  file.opened = true;
  return installFile(file);
}
