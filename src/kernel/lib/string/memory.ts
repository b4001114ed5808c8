// The mem* functions. A copy carries along which bytes are unset, and any pointers among them.
import { here, report } from "../../core/report.ts";
import { Block } from "../../data/block.ts";
import { requirePointer } from "../../data/cast.ts";
import { type CString, readable, readBytes } from "../../data/cstring.ts";
import { type Pointer, type Ptr, pointerTo } from "../../data/pointer.ts";
import { u8, u16, u32, u64 } from "../../data/scalar.ts";
import { lengthArgument, sizeArgument } from "../../data/sizes.ts";
import { byteOf, type Char } from "./byte-string.ts";
import { noteMismatch } from "./compared.ts";
import { OVERLAPPING_COPY } from "./findings.ts";

/** C's `char *` or `u8 *`. */
export type BytePointer = Ptr<typeof u8>;

/** `(u8 *)pointer + count`. */
export function bytesAt(pointer: Pointer, count = 0): BytePointer {
  const { $block, $offset, $start, $end } = requirePointer(pointer);
  return pointerTo(u8, $block, $offset + count, $start, $end);
}

/** Sets `size` bytes to `value`, and returns `target`. */
export function memset<Target extends Pointer>(target: Target, value: Char, size: number): Target {
  const length = sizeArgument(size);
  if (length === 0) return target;
  requirePointer(target).$check(target.$offset, length, true);
  target.$block.fill(target.$offset, length, byteOf(value));
  return target;
}

/** Zeroes `size` bytes, in a way that C's compiler may not leave out: for secrets. */
export function memzero_explicit(target: Pointer, size: number): void {
  memset(target, 0, size);
}

function wordSetter(type: typeof u16 | typeof u64) {
  return <Target extends Pointer>(
    target: Target,
    value: number | bigint,
    count: number,
  ): Target => {
    const { $offset } = requirePointer(target);
    for (let i = 0; i < count; i++) type.store(target, $offset + i * type.size, value);
    return target;
  };
}

/** Sets `count` 16-bit words to `value`. */
export const memset16 = wordSetter(u16);
/** Sets `count` 32-bit words to `value`. */
export const memset32 = wordSetter(u32);
/** Sets `count` 64-bit words to `value`. */
export const memset64 = wordSetter(u64);

/** Copies `size` bytes between areas that may overlap, and returns `target`. */
export function memmove<Target extends Pointer>(
  target: Target,
  source: CString,
  size: number,
): Target {
  const length = sizeArgument(size);
  if (length === 0) return target;
  const from = readable(source);
  from.$check(from.$offset, length, false);
  requirePointer(target).$check(target.$offset, length, true);
  target.$block.copyFrom(target.$offset, from.$block, from.$offset, length);
  return target;
}

/** Copies `size` bytes, and returns `target`. The areas must not overlap: see `memmove`. */
export function memcpy<Target extends Pointer>(
  target: Target,
  source: CString,
  size: number,
): Target {
  memmove(target, source, size);
  if (size > 0 && typeof source !== "string" && source.$block === target.$block) {
    const distance = Math.abs(source.$offset - target.$offset);
    if (distance > 0 && distance < size) {
      report(OVERLAPPING_COPY, {
        message: `memcpy() of ${size} bytes between areas that are only ${distance} apart`,
        sites: [here("copied here")],
      });
    }
  }
  return target;
}

/** Copies `count` bytes into `size`, cutting them short or filling the rest with `padding`. */
export function memcpy_and_pad(
  target: Pointer,
  size: number,
  source: CString,
  count: number,
  padding: Char,
): void {
  size = lengthArgument(size);
  count = lengthArgument(count);
  memcpy(target, source, Math.min(size, count));
  if (size > count) memset(bytesAt(target, count), padding, size - count);
}

/** Compares `size` bytes: 0 if they are equal, or else the difference of the first two that differ. */
export function memcmp(a: CString, b: CString, size: number): number {
  const length = sizeArgument(size);
  if (length === 0) return 0;
  const left = readable(a);
  const right = readable(b);
  left.$check(left.$offset, length, false);
  right.$check(right.$offset, length, false);
  const x = left.$block.bytes(left.$offset, length);
  const y = right.$block.bytes(right.$offset, length);
  const at = Buffer.compare(x, y) === 0 ? -1 : x.findIndex((byte, i) => byte !== y[i]);
  // Only the bytes that decide the result have to be set.
  for (const side of [left, right]) readBytes(side, at < 0 ? length : at + 1);
  if (at >= 0) noteMismatch(left, right, length, true);
  return at < 0 ? 0 : (x[at] as number) - (y[at] as number);
}

/** The first of `size` bytes that passes the test. None after it is read. */
export function findByte(
  source: CString,
  size: number,
  test: (byte: number) => boolean,
): BytePointer | null {
  const length = sizeArgument(size);
  if (length === 0) return null;
  const start = bytesAt(readable(source));
  for (let i = 0; i < length; i++) if (test(u8.load(start, start.$offset + i))) return start.add(i);
  return null;
}

/** The first of `size` bytes that equals `value`, or null. */
export function memchr(source: CString, value: Char, size: number): BytePointer | null {
  const wanted = byteOf(value);
  return findByte(source, size, (byte) => byte === wanted);
}

/** The first of `size` bytes that differs from `value`, or null. */
export function memchr_inv(source: CString, value: Char, size: number): BytePointer | null {
  const unwanted = byteOf(value);
  return findByte(source, size, (byte) => byte !== unwanted);
}

/** The first of `size` bytes that equals `value`, or else the end of the area. */
export function memscan(source: CString, value: Char, size: number): BytePointer {
  size = lengthArgument(size);
  return memchr(source, value, size) ?? bytesAt(readable(source), size);
}

/** Exchanges the contents of two areas. */
export function swapBytes(a: Pointer, b: Pointer, size: number): void {
  const saved = pointerTo(u8, new Block("stack", 0, size));
  memmove(saved, a, size);
  memmove(a, b, size);
  memmove(b, saved, size);
}
