// An open file, and the table of operations behind it.

import { type Blocking, running } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import { call } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { acquire, release } from "../data/accesses.ts";
import type { UserPtr } from "../data/cast.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { uint, type ValuePointer } from "../data/scalar.ts";
import type { vm_area_struct } from "../mm/mmap/vma.ts";
import { FASYNC } from "./flags.ts";
import type { Inode } from "./inode.ts";
import type { iov_iter, kiocb } from "./iov-iter.ts";
import type { poll_table } from "./poll.ts";

/** What a driver does for each system call. Results are counts, or negative errnos. */
export interface file_operations {
  /** `THIS_MODULE`, which then cannot be unloaded while the file is open. */
  owner?: Module | null;
  /** Without it, opening succeeds. */
  open?(inode: Inode, file: File): number;
  /** Runs at each close of a descriptor. */
  flush?(file: File, owner: null): number;
  /** Runs when the last reference to the file goes. Its result is ignored. */
  release?(inode: Inode, file: File): number;
  /** Gives the bytes copied, or 0 at the end. Without it or `read_iter`: EINVAL. */
  read?(file: File, buf: UserPtr, count: number, ppos: ValuePointer<number>): number;
  /** Gives the bytes taken. Without it or `write_iter`: EINVAL. */
  write?(file: File, buf: UserPtr, count: number, ppos: ValuePointer<number>): number;
  read_iter?(iocb: kiocb, to: iov_iter): number;
  write_iter?(iocb: kiocb, from: iov_iter): number;
  /** Sets `file.f_pos` and returns it. Without it: ESPIPE. */
  llseek?(file: File, offset: number, whence: number): number;
  /** Calls `poll_wait`, and gives the EPOLL bits that hold now. Without it: always ready. */
  poll?(file: File, wait: poll_table): number;
  /** `arg` is an `unsigned long`: for a signed one, use `cast(int, arg)`. Without it: ENOTTY. */
  unlocked_ioctl?(file: File, cmd: number, arg: number): number;
  /** For 32-bit callers. Without it they get ENOTTY. */
  compat_ioctl?(file: File, cmd: number, arg: number): number;
  /** Without it: ENODEV. */
  mmap?(file: File, vma: vm_area_struct): number;
  /** For a real program's fsync and fdatasync. Without it: EINVAL. */
  fsync?(file: File, start: number, end: number, dataOnly: number): number;
  /** Runs when O_ASYNC or the FIOASYNC ioctl turns signals for the file on or off. */
  fasync?(fd: number, file: File, on: number): number;
}
export const file_operations = kernelStruct<file_operations>(
  "struct file_operations",
  264,
  {
    owner: ptr(),
    fop_flags: uint,
    ...pointerMembers(
      "llseek",
      "read",
      "write",
      "read_iter",
      "write_iter",
      "iopoll",
      "iterate_shared",
      "poll",
    ),
    ...pointerMembers(
      "unlocked_ioctl",
      "compat_ioctl",
      "mmap",
      "open",
      "flush",
      "release",
      "fsync",
      "fasync",
    ),
    ...pointerMembers(
      "lock",
      "get_unmapped_area",
      "check_flags",
      "flock",
      "splice_write",
      "splice_read",
    ),
    ...pointerMembers("splice_eof", "setlease", "fallocate", "show_fdinfo", "copy_file_range"),
    ...pointerMembers("remap_file_range", "fadvise", "uring_cmd", "uring_cmd_iopoll"),
  },
  { values: "literals" },
);

/** One open of a file, shared by every descriptor that refers to it. */
export class File {
  f_op: file_operations = {};
  /** The position of `read` and `write`, which pass a copy of it as `ppos`. */
  f_pos = 0;
  /** The driver's own: usually a pointer to its state for this file. */
  private_data: VoidPointer = null;
  /** Descriptors, mappings and calls in progress. */
  references = 1;
  /** Whether `open` succeeded, so that `release` is due. */
  opened = false;
  /** The modules that it keeps loaded. */
  pinned: Module[] = [];
  /** Set for a real program's file, whose F_SETOWN says who is to hear of a `kill_fasync`. */
  signalOwner: ((reason: number) => void) | undefined;
  /** Checks that `release` has undone what `open` set up. */
  afterRelease: (() => void) | undefined;
  /** Drops what the kernel took for it before `open`, whether or not that succeeded. */
  dropReferences: (() => Blocking<void>) | undefined;

  constructor(
    readonly f_inode: Inode,
    public f_flags: number,
    public f_mode: number,
  ) {}

  /** `file.f_path.dentry.d_name.name` is the file's name, as in C. */
  get f_path(): { readonly dentry: Inode } {
    return { dentry: this.f_inode };
  }

  /** Keeps `module` loaded for as long as the file is open. False if it is on its way out. */
  pin(module: Module | null | undefined): boolean {
    if (!module) return true;
    if (module.state === "going" || module.state === "gone") return false;
    module.refcount++;
    // Pushing would make room for 17, which is more than all the rest of the file takes.
    this.pinned = this.pinned.concat(module);
    return true;
  }

  /** Linux's `replace_fops`: `operations` and their owner take the place of the present ones. */
  replaceOperations(operations: file_operations): boolean {
    if (!this.pin(operations.owner)) return false;
    const previous = this.f_op.owner;
    if (previous) {
      this.pinned.splice(this.pinned.indexOf(previous), 1);
      previous.refcount--;
    }
    this.f_op = operations;
    return true;
  }
}

/** Drops a reference, and releases the file with the last. */
export function* fput(file: File): Blocking<void> {
  release(file);
  if (--file.references > 0) return;
  acquire(file);
  try {
    if (file.opened && file.f_flags & FASYNC && file.f_op.fasync) {
      yield* call(file.f_op.fasync, -1, file, 0);
    }
    if (file.opened && file.f_op.release) yield* call(file.f_op.release, file.f_inode, file);
    if (!running.task.oopsed) file.afterRelease?.();
    if (file.dropReferences) yield* file.dropReferences();
  } finally {
    for (const module of file.pinned) {
      release(module);
      module.refcount--;
    }
  }
}

/** The inode that a file is open on. */
export function file_inode(file: File): Inode {
  return file.f_inode;
}

/** The directory entry that a file was opened through. */
export function file_dentry(file: File): Inode {
  return file.f_path.dentry;
}
