// C's operators on types and pointers.
import { badArgument, nullArgument } from "../core/exceptions.ts";
import { DIRECT_MAP_START } from "./addresses.ts";
import type { ErrPtr } from "./error-pointer.ts";
import {
  type CType,
  isPointer,
  type Pointer,
  type Ptr,
  pointerTo,
  requireType,
} from "./pointer.ts";
import { pointerAt } from "./reference.ts";
import { Scalar, type ValuePointer } from "./scalar.ts";
import { ArrayType, type Fields, type Member, StructType } from "./struct.ts";

/** A pointer into user space. Using it directly is a fault: see `copy_from_user` and `get_user`. */
export interface UserPtr<Value = number> {
  /** C's `p + count`. */
  add(count: number): UserPtr<Value>;
  readonly $user: Value;
}

/** Anything that a `void *` can be. */
export type AnyPointer = Pointer | UserPtr<unknown> | ErrPtr | { readonly $iomem: true };

/** Ends the task unless this argument of a kernel function is a pointer. */
export function requirePointer(value: unknown): Pointer {
  if (isPointer(value)) return value;
  if (value === null || value === undefined) nullArgument();
  const isInteger = typeof value === "number" || typeof value === "bigint";
  const hint = isInteger ? " (an ioctl argument needs u64_to_user_ptr)" : "";
  badArgument(`expected a pointer, but got ${describeValue(value)}${hint}`);
}

export function describeValue(value: unknown): string {
  if (isPointer(value)) return `a pointer to ${value.$type.name}`;
  if (typeof value === "string") return `the string ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "function") return "a function";
  if (value instanceof StructType || value instanceof Scalar) return `the type ${value.name}`;
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "a plain array" : "a plain object";
}

/** Ends the task unless this argument of a kernel function points to a `type`. */
export function requireStruct<Type extends CType>(type: Type, value: unknown): Ptr<Type> {
  if (value instanceof type.Pointer) return value as Ptr<Type>;
  if (value === null || value === undefined) nullArgument();
  // Bytes from kmalloc convert, as a void pointer does in C, and so does an array of the type.
  if (isPointer(value) && (value.$element.size === 1 || value.$element === type)) {
    return cast(type, value) as Ptr<Type>;
  }
  badArgument(`expected a pointer to ${type.name}, but got ${describeValue(value)}`);
}

/** Only a value whose type says nothing, as `private_data`'s does: it would suit every overload. */
type VoidPointer<Given> = Given & (unknown extends Given ? unknown : never);

/**
 * C's cast. A pointer keeps its allocation and its bounds, and null stays null. A number is
 * wrapped to an integer type, `cast(int, arg)`, and is an address to any other type.
 */
export function cast<Type extends CType, Given>(type: Type, pointer: VoidPointer<Given>): Ptr<Type>;
export function cast<Value>(type: Scalar<Value>, value: number | bigint | boolean): Value;
export function cast<Type extends CType>(
  type: Type,
  pointer: UserPtr<unknown>,
): UserPtr<ReturnType<Type["load"]>>;
export function cast<Type extends CType>(type: Type, pointer: Pointer): Ptr<Type>;
export function cast<Type extends CType>(type: Type, pointer: Pointer | null): Ptr<Type> | null;
export function cast<Type extends CType>(type: Type, pointer: Pointer | ErrPtr): Ptr<Type> | ErrPtr;
export function cast<Type extends CType>(type: Type, address: number | bigint): Ptr<Type> | null;
export function cast<Type extends CType>(type: Type, pointer: { readonly $iomem: true }): Ptr<Type>;
export function cast(type: CType, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  requireType(type, "the first argument");
  if (typeof value !== "object" && type instanceof Scalar) return type.wrap(value);
  const isAddress =
    typeof value === "bigint" || (typeof value === "number" && value >= DIRECT_MAP_START);
  const pointer = isAddress || value === 0 ? pointerAt(value) : requirePointer(value);
  if (!pointer) return null;
  if (type instanceof ArrayType) return type.load(pointer, pointer.$offset);
  return pointerTo(type, pointer.$block, pointer.$offset, pointer.$start, pointer.$end);
}

/** The size in bytes of a type, or of the variable, member or struct that a pointer leads to. */
export function sizeof(subject: CType | Pointer): number {
  const size = isPointer(subject) ? subject.$type.size : subject?.size;
  return size ?? badArgument(`expected a type or a variable, but got ${describeValue(subject)}`);
}

/** The alignment in bytes of a type. */
export function alignof(type: CType): number {
  requireType(type, "its argument");
  return type.align;
}

/** The number of elements in an array, whether in kernel memory or a plain one. */
export function ARRAY_SIZE(list: { readonly length: number }): number {
  return list?.length ?? badArgument(`expected an array, but got ${describeValue(list)}`);
}

/** A member's name, or a path to a nested one: `"dwork.work"`. */
export type MemberName<F extends Fields> = (keyof F & string) | `${keyof F & string}.${string}`;

function memberOf(type: CType, path: string): Member {
  if (!(type instanceof StructType)) badArgument(`${describeValue(type)} is not a struct type`);
  const direct = type.members.get(path);
  if (direct) return direct;
  const [first = "", ...rest] = String(path).split(".");
  const outer = type.member(first);
  const inner = memberOf(outer.type, rest.join("."));
  return { type: inner.type, offset: outer.offset + inner.offset };
}

/** How many bytes into its struct a member starts. */
export function offsetof<F extends Fields>(type: StructType<F>, member: MemberName<F>): number {
  return memberOf(type, member).offset;
}

/** The size in bytes of a struct's member. */
export function sizeof_field<F extends Fields>(type: StructType<F>, member: MemberName<F>): number {
  return memberOf(type, member).type.size;
}

/** From a pointer to a member, the pointer to the struct that it is embedded in. */
export function container_of<F extends Fields>(
  pointer: Pointer | null,
  type: StructType<F>,
  member: MemberName<F>,
): Ptr<StructType<F>> {
  const { $block, $offset } = requirePointer(pointer);
  return pointerTo(type, $block, $offset - memberOf(type, member).offset);
}

/** C's `&p->member`, for a scalar or a pointer field. Structs and arrays are pointers already. */
export function address_of<Struct extends Pointer, Key extends keyof Struct & string>(
  pointer: Struct,
  member: Key,
): ValuePointer<Struct[Key]> {
  const { $element, $block, $offset, $start, $end } = requirePointer(pointer);
  const { type, offset } = memberOf($element, member);
  if (type.kind === "array") return type.load(pointer, $offset + offset) as never;
  return pointerTo(type, $block, $offset + offset, $start, $end) as never;
}
