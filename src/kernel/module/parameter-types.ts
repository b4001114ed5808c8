// How each type of parameter is read from text and shown as text.

import { EINVAL, ENOSPC } from "../core/errno.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { type CString, readable } from "../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../data/kernel-struct.ts";
import type { CType, Pointer } from "../data/pointer.ts";
import { charp, ptr } from "../data/reference.ts";
import { bool, Scalar, u16, uint } from "../data/scalar.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { byteString, toBytes, writeString } from "../lib/string/byte-string.ts";
import { parseBool, parseInteger } from "../lib/string/kstrtox.ts";

const MAX_STRING = 1024;

/** A parameter's type for one unsigned byte. */
export const byte = new Scalar<number>("byte", 1, false);
/** A parameter's type for an `unsigned int` that is shown in hexadecimal. */
export const hexint = new Scalar<number>("hexint", 4, false);
/** A parameter's type for a `bool` that holds the opposite of what was given, and is shown. */
export const invbool = new Scalar<boolean>("invbool", 1, false, "boolean");
/** A parameter's type for an `int` that is given as a `bool` is, and holds 0 or 1. */
export const bint = new Scalar<number>("bint", 4, true);

/** What a parameter's `set` and `get` are told of it. */
export interface kernel_param {
  readonly name: string;
  readonly perm: number;
  /** Where its value is kept. */
  readonly arg: VoidPointer;
}
export const kernel_param = kernelStruct<kernel_param>(
  "struct kernel_param",
  40,
  {
    name: charp,
    perm: u16,
    arg: ptr(),
  },
  { values: "objects" },
);

/** How a parameter of `module_param_cb` is set and shown. */
export interface kernel_param_ops {
  /** KERNEL_PARAM_OPS_FL_NOARG if a bare name is allowed, which gives `set` null. */
  flags?: number;
  /** Gives 0, or a negative errno. */
  set?(value: CString, kp: kernel_param): number;
  /** Writes the value to a page, and gives its length. */
  get?(buffer: Pointer, kp: kernel_param): number;
  /** Gets `kp.arg` when the module goes, or fails to load. */
  free?(arg: VoidPointer): void;
}
export const kernel_param_ops = kernelStruct<kernel_param_ops>(
  "struct kernel_param_ops",
  32,
  {
    flags: uint,
    ...pointerMembers("set", "get", "free"),
  },
  { values: "literals" },
);

/** In `kernel_param_ops.flags`: the parameter may be given with no value. */
export const KERNEL_PARAM_OPS_FL_NOARG: number = 1;

export function isParameterType(type: unknown): type is CType {
  return type === charp || type instanceof Scalar;
}

/** Bytes as a string if they are UTF-8, and otherwise as a pointer, which can hold any. */
export function asCString(text: string): CString {
  const decoded = Buffer.from(toBytes(text)).toString();
  return byteString(decoded) === text ? decoded : readable(toBytes(`${text}\0`));
}

/** The value that the bytes of `text` stand for, or else a negative errno in `error`. Null is a bare name. */
export function parseValue(
  type: CType,
  name: string,
  text: string | null,
): { value?: unknown; error: number } {
  if (type === bool || type === bint || type === invbool) {
    const value = parseBool(text ?? "1");
    if (value === undefined) return { error: -EINVAL };
    return { value: type === invbool ? !value : value, error: 0 };
  }
  if (text === null) return { error: -EINVAL };
  if (type instanceof Scalar) {
    const value = parseInteger(text, 0, type);
    return typeof value === "number" ? { error: value } : { value, error: 0 };
  }
  if (text.length <= MAX_STRING) return { value: asCString(text), error: 0 };
  logLine(LOGLEVEL_ERR, `${name}: string parameter too long`);
  return { error: -ENOSPC };
}

export function formatValue(type: CType, value: unknown): string {
  if (type === bool) return value ? "Y" : "N";
  if (type === invbool) return value ? "N" : "Y";
  if (type === hexint) return `0x${Number(value).toString(16).padStart(6, "0")}`;
  if (type instanceof Scalar) return String(value);
  return value === null ? "(null)" : byteString(value as CString);
}

/** Puts as much of a line's bytes as fits on a parameter's page, and gives its length. */
export function showLine(page: Pointer, line: string): number {
  const text = `${line}\n`.slice(0, PAGE_SIZE - 1);
  writeString(page, text);
  return text.length;
}

export function operationsFor(type: CType): Required<Omit<kernel_param_ops, "free">> {
  return {
    flags: type === bool || type === bint ? KERNEL_PARAM_OPS_FL_NOARG : 0,
    set(text, { name, arg }) {
      const { value, error } = parseValue(type, name, text === null ? null : byteString(text));
      if (error === 0) type.store(arg, arg.$offset, value);
      return error;
    },
    get: (page, { arg }) => showLine(page, formatValue(type, type.load(arg, arg.$offset))),
  };
}
