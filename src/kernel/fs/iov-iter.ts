// The arguments of `read_iter` and `write_iter`.

import type { UserPtr } from "../data/cast.ts";
import type { CString } from "../data/cstring.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { bool, int, loff_t, size_t } from "../data/scalar.ts";
import { lengthArgument } from "../data/sizes.ts";
import { clear_user, copy_from_user, copy_to_user } from "../uaccess/uaccess.ts";
import type { File } from "./file.ts";

/** One read or write in progress. The driver advances `ki_pos`. */
export interface kiocb {
  readonly ki_filp: File;
  ki_pos: number;
  readonly ki_flags: number;
}
export const kiocb = kernelStruct<kiocb>(
  "struct kiocb",
  48,
  {
    ki_filp: ptr<File>(),
    ki_pos: loff_t,
    ki_flags: int,
  },
  { values: "objects" },
);

/** In `ki_flags`: the caller will not wait. Here none says so, as O_NONBLOCK is in `f_flags`. */
export const IOCB_NOWAIT: number = 0x08;
/** In `ki_flags`: the file was opened with O_APPEND. */
export const IOCB_APPEND: number = 0x10;

/** Whether the caller waits for the result. It always does, as there is no asynchronous I/O. */
export function is_sync_kiocb(_iocb: kiocb): boolean {
  return true;
}

/** What is left of the caller's buffer. */
export interface iov_iter {
  /** True for a write, which takes data from the buffer. */
  readonly data_source: boolean;
  ubuf: UserPtr;
  count: number;
}
export const iov_iter = kernelStruct<iov_iter>(
  "struct iov_iter",
  40,
  {
    data_source: bool,
    ubuf: ptr(),
    count: size_t,
  },
  { values: "objects" },
);

/** How many bytes of the buffer are left. */
export function iov_iter_count(iter: iov_iter): number {
  return iter.count;
}

/** Which way the data goes: 0 (`READ`) or 1 (`WRITE`). */
export function iov_iter_rw(iter: iov_iter): number {
  return iter.data_source ? 1 : 0;
}

/** Skips bytes of the buffer. */
export function iov_iter_advance(iter: iov_iter, size: number): void {
  const step = Math.min(lengthArgument(size), iter.count);
  iter.ubuf = iter.ubuf.add(step);
  iter.count -= step;
}

function transfer(iter: iov_iter, size: number, move: (count: number) => number): number {
  const wanted = Math.min(size, iter.count);
  const moved = wanted - move(wanted);
  iov_iter_advance(iter, moved);
  return moved;
}

/** Copies to the buffer and advances it. Unlike `copy_to_user`, gives the bytes copied. May sleep. */
export function copy_to_iter(from: CString, size: number, iter: iov_iter): number {
  return transfer(iter, lengthArgument(size), (count) => copy_to_user(iter.ubuf, from, count));
}

/** Copies from the buffer and advances it. Gives the bytes copied. May sleep. */
export function copy_from_iter(to: Pointer, size: number, iter: iov_iter): number {
  return transfer(iter, lengthArgument(size), (count) => copy_from_user(to, iter.ubuf, count));
}

function wholeOrNothing(iter: iov_iter, size: number, copy: () => number): boolean {
  const before = { ...iter };
  if (copy() === size) return true;
  Object.assign(iter, before);
  return false;
}

/** As `copy_to_iter`, but gives whether it copied everything, and advances only if so. May sleep. */
export function copy_to_iter_full(from: CString, size: number, iter: iov_iter): boolean {
  return wholeOrNothing(iter, size, () => copy_to_iter(from, size, iter));
}

/** As `copy_from_iter`, but gives whether it copied everything, and advances only if so. May sleep. */
export function copy_from_iter_full(to: Pointer, size: number, iter: iov_iter): boolean {
  return wholeOrNothing(iter, size, () => copy_from_iter(to, size, iter));
}

/** Zeroes part of the buffer and advances it. Gives the bytes zeroed. May sleep. */
export function iov_iter_zero(size: number, iter: iov_iter): number {
  return transfer(iter, lengthArgument(size), (count) => clear_user(iter.ubuf, count));
}
