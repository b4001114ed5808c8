// Stock methods, for drivers whose files need nothing special.

import { EFAULT, EINVAL, ENXIO } from "../core/errno.ts";
import { requirePointer, type UserPtr } from "../data/cast.ts";
import { type CString, readable } from "../data/cstring.ts";
import { addLongs } from "../data/integer.ts";
import { type Pointer, pointerTo } from "../data/pointer.ts";
import { loff_t, u8, type ValuePointer } from "../data/scalar.ts";
import { lengthArgument } from "../data/sizes.ts";
import { memcpy } from "../lib/string/memory.ts";
import { copy_from_user, copy_to_user } from "../uaccess/uaccess.ts";
import type { File } from "./file.ts";
import { SEEK_CUR, SEEK_DATA, SEEK_END, SEEK_HOLE, SEEK_SET } from "./flags.ts";
import type { Inode } from "./inode.ts";

function bytesFrom({ $block, $offset, $start, $end }: Pointer, offset: number): Pointer {
  return pointerTo(u8, $block, $offset + offset, $start, $end);
}

function transferAt(
  ppos: ValuePointer<number>,
  count: number,
  available: number,
  copy: (position: number, length: number) => number,
): number {
  const position = ppos.value;
  if (position < 0) return -EINVAL;
  if (position >= available || lengthArgument(count) === 0) return 0;
  const length = Math.min(lengthArgument(count), Number(available) - Number(position));
  const copied = length - copy(Number(position), length);
  if (copied === 0) return -EFAULT;
  ppos.value = addLongs(position, copied);
  return copied;
}

/** A whole `read` over `available` bytes: it honours `count`, and moves the position. May sleep. */
export function simple_read_from_buffer(
  to: UserPtr,
  count: number,
  ppos: ValuePointer<number>,
  from: CString,
  available: number,
): number {
  return transferAt(ppos, count, available, (position, length) =>
    copy_to_user(to, bytesFrom(readable(from), position), length),
  );
}

/** As `simple_read_from_buffer`, into kernel memory: for the `read` of a binary attribute. */
export function memory_read_from_buffer(
  to: Pointer,
  count: number,
  ppos: ValuePointer<number>,
  from: CString,
  available: number,
): number {
  return transferAt(ppos, count, available, (position, length) => {
    memcpy(to, bytesFrom(readable(from), position), length);
    return 0;
  });
}

/** The size of a file, which for a device is 0. */
export function i_size_read(inode: Inode): number {
  return inode.i_size;
}

/** Sets the size that `ls -l` shows, and that SEEK_END counts from. */
export function i_size_write(inode: Inode, size: number): void {
  inode.i_size = loff_t.wrap(size);
}

/** A whole `write` into `available` bytes. Once they are full it returns 0. May sleep. */
export function simple_write_to_buffer(
  to: Pointer,
  available: number,
  ppos: ValuePointer<number>,
  from: UserPtr,
  count: number,
): number {
  return transferAt(ppos, count, available, (position, length) =>
    copy_from_user(bytesFrom(requirePointer(to), position), from, length),
  );
}

/** An `open` that copies the inode's `i_private` to the file's `private_data`. */
export function simple_open(inode: Inode, file: File): number {
  if (inode.i_private) file.private_data = inode.i_private;
  return 0;
}

/** An `llseek` for a file that ends at `end`, and cannot be positioned past `limit`. */
export function generic_file_llseek_size(
  file: File,
  offset: number,
  whence: number,
  limit: number,
  end: number,
): number {
  if (whence === SEEK_CUR && Number(offset) === 0) return file.f_pos;
  // The whole file counts as data, so its only hole is at the end.
  if ((whence === SEEK_DATA || whence === SEEK_HOLE) && (offset < 0 || offset >= end))
    return -ENXIO;
  const origin = whence === SEEK_CUR ? file.f_pos : whence === SEEK_END ? end : 0;
  const position = whence === SEEK_HOLE ? end : addLongs(origin, offset);
  if (position < 0 || position > limit) return -EINVAL;
  file.f_pos = position;
  return position;
}

/** An `llseek` with no upper limit. The end is the inode's size, which for a device is 0. */
export function default_llseek(file: File, offset: number, whence: number): number {
  return generic_file_llseek_size(file, offset, whence, Infinity, file.f_inode.i_size);
}

/** As `default_llseek`, but a file in /proc, sysfs or debugfs cannot be positioned past 2 GiB. */
export function generic_file_llseek(file: File, offset: number, whence: number): number {
  const { isDevice, i_size } = file.f_inode;
  return generic_file_llseek_size(file, offset, whence, isDevice ? Infinity : 2 ** 31 - 1, i_size);
}

/** Seeks within a device of `size` bytes. Call it from your own `llseek`. */
export function fixed_size_llseek(
  file: File,
  offset: number,
  whence: number,
  size: number,
): number {
  return whence > SEEK_END ? -EINVAL : generic_file_llseek_size(file, offset, whence, size, size);
}

/** As `fixed_size_llseek`, but SEEK_END is refused. */
export function no_seek_end_llseek_size(
  file: File,
  offset: number,
  whence: number,
  size: number,
): number {
  if (whence !== SEEK_SET && whence !== SEEK_CUR) return -EINVAL;
  return generic_file_llseek_size(file, offset, whence, size, 0);
}

/** An `llseek` that refuses SEEK_END. */
export function no_seek_end_llseek(file: File, offset: number, whence: number): number {
  return no_seek_end_llseek_size(file, offset, whence, Infinity);
}

/** An `llseek` that succeeds and goes nowhere. */
export function noop_llseek(file: File, _offset: number, _whence: number): number {
  return file.f_pos;
}
