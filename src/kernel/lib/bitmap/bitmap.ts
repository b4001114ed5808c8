// Bitmaps: arrays of unsigned longs, with bit 0 lowest in the first. None of this is atomic.

import { type Named, withoutName } from "../../core/macro.ts";
import { marked } from "../../data/accesses.ts";
import { requirePointer } from "../../data/cast.ts";
import { readBytes, writeBytes } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import { type Pointer, type Ptr, pointerTo } from "../../data/pointer.ts";
import { u64, ulong } from "../../data/scalar.ts";
import { lengthArgument, sizeArgument } from "../../data/sizes.ts";
import { type ArrayType, array } from "../../data/struct.ts";
import type { gfp_t } from "../../mm/gfp.ts";
import { kcalloc, kfree, kmalloc_array } from "../../mm/slab.ts";
import { type Declaration, declaration } from "../../objects/declaration.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { BITS_TO_LONGS, bitLength, countBits, lowestBit } from "../math/bits.ts";
import { bytesAt, memmove, memset } from "../string/memory.ts";

/** Declares a variable or field of this many bits. In a function it starts uninitialised. */
export function DECLARE_BITMAP(
  ...args: Named<[bits: number]>
): Declaration<ArrayType<typeof ulong>> {
  return declaration(array(ulong, BITS_TO_LONGS(...withoutName<[number]>(args))));
}

function allocating(allocate: typeof kcalloc) {
  return (bits: number, flags: gfp_t): Ptr<typeof ulong> | null => {
    const bytes = allocate(BITS_TO_LONGS(bits), ulong.size, flags);
    return bytes && pointerTo(ulong, bytes.$block);
  };
}

/** Allocates a bitmap that is not initialised, or gives null. May sleep, depending on the flags. */
export const bitmap_alloc = allocating(kmalloc_array);
/** Allocates a bitmap with every bit clear, or gives null. May sleep, depending on the flags. */
export const bitmap_zalloc = allocating(kcalloc);
/** Frees what `bitmap_alloc` or `bitmap_zalloc` gave. */
export const bitmap_free = kfree;

function bytesFor(bits: number): number {
  return 8 * BITS_TO_LONGS(sizeArgument(bits));
}

function ones(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

/** A whole bitmap as one integer, which makes each operation on it a single operator. */
function read(map: Pointer, bits: number): bigint {
  const hex = Buffer.from(readBytes(resultPointer(map), bytesFor(bits)))
    .reverse()
    .toString("hex");
  return BigInt(`0x0${hex}`) & ones(bits);
}

function write(map: Pointer, bits: number, value: bigint): boolean {
  const kept = value & ones(bits);
  const bytes = Buffer.from(kept.toString(16).padStart(2 * bytesFor(bits), "0"), "hex");
  writeBytes(map, bytes.reverse());
  return kept !== 0n;
}

/** Clears every bit. */
export function bitmap_zero(map: Pointer, bits: number): void {
  memset(map, 0, bytesFor(bits));
}

/** Sets every bit. */
export function bitmap_fill(map: Pointer, bits: number): void {
  memset(map, 0xff, bytesFor(bits));
}

/** Copies a bitmap. */
export function bitmap_copy(target: Pointer, source: Pointer, bits: number): void {
  memmove(target, source, bytesFor(bits));
}

function filling(set: boolean) {
  return (map: Pointer, start: number, count: number): void => {
    start = uintArgument(start);
    if (sizeArgument(count) === 0) return;
    const words = bytesAt(resultPointer(map), 8 * Math.floor(start / 64));
    const span = 8 * bytesFor((start & 63) + sizeArgument(count));
    const old = read(words, span);
    const run = ones(count) << BigInt(start & 63);
    write(words, span, set ? old | run : old & ~run);
  };
}

/** Sets `count` bits from `start` on. */
export const bitmap_set = filling(true);
/** Clears `count` bits from `start` on. */
export const bitmap_clear = filling(false);

function combining(operator: (a: bigint, b: bigint) => bigint) {
  return (target: Pointer, a: Pointer, b: Pointer, bits: number): boolean =>
    write(target, bits, operator(read(a, bits), read(b, bits)));
}

/** Stores the bits that are set in both, and returns whether there are any. */
export const bitmap_and = combining((a, b) => a & b);
/** Stores the bits that are set in either. */
export const bitmap_or = combining((a, b) => a | b);
/** Stores the bits that are set in just one. */
export const bitmap_xor = combining((a, b) => a ^ b);
/** Stores the bits of the first that are clear in the second, and returns whether there are any. */
export const bitmap_andnot = combining((a, b) => a & ~b);

/** Stores the source with every bit flipped. */
export function bitmap_complement(target: Pointer, source: Pointer, bits: number): void {
  write(target, bits, ~read(source, bits));
}

/** Stores the source with each bit moved `shift` places up. */
export function bitmap_shift_left(
  target: Pointer,
  source: Pointer,
  shift: number,
  bits: number,
): void {
  bits = uintArgument(bits);
  write(target, bits, read(source, bits) << BigInt(Math.min(uintArgument(shift), bits)));
}

/** Stores the source with each bit moved `shift` places down. */
export function bitmap_shift_right(
  target: Pointer,
  source: Pointer,
  shift: number,
  bits: number,
): void {
  write(target, bits, read(source, bits) >> BigInt(shift));
}

function comparing(test: (a: bigint, b: bigint) => boolean) {
  return (a: Pointer, b: Pointer, bits: number): boolean => test(read(a, bits), read(b, bits));
}

/** Whether the same bits are set in both. */
export const bitmap_equal = comparing((a, b) => a === b);
/** Whether any bit is set in both. */
export const bitmap_intersects = comparing((a, b) => (a & b) !== 0n);
/** Whether each bit that is set in the first is set in the second. */
export const bitmap_subset = comparing((a, b) => (a & ~b) === 0n);

/** How many bits are set. */
export function bitmap_weight(map: Pointer, bits: number): number {
  return countBits(marked(() => read(map, bits)));
}

/** A search is marked, since its usual use is to find a candidate for `test_and_set_bit`. */
function searching(flip: bigint) {
  return (map: Pointer, size: number, start = 0): number => {
    size = lengthArgument(size);
    const { $offset } = resultPointer(map);
    for (let bit = sizeArgument(start); bit < size; bit += 64 - (bit % 64)) {
      const word = marked(() => u64.load(map, $offset + 8 * Math.floor(bit / 64)));
      const rest = (word ^ flip) >> BigInt(bit % 64);
      if (rest !== 0n) return Math.min(bit + lowestBit(rest), size);
    }
    return size;
  };
}

/** The first set bit from `start` on, or `size` if there is none. */
export const find_next_bit: (map: Pointer, size: number, start: number) => number = searching(0n);
/** The first clear bit from `start` on, or `size` if there is none. */
export const find_next_zero_bit: typeof find_next_bit = searching(ones(64));
/** The first set bit, or `size` if there is none. */
export const find_first_bit: (map: Pointer, size: number) => number = searching(0n);
/** The first clear bit, or `size` if there is none. */
export const find_first_zero_bit: typeof find_first_bit = searching(ones(64));

/** The last set bit, or `size` if there is none. */
export function find_last_bit(map: Pointer, size: number): number {
  const length = bitLength(marked(() => read(requirePointer(map), size)));
  return length === 0 ? size : length - 1;
}

/** Whether no bit is set. */
export function bitmap_empty(map: Pointer, bits: number): boolean {
  return find_first_bit(map, bits) === bits;
}

/** Whether every bit is set. */
export function bitmap_full(map: Pointer, bits: number): boolean {
  return find_first_zero_bit(map, bits) === bits;
}

/**
 * The start of the first run of `count` clear bits from `start` on, with none of the bits of
 * `alignMask` in its number. If there is none, the result is more than `size`.
 */
export function bitmap_find_next_zero_area(
  map: Pointer,
  size: number,
  start: number,
  count: number,
  alignMask: number,
): number {
  const step = sizeArgument(alignMask) + 1;
  for (let from = start; ; ) {
    const first = Math.ceil(find_next_zero_bit(map, size, from) / step) * step;
    const end = first + uintArgument(count);
    if (end > size) return end;
    from = find_next_bit(map, end, first) + 1;
    if (from > end) return first;
  }
}

function each(find: typeof find_next_bit) {
  return function* (map: Pointer, size: number): Iterable<number> {
    for (let bit = find(map, size, 0); bit < size; bit = find(map, size, bit + 1)) yield bit;
  };
}

/** The number of each set bit, lowest first: `for (const bit of for_each_set_bit(map, size))`. */
export const for_each_set_bit = each(find_next_bit);
/** The number of each clear bit, lowest first. */
export const for_each_clear_bit = each(find_next_zero_bit);
