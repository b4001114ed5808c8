// open and close.
import type { Blocking } from "../core/context.ts";
import { EBADF, EINTR, EISDIR, EMFILE, ENODEV, ENXIO } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { acquire } from "../data/accesses.ts";
import { defineSyscall, RESTARTS } from "../sched/syscall.ts";
import { freeDescriptor, installFile, takeFile } from "./descriptors.ts";
import { File, type file_operations, fput } from "./file.ts";
import {
  FMODE_LSEEK,
  FMODE_PREAD,
  FMODE_PWRITE,
  FMODE_READ,
  FMODE_STREAM,
  FMODE_WRITE,
  O_ACCMODE,
  O_CREAT,
  O_EXCL,
  O_LARGEFILE,
  O_NOCTTY,
  O_TRUNC,
  S_IFDIR,
} from "./flags.ts";
import type { Inode } from "./inode.ts";
import { generic_file_llseek, no_seek_end_llseek } from "./libfs.ts";
import { lookup } from "./namei.ts";
import { isWritable } from "./names.ts";
import { integerResult, openResult } from "./results.ts";

/** What opens a device node, by the node's type. Its `open` finds the driver. */
export const deviceOperations = new Map<number, file_operations>();

/** Calls the `open` of the file's present operations, if they have one. */
export function* callOpen(file: File): Blocking<number> {
  if (!file.f_op.open) return 0;
  return openResult(yield* call(file.f_op.open, file.f_inode, file));
}

function operationsOf(inode: Inode): file_operations | undefined {
  if (inode.isDevice) return deviceOperations.get(inode.type);
  if (inode.type !== S_IFDIR) return inode.i_fop;
  // Only the directories of /proc and sysfs have an end to seek from.
  const hasEnd = !isWritable(inode) && !/^\/sys\/kernel\/debug(\/|$)/.test(inode.path);
  return { llseek: hasEnd ? generic_file_llseek : no_seek_end_llseek };
}

/** Opens a node, for a system call or for the kernel itself. */
export function* openInode(inode: Inode, flags: number): Blocking<File | number> {
  const access = (flags + 1) & O_ACCMODE;
  if (inode.type === S_IFDIR && access & FMODE_WRITE) return -EISDIR;
  const operations = operationsOf(inode);
  if (!operations) return -ENXIO;

  const mode = (access & (FMODE_READ | FMODE_WRITE)) | FMODE_LSEEK | FMODE_PREAD | FMODE_PWRITE;
  const file = new File(inode, flags | O_LARGEFILE, mode);
  // Whatever a module did before it called `release(inode)`, as it made the node, comes first.
  acquire(inode);
  try {
    const error = file.replaceOperations(operations) ? yield* callOpen(file) : -ENODEV;
    if (error) return error;
    file.opened = true;
  } finally {
    if (!file.opened) yield* fput(file);
  }
  if (!file.f_op.llseek) file.f_mode &= ~FMODE_LSEEK;
  file.f_flags &= ~(O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC);
  return file;
}

export const sys_open = defineSyscall("openat", function* (path: string, flags: number) {
  // With no descriptor to give, the driver hears nothing of the call.
  if (freeDescriptor() < 0) return -EMFILE;
  const inode = lookup(path);
  const file = typeof inode === "number" ? inode : yield* openInode(inode, flags);
  return typeof file === "number" ? file : installFile(file);
});

export const sys_close = defineSyscall("close", function* (fd: number) {
  const file = takeFile(fd);
  if (!file) return -EBADF;
  try {
    if (!file.f_op.flush) return 0;
    const error = integerResult("flush", (yield* call(file.f_op.flush, file, null)) ?? 0);
    // The descriptor is gone, so the call cannot be made again.
    return RESTARTS.includes(error) ? -EINTR : error;
  } finally {
    yield* fput(file);
  }
});

/** An `open` for a device that cannot seek: lseek, pread and pwrite give ESPIPE. */
export function nonseekable_open(_inode: Inode, file: File): number {
  file.f_mode &= ~(FMODE_LSEEK | FMODE_PREAD | FMODE_PWRITE);
  return 0;
}

/** As `nonseekable_open`, for a device with no position at all: its `ppos` is null. */
export function stream_open(inode: Inode, file: File): number {
  file.f_mode |= FMODE_STREAM;
  return nonseekable_open(inode, file);
}
