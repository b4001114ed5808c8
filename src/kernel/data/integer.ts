// A module's integers are numbers or bigints. Arithmetic here is done exactly, on bigints, and the
// result goes back in the form that the arguments came in.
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

export function big(value: Integer | boolean): bigint {
  if (typeof value === "bigint") return value;
  // The largest unsigned long reads as the power of two above it.
  if (value === 2 ** 64) return 2n ** 64n - 1n;
  if (typeof value === "boolean" || Number.isFinite(value))
    return BigInt(Math.trunc(Number(value)));
  badArgument(`expected an integer, but got ${describeValue(value)}`);
}

/** The low `bits` of a value, as C's conversion to an unsigned type gives them. */
export function unsigned(bits: number, value: Integer): bigint {
  return BigInt.asUintN(bits, big(value));
}

export function like<Value extends Integer>(model: Value, result: bigint): Like<Value> {
  return (typeof model === "bigint" ? result : Number(result)) as Like<Value>;
}

export function binary(operation: (a: bigint, b: bigint) => bigint): BinaryOperation {
  return ((a: Integer, b: Integer) =>
    like(typeof a === "bigint" ? a : b, operation(big(a), big(b)))) as BinaryOperation;
}
