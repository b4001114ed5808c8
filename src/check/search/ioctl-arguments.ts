// Arguments for an ioctl, shaped after the module's own struct of the size that its number encodes.

import type { CType } from "../../kernel/data/pointer.ts";
import { ArrayType, StructType } from "../../kernel/data/struct.ts";
import { _IOC_DIR, _IOC_SIZE, _IOC_WRITE } from "../../kernel/fs/ioctl-numbers.ts";
import type { IoctlField } from "../../user/ioctl-fields.ts";
import type { Dictionary } from "./dictionary.ts";

const MAX_FIELDS = 16;

/** Of a union, the first member stands for all. */
function membersOf(struct: StructType): CType[] {
  let end = 0;
  return [...struct.members.values()].flatMap(({ type, offset }) => {
    if (offset < end) return [];
    end = offset + type.size;
    return type;
  });
}

/** A `u64` may be a pointer too: nothing tells the two apart until the driver uses it. */
function typesOf(type: CType): string[] {
  if (type instanceof StructType) return membersOf(type).flatMap(typesOf);
  if (type.kind === "reference") return ["ptr"];
  if (!(type instanceof ArrayType)) return [`u${Math.min(type.size, 8) * 8}`];
  if (type.element.size === 1) return type.length > 0 ? [`char${type.length}`] : [];
  return Array.from({ length: Math.min(type.length, MAX_FIELDS) }, () =>
    typesOf(type.element),
  ).flat();
}

export function fieldTypes({ structs, ioctlTypes }: Dictionary, request: number): string[] {
  const size = _IOC_SIZE(request);
  const declared = ioctlTypes.get(request);
  // `_IOW('a', 1, int *)` is a common slip for `int`, and says nothing of the layout.
  const isLayout = declared !== undefined && declared.kind !== "reference";
  const struct = isLayout ? declared : structs.find((type) => type.size === size);
  const members = struct ? typesOf(struct).slice(0, MAX_FIELDS) : [];
  if (members.length > 0) return members;
  if (size === 0) return ["u32", "u32"];
  if ([1, 2, 4, 8].includes(size)) return [`u${size * 8}`];
  return size <= 32 && size % 4 === 0 ? Array(size / 4).fill("u32") : [`char${size}`];
}

/** For text, `value` is the length. */
export function fieldOf(type: string, value: number | bigint): IoctlField {
  if (type === "ptr") return { type, value: "hello" };
  if (type.startsWith("char"))
    return { type, value: "a".repeat(Math.min(Math.abs(Number(value)), +type.slice(4))) };
  const bits = +type.slice(1);
  if (value < 0) return { type: `s${bits}`, value: String(BigInt.asIntN(bits, BigInt(value))) };
  return { type: `u${bits}`, value: String(BigInt.asUintN(bits, BigInt(value))) };
}

/** As a C program's `unsigned long` would hold a 32-bit `value`. */
export function byValue(value: number): number {
  return value < 0 ? value >>> 0 : value;
}

/** Whether the driver may read its argument. */
export function takesValue(request: number): boolean {
  return _IOC_DIR(request) === 0 || (_IOC_DIR(request) & _IOC_WRITE) !== 0;
}

/** The likeliest come first. */
export function ioctlArguments(dictionary: Dictionary, request: number): (number | IoctlField[])[] {
  const types = fieldTypes(dictionary, request);
  const { numbers } = dictionary;
  const all = (value: number) => types.map((type) => fieldOf(type, value));
  const pointers = types.flatMap((type, i) =>
    type === "u64" ? [all(1).with(i, fieldOf("ptr", 0))] : [],
  );
  const bases = [all(1), ...pointers];
  if (_IOC_DIR(request) === 0) return [0, 1000, all(1), ...numbers.map(byValue)];
  if (!takesValue(request)) return [all(0), ...pointers, all(-1)];
  const varied = numbers.flatMap((value) =>
    bases.flatMap((base) =>
      base.flatMap(({ type }, i) => (type === "ptr" ? [] : [base.with(i, fieldOf(type, value))])),
    ),
  );
  // Flags and reserved fields have to be 0, and a pointer may be null.
  const lone = types.flatMap((type, i) => [
    all(1).with(i, fieldOf(type === "ptr" ? "u64" : type, 0)),
    all(0).with(i, fieldOf(type, 1)),
  ]);
  // Many drivers declare an int and then take it by value.
  return [...bases, all(0), all(2 ** 31 - 1), 1, ...lone, ...varied];
}
