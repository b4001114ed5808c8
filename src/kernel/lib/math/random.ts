// Random numbers, all from the kernel's seed: the same seed gives the same ones.

import { perKernel, running } from "../../core/context.ts";
import { Random } from "../../core/random.ts";
import { requirePointer } from "../../data/cast.ts";
import { writeBytes } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { sizeArgument } from "../../data/sizes.ts";

/** A stream of its own, so that drawing a number does not change the schedule. */
const ENTROPY_STREAM = 0x726e;

const entropy = perKernel(() => new Random(running.kernel.options.seed, ENTROPY_STREAM));

/** A random u32. Like all randomness here, it follows from the kernel's seed. */
export function get_random_u32(): number {
  return entropy().next();
}

/** A random byte. */
export function get_random_u8(): number {
  return get_random_u32() >>> 24;
}

/** A random u16. */
export function get_random_u16(): number {
  return get_random_u32() >>> 16;
}

/** A random u64. */
export function get_random_u64(): bigint {
  return (BigInt(get_random_u32()) << 32n) | BigInt(get_random_u32());
}

/** A random unsigned long, as exactly as a `number` holds it. */
export function get_random_long(): number {
  return Number(get_random_u64());
}

/** A random integer from 0 up to, but not including, `ceiling`. */
export function get_random_u32_below(ceiling: number): number {
  return entropy().below(uintArgument(ceiling) >>> 0 || 2 ** 32);
}

/** A random integer from `floor` to `ceiling`, both included. */
export function get_random_u32_inclusive(floor: number, ceiling: number): number {
  floor = uintArgument(floor);
  return (floor + get_random_u32_below(uintArgument(ceiling) - floor + 1)) >>> 0;
}

/** A random u32 that is greater than `floor`. */
export function get_random_u32_above(floor: number): number {
  return get_random_u32_inclusive(uintArgument(floor) + 1, 2 ** 32 - 1);
}

/** Fills a buffer with random bytes. They follow from the kernel's seed, so they are no secret. */
export function get_random_bytes(target: Pointer, size: number): void {
  const length = sizeArgument(size);
  if (length === 0) return;
  requirePointer(target).$check(target.$offset, length, true);
  writeBytes(target, new Uint8Array(length).map(get_random_u8));
}
