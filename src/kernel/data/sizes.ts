// The size of a page, and arithmetic on sizes that cannot overflow unnoticed.

import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "./cast.ts";
import { ulong } from "./scalar.ts";

/** The base-2 logarithm of `PAGE_SIZE`. */
export const PAGE_SHIFT: number = 12;
/** The bytes in a page: 4096. */
export const PAGE_SIZE: number = 1 << PAGE_SHIFT;
/** Clears the offset in a page. For a pointer, use `ALIGN_DOWN`. */
export const PAGE_MASK: number = ~(PAGE_SIZE - 1);
/** The highest order that the page allocator serves: 2 ** 10 pages, or 4 MiB. */
export const MAX_PAGE_ORDER: number = 10;
/** The bytes in a cache line. */
export const L1_CACHE_BYTES: number = 64;

/** C's `size_t`, as an argument. */
export type Size = number | bigint;

/** A size as C would see it: a negative one is huge. Past 2 ** 53, which nothing has, it is rounded. */
export function sizeArgument(size: Size): number {
  if (Number.isInteger(size)) return size < 0 ? 2 ** 64 + (size as number) : (size as number);
  if (typeof size === "bigint") return Number(BigInt.asUintN(64, size));
  const hint = Number.isFinite(size) ? " (`/` does not round: use Math.trunc)" : "";
  badArgument(`expected a whole number as a size, but got ${describeValue(size)}${hint}`);
}

/** As `sizeArgument`, for a parameter that takes a number as it is. */
export function lengthArgument(length: Size): number {
  return typeof length === "bigint" ? sizeArgument(length) : length;
}

/** As `sizeArgument`, where every bit counts: the result is an `unsigned long`. */
export function exactSize(size: Size): number {
  const rounded = sizeArgument(size);
  return Number.isSafeInteger(rounded) ? rounded : ulong.wrap(size);
}

/** The smallest order whose 2 ** order pages hold `size` bytes. It means nothing for 0. */
export function get_order(size: Size): number {
  const bytes = exactSize(size);
  if (bytes === 0) return 64 - PAGE_SHIFT;
  let order = 0;
  for (let held = PAGE_SIZE; held < bytes; held *= 2) order++;
  return order;
}

/** The size of an array, or undefined if no `size_t` can hold it. */
export function arrayBytes(count: Size, size: Size): number | undefined {
  const bytes = sizeArgument(count) * sizeArgument(size);
  return bytes < 2 ** 64 ? bytes : undefined;
}
