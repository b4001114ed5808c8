// A module's integers are numbers or bigints. Arithmetic here is done exactly, on bigints, and the
// result goes back in the form that the arguments came in.
//
// A `long` is a number while it is a safe integer, and a bigint past that. Its type says `number`,
// since a module's operators take both. The kernel's own do not: so kernel code that is given a
// `long` only compares it or passes it on, until one of the functions here has converted it.
import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "./cast.ts";

export type Integer = number | bigint;

/** Gives a bigint if either argument is one. */
export interface BinaryOperation {
  (a: number, b: number): number;
  (a: bigint, b: Integer): bigint;
  (a: Integer, b: bigint): bigint;
}

/** The result has the form of the first argument. */
export type Like<Value extends Integer> = Value extends bigint ? bigint : number;

/** The one form of a `long`, an `unsigned long`, a `size_t` or a `loff_t` that has this value. */
export function canonical(value: bigint): number {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : (value as never);
}

export function big(value: Integer | boolean): bigint {
  if (typeof value === "bigint") return value;
  // The literal 0xffffffffffffffff is the power of two above it.
  if (value === 2 ** 64) return 2n ** 64n - 1n;
  if (typeof value === "boolean" || Number.isFinite(value))
    return BigInt(Math.trunc(Number(value)));
  badArgument(`expected an integer, but got ${describeValue(value)}`);
}

/** The low `bits` of a value, as C's conversion to an unsigned type gives them. */
export function unsigned(bits: number, value: Integer): bigint {
  return BigInt.asUintN(bits, big(value));
}

/** The low `bits` of a value, as C's conversion to a signed type gives them. */
export function signed(bits: number, value: Integer): bigint {
  return BigInt.asIntN(bits, big(value));
}

/** `a + b` as a `long`, which wraps. */
export function addLongs(a: Integer, b: Integer): number {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return canonical(signed(64, big(a) + big(b)));
}

/** An `int` parameter as a number: a bigint is converted as in C. */
export function intArgument(value: Integer): number {
  return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value;
}

/** An `unsigned int` parameter as a number: a bigint is converted as in C. */
export function uintArgument(value: Integer): number {
  return typeof value === "bigint" ? Number(BigInt.asUintN(32, value)) : value;
}

export function like<Value extends Integer>(model: Value, result: bigint): Like<Value> {
  return (typeof model === "bigint" ? result : canonical(result)) as Like<Value>;
}

export function binary(operation: (a: bigint, b: bigint) => bigint): BinaryOperation {
  return ((a: Integer, b: Integer) =>
    like(typeof a === "bigint" ? a : b, operation(big(a), big(b)))) as BinaryOperation;
}
