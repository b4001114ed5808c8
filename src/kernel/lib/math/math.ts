// Integer arithmetic. JavaScript's `/` does not round, so these also stand in for C's.

import { badArgument } from "../../core/exceptions.ts";
import { macro, type Place } from "../../core/macro.ts";
import {
  big,
  binary,
  type Integer,
  type Like,
  like,
  uintArgument,
  unsigned,
} from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { Scalar } from "../../data/scalar.ts";
import { assignable } from "../../objects/place.ts";
import { type IntegerPointer, resultPointer } from "../../objects/result-pointer.ts";
import { divideError } from "./divide-error.ts";

function divide(dividend: bigint, divisor: bigint): bigint {
  return divisor === 0n ? divideError() : dividend / divisor;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The value without its sign. */
export function abs<Value extends Integer>(value: Value): Like<Value> {
  return like(value, magnitude(big(value)));
}

/** How far apart two integers are. */
export const abs_diff = binary((a, b) => magnitude(a - b));
/** The quotient, rounded up. */
export const DIV_ROUND_UP = binary((n, d) => divide(n + d - 1n, d));
/** `DIV_ROUND_UP`, for a 64-bit dividend. */
export const DIV_ROUND_UP_ULL = DIV_ROUND_UP;
/** `DIV_ROUND_UP`, for two 64-bit integers. */
export const DIV64_U64_ROUND_UP = DIV_ROUND_UP;
/** The quotient, rounded down. */
export const DIV_ROUND_DOWN_ULL = binary(divide);
/** The quotient, rounded to the nearest integer; a half goes away from zero. */
export const DIV_ROUND_CLOSEST = binary((n, d) =>
  divide(n > 0n === d > 0n ? n + d / 2n : n - d / 2n, d),
);
/** `DIV_ROUND_CLOSEST`, for a 64-bit dividend. */
export const DIV_ROUND_CLOSEST_ULL = DIV_ROUND_CLOSEST;
/** Rounds up to a multiple of any step. */
export const roundup = binary((value, step) => divide(value + step - 1n, step) * step);
/** Rounds down to a multiple of any step. */
export const rounddown = binary((value, step) => divide(value, step) * step);
/** Rounds up to a multiple of a step, which must be a power of two: see `roundup`. */
export const round_up = binary((value, step) => ((value - 1n) | (step - 1n)) + 1n);
/** Rounds down to a multiple of a step, which must be a power of two: see `rounddown`. */
export const round_down = binary((value, step) => value & ~(step - 1n));

function euclid(a: bigint, b: bigint): bigint {
  return b === 0n ? a : euclid(b, a % b);
}

/** The greatest common divisor. */
export const gcd = binary(euclid);
/** The least common multiple, or 0 if either is 0. */
export const lcm = binary((a, b) => (a && b ? (a / euclid(a, b)) * b : 0n));

/** `value * numerator / denominator`, with no overflow on the way. */
export function mult_frac<Value extends Integer>(
  value: Value,
  numerator: Integer,
  denominator: Integer,
): Like<Value> {
  return like(value, divide(big(value) * big(numerator), big(denominator)));
}

/** `mult_frac`, for 64-bit integers. */
export const mul_u64_u64_div_u64 = mult_frac;

/** The square root, rounded down. */
export function int_sqrt(value: Integer): number {
  const square = unsigned(64, value);
  const root = Math.floor(Math.sqrt(Number(square)));
  return BigInt(root) ** 2n > square ? root - 1 : root;
}

/** `base` to the power of `exponent`, in 64 bits. */
export function int_pow<Value extends Integer>(base: Value, exponent: number): Like<Value> {
  let result = 1n;
  let factor = big(base);
  for (let rest = uintArgument(exponent) >>> 0; rest > 0; rest >>>= 1) {
    if (rest & 1) result = unsigned(64, result * factor);
    factor = unsigned(64, factor * factor);
  }
  return like(base, result);
}

function divider(convert: (bits: number, value: bigint) => bigint, divisorBits: number) {
  return <Value extends Integer>(
    dividend: Value,
    divisor: Integer,
    remainder?: IntegerPointer,
  ): Like<Value> => {
    const n = convert(64, big(dividend));
    const d = convert(divisorBits, big(divisor));
    const quotient = divide(n, d);
    if (remainder !== undefined) resultPointer(remainder).$set(0, n - quotient * d);
    return like(dividend, quotient);
  };
}

/** Divides a u64 by a u32. The quotient is a bigint if the dividend is. */
export const div_u64 = divider(BigInt.asUintN, 32);
/** Divides an s64 by an s32, rounding towards zero. */
export const div_s64 = divider(BigInt.asIntN, 32);
/** Divides a u64 by a u64. */
export const div64_u64 = divider(BigInt.asUintN, 64);
/** Divides an s64 by an s64, rounding towards zero. */
export const div64_s64 = divider(BigInt.asIntN, 64);
/** `div_u64`, which stores the remainder through its third argument. */
export const div_u64_rem = div_u64;
/** `div_s64`, which stores the remainder through its third argument. */
export const div_s64_rem = div_s64;
/** `div64_u64`, which stores the remainder through its third argument. */
export const div64_u64_rem = div64_u64;
/** Divides a u64 by an unsigned long. */
export const div64_ul = div64_u64;

/** Divides a variable by a u32, in place, and returns the remainder. */
export const do_div = macro<(variable: Integer | IntegerPointer, divisor: number) => number>(
  ["variable", "value"],
  (argument: Place, divisor: number) => {
    const place = assignable(argument);
    const dividend = place.get() as Integer;
    place.set(div_u64(dividend, divisor));
    return Number(unsigned(64, dividend) % unsigned(32, divisor));
  },
);

function checked(operation: (a: bigint, b: bigint) => bigint) {
  return (a: Integer, b: Integer, result: IntegerPointer): boolean => {
    const target: Pointer = resultPointer(result);
    const type = target.$element;
    if (!(type instanceof Scalar)) badArgument(`the result must be an integer, not ${type.name}`);
    const exact = operation(big(a), big(b));
    target.$set(0, exact);
    return (type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * type.size, exact) !== exact;
  };
}

/** Stores `a + b` through `result`, and returns whether it did not fit in that type. */
export const check_add_overflow = checked((a, b) => a + b);
/** Stores `a - b` through `result`, and returns whether it did not fit in that type. */
export const check_sub_overflow = checked((a, b) => a - b);
/** Stores `a * b` through `result`, and returns whether it did not fit in that type. */
export const check_mul_overflow = checked((a, b) => a * b);
