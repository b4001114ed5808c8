// Masks, fields and bit counts of single values.

import { badArgument } from "../../core/exceptions.ts";
import { describeValue } from "../../data/cast.ts";
import {
  big,
  binary,
  canonical,
  type Integer,
  type Like,
  like,
  uintArgument,
  unsigned,
} from "../../data/integer.ts";
import type { CType } from "../../data/pointer.ts";

function bitNumber(bit: Integer): bigint {
  if (bit >= 0 && bit < 64) return big(bit);
  badArgument(`a word has bits 0 to 63, and no bit ${describeValue(bit)}`);
}

/** A u64 with one bit set. */
export function BIT_ULL(bit: Integer): bigint {
  return 1n << bitNumber(bit);
}

/** A number with one bit set. */
export function BIT(bit: Integer): number {
  return canonical(BIT_ULL(bit));
}

/** A u64 with the bits from `high` down to `low` set. */
export function GENMASK_ULL(high: number, low: number): bigint {
  if (low > high) badArgument(`the high bit comes first, but ${high} is below ${low}`);
  return (2n << bitNumber(high)) - BIT_ULL(low);
}

/** A number with the bits from `high` down to `low` set: `GENMASK(7, 4)` is 0xf0. */
export function GENMASK(high: number, low: number): number {
  return canonical(GENMASK_ULL(high, low));
}

function unitsFor(bits: Integer, unit: number): number {
  if (typeof bits === "number") return Math.ceil(bits / unit);
  return canonical(unsigned(64, bits + BigInt(unit - 1)) / BigInt(unit));
}

/** How many longs hold this many bits. */
export function BITS_TO_LONGS(bits: number): number {
  return unitsFor(bits, 64);
}

/** How many bytes hold this many bits. */
export function BITS_TO_BYTES(bits: number): number {
  return unitsFor(bits, 8);
}

/** The bits in a type. */
export function BITS_PER_TYPE(type: CType): number {
  return 8 * type.size;
}

/** Which word of a bitmap holds this bit. */
export function BIT_WORD(bit: number): number {
  return canonical(big(bit) >> 6n);
}

/** This bit of a bitmap, within its word. */
export function BIT_MASK(bit: number): number {
  return BIT(big(bit) % 64n);
}

/** JavaScript's `|` and `~` give a negative number where C gives a u32 with its top bit set. */
function fieldOf(mask: bigint): { bits: bigint; shift: bigint } {
  if (mask === 0n) badArgument("the mask is zero");
  return { bits: mask < 0n ? unsigned(32, mask) : mask, shift: BigInt(lowestBit(mask)) };
}

/** The field of a register that a mask covers, shifted down: `FIELD_GET(MODE, reg)`. */
export const FIELD_GET = binary((mask, register) => {
  const { bits, shift } = fieldOf(mask);
  return (register & bits) >> shift;
});

/** A value shifted up into the field that a mask covers: `FIELD_PREP(MODE, 2)`. */
export const FIELD_PREP = binary((mask, value) => {
  const { bits, shift } = fieldOf(mask);
  return (value << shift) & bits;
});

/** The largest value that fits in the field. */
export function FIELD_MAX<Mask extends Integer>(mask: Mask): Like<Mask> {
  return like(mask, FIELD_GET(big(mask), big(mask)));
}

/** Whether the value fits in the field. */
export function FIELD_FIT(mask: Integer, value: Integer): boolean {
  return value >= 0 && value <= FIELD_MAX(mask);
}

/** How many bits it takes to write a value that is not negative. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** The number of the lowest set bit, or -1. */
export function lowestBit(value: bigint): number {
  return bitLength(value & -value) - 1;
}

export function countBits(value: bigint): number {
  return value.toString(2).replaceAll("0", "").length;
}

/** The lowest set bit of an int, counting from 1; 0 if none is set. */
export function ffs(value: Integer): number {
  return lowestBit(unsigned(32, value)) + 1;
}

/** The highest set bit of an int, counting from 1; 0 if none is set. */
export function fls(value: Integer): number {
  return bitLength(unsigned(32, value));
}

/** The highest set bit of a u64, counting from 1; 0 if none is set. */
export function fls64(value: Integer): number {
  return bitLength(unsigned(64, value));
}

/** Another name for `fls64`. */
export const fls_long = fls64;

/** The lowest set bit of a long, counting from 0. It means nothing for 0. */
export function __ffs(value: Integer): number {
  return lowestBit(unsigned(64, value));
}

/** The highest set bit of a long, counting from 0. It means nothing for 0. */
export function __fls(value: Integer): number {
  return fls64(value) - 1;
}

/** The lowest clear bit of a long, counting from 0. It means nothing if all are set. */
export function ffz(value: Integer): number {
  return __ffs(~big(value));
}

/** The base-2 logarithm, rounded down. */
export const ilog2 = __fls;

/** The base-2 logarithm, rounded up; 0 for 0. */
export function order_base_2(value: Integer): number {
  return value > 1 ? fls64(big(value) - 1n) : 0;
}

/** Whether exactly one bit is set. */
export function is_power_of_2(value: Integer): boolean {
  return hweight64(value) === 1;
}

/** The smallest power of two that is not below the value. */
export function roundup_pow_of_two<Value extends Integer>(value: Value): Like<Value> {
  return like(value, 1n << BigInt(order_base_2(value)));
}

/** The largest power of two that is not above the value. */
export function rounddown_pow_of_two<Value extends Integer>(value: Value): Like<Value> {
  return like(value, 1n << BigInt(ilog2(value)));
}

function weigher(bits: number): (value: Integer) => number {
  return (value) => countBits(unsigned(bits, value));
}

/** How many bits of a byte are set. */
export const hweight8 = weigher(8);
/** How many bits of a u16 are set. */
export const hweight16 = weigher(16);
/** How many bits of a u32 are set. */
export const hweight32 = weigher(32);
/** How many bits of a u64 are set. */
export const hweight64 = weigher(64);
/** How many bits of a long are set. */
export const hweight_long = hweight64;

/** Rotates a u32 to the left. */
export function rol32(word: number, shift: number): number {
  word = uintArgument(word);
  shift = uintArgument(shift);
  return ((word << shift) | (word >>> -shift)) >>> 0;
}

/** Rotates a u32 to the right. */
export function ror32(word: number, shift: number): number {
  return rol32(word, -uintArgument(shift));
}

/** The value as a signed one whose sign is bit `index`. */
export function sign_extend32(value: Integer, index: number): number {
  return Number(BigInt.asIntN(uintArgument(index) + 1, big(value)));
}

/** Bits 0 to 31. */
export function lower_32_bits(value: Integer): number {
  return Number(unsigned(32, value));
}

/** Bits 32 to 63. */
export function upper_32_bits(value: Integer): number {
  return Number(unsigned(64, value) >> 32n);
}
