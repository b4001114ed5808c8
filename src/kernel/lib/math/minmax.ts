// Choosing between two values, and exchanging them.

import { badArgument } from "../../core/exceptions.ts";
import { macro, type Place } from "../../core/macro.ts";
import { describeValue } from "../../data/cast.ts";
import {
  type BinaryOperation,
  big,
  canonical,
  type Integer,
  type Like,
  like,
} from "../../data/integer.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { Scalar } from "../../data/scalar.ts";
import { StructType } from "../../data/struct.ts";
import { assignable } from "../../objects/place.ts";
import { swapBytes } from "../string/memory.ts";

/** Only a u64 or an s64 is a bigint where a number would do. A larger bigint may be a `long`. */
function isSmallBigint(value: Integer): boolean {
  return typeof value === "bigint" && canonical(value) !== (value as Integer);
}

function chooser(prefer: (a: Integer, b: Integer) => boolean): BinaryOperation {
  return ((a: Integer, b: Integer) => {
    if (typeof a === "number" && typeof b === "number") return prefer(a, b) ? a : b;
    const chosen = prefer(big(a), big(b)) ? big(a) : big(b);
    return isSmallBigint(a) || isSmallBigint(b) ? chosen : canonical(chosen);
  }) as BinaryOperation;
}

/** The smaller of two integers. */
export const min = chooser((a, b) => a < b);
/** The larger of two integers. */
export const max = chooser((a, b) => a > b);
/** The smaller of two integers, unless that is zero. */
export const min_not_zero = chooser((a, b) => Number(b) === 0 || (Number(a) !== 0 && a < b));

/** The smallest of three integers. */
export function min3<Value extends Integer>(a: Value, b: Value, c: Value): Like<Value> {
  return min(min(a as number, b as number), c as number) as Like<Value>;
}

/** The largest of three integers. */
export function max3<Value extends Integer>(a: Value, b: Value, c: Value): Like<Value> {
  return max(max(a as number, b as number), c as number) as Like<Value>;
}

function converted(type: Scalar<unknown>, value: Integer): number {
  if (!(type instanceof Scalar))
    badArgument(`expected a type such as size_t, but got ${describeValue(type)}`);
  return type.wrap(value) as number;
}

/** The smaller of two integers, once both are cast: `min_t(size_t, count, 64)`. */
export function min_t<Value>(type: Scalar<Value>, a: Integer, b: Integer): Value {
  return type.wrap(min(converted(type, a), converted(type, b)));
}

/** The larger of two integers, once both are cast to `type`. */
export function max_t<Value>(type: Scalar<Value>, a: Integer, b: Integer): Value {
  return type.wrap(max(converted(type, a), converted(type, b)));
}

/** The value, or the nearer limit if it lies outside them. */
export function clamp<Value extends Integer>(
  value: Value,
  low: Integer,
  high: Integer,
): Like<Value> {
  const model = isSmallBigint(value) || (typeof value === "bigint" && isSmallBigint(high)) ? 0n : 0;
  return like(model, big(value >= high ? high : max(value as bigint, low))) as Like<Value>;
}

/** Another name for `clamp`. */
export const clamp_val = clamp;

/** `clamp`, once all three are cast to `type`. */
export function clamp_t<Value>(
  type: Scalar<Value>,
  value: Integer,
  low: Integer,
  high: Integer,
): Value {
  return type.wrap(clamp(converted(type, value), converted(type, low), converted(type, high)));
}

/** Whether `value` is one of the `length` integers from `start` on. */
export function in_range(value: Integer, start: Integer, length: Integer): boolean {
  return value >= start && big(value) - big(start) < length;
}

/** The struct or array that a place is, as opposed to a pointer that it holds. */
function inPlace({ holder, key, assignable }: Place, value: unknown): Pointer | undefined {
  if (!isPointer(value)) return undefined;
  if (!isPointer(holder)) return assignable ? undefined : value;
  const element = holder.$element;
  const member = element instanceof StructType ? element.members.get(String(key)) : undefined;
  return (member?.type ?? element).kind === "reference" ? undefined : value;
}

/** Exchanges two variables, fields or elements. */
export const swap = macro<<Value>(a: Value, b: Value) => void>(
  ["variable", "variable"],
  (a: Place, b: Place) => {
    const left = inPlace(a, a.get());
    const right = inPlace(b, b.get());
    if (left && right) return swapBytes(left, right, left.$type.size);
    const [first, second] = [assignable(a), assignable(b)];
    const saved = first.get();
    first.set(second.get());
    second.set(saved);
  },
);
