// Sizes that saturate instead of wrapping, so that an allocation fails rather than coming up short.

import { badArgument } from "../../core/exceptions.ts";
import { describeValue } from "../../data/cast.ts";
import { canonical, unsigned } from "../../data/integer.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { type Size, sizeArgument } from "../../data/sizes.ts";
import { ArrayType, StructType } from "../../data/struct.ts";
import { SIZE_MAX } from "../string/limits.ts";

function saturated(size: bigint): number {
  return size > SIZE_MAX ? SIZE_MAX : canonical(size);
}

/** `a * b`, or `SIZE_MAX` if that overflows. */
export function size_mul(a: Size, b: Size): number {
  const product = sizeArgument(a) * sizeArgument(b);
  return Number.isSafeInteger(product) ? product : saturated(unsigned(64, a) * unsigned(64, b));
}

/** `a + b`, or `SIZE_MAX` if that overflows. */
export function size_add(a: Size, b: Size): number {
  const sum = sizeArgument(a) + sizeArgument(b);
  return Number.isSafeInteger(sum) ? sum : saturated(unsigned(64, a) + unsigned(64, b));
}

/** The size of an array, or `SIZE_MAX` if that overflows. */
export const array_size = size_mul;

/** The size of a two-dimensional array, or `SIZE_MAX` if that overflows. */
export function array3_size(a: Size, b: Size, c: Size): number {
  return size_mul(size_mul(a, b), c);
}

/** A struct's type, or a pointer to one. */
type Subject = Pick<StructType, "size" | "name"> | Pointer;

function structOf(subject: Subject): StructType {
  const type = isPointer(subject) ? subject.$element : subject;
  if (type instanceof StructType) return type;
  badArgument(`expected a struct type or a pointer to one, but got ${describeValue(subject)}`);
}

/** The size of `count` elements of a struct's flexible array, or `SIZE_MAX` if that overflows. */
export function flex_array_size(subject: Subject, member: string, count: Size): number {
  const { type } = structOf(subject).member(member);
  if (!(type instanceof ArrayType)) badArgument(`"${member}" is not an array`);
  return size_mul(type.element.size, count);
}

/**
 * The size of a struct with `count` elements in its flexible array, or `SIZE_MAX` if that
 * overflows: `kmalloc(struct_size(packet, "data", length), GFP_KERNEL)`.
 */
export function struct_size(subject: Subject, member: string, count: Size): number {
  return size_add(structOf(subject).size, flex_array_size(subject, member, count));
}
