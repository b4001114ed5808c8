// Declaring parameters. A module lists them in `params`, which gives each its name.
import { ENOSPC } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { describeValue, requirePointer } from "../data/cast.ts";
import { stringOf } from "../data/cstring.ts";
import { type CType, isPointer, type Pointer } from "../data/pointer.ts";
import type { charp } from "../data/reference.ts";
import { char, type Scalar, type ValuePointer } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { requireTable } from "../data/table.ts";
import { staticVariable } from "../data/variable.ts";
import { byteString, writeString } from "../lib/string/byte-string.ts";
import { isParameterType, kernel_param_ops, operationsFor, showLine } from "./parameter-types.ts";

export interface Parameter {
  /** As modinfo shows it: `int`, `array of int`. */
  readonly type: string;
  /** Of its file in /sys/module. With 0 it has none. */
  readonly mode: number;
  readonly description: string | undefined;
  readonly operations: kernel_param_ops;
  readonly arg: unknown;
}

const parameters = new WeakMap<object, Parameter>();

/** What `module_param` and its kin said of a value that they returned. */
export function parameterBehind(handle: unknown): Parameter | undefined {
  return parameters.get(handle as object);
}

export function declareParameter<Handle extends object>(
  handle: Handle,
  parameter: Parameter,
): Handle {
  const { mode } = parameter;
  if (!Number.isInteger(mode) || mode < 0 || mode > 0o777) {
    badArgument(
      `${describeValue(mode)} is no permission: write it in octal, as 0644 (0o644 in TypeScript)`,
    );
  }
  if (mode & 0o002)
    badArgument(
      "a parameter cannot be writable by everyone; permissions are octal, as 0644 (0o644 in TypeScript)",
    );
  // Writes through sysfs and the module's reads are all marked accesses.
  if (isPointer(parameter.arg)) parameter.arg.$block.accessHistory = null;
  parameters.set(handle, parameter);
  return handle;
}

export function requireParameterType(type: unknown): void {
  if (!isParameterType(type)) {
    badArgument(`the type comes first (int, uint, bool, charp...), but got ${describeValue(type)}`);
  }
}

/**
 * Declares a parameter: `const times = module_param(int, 1, 0o644)`. List it in `params`, and read
 * it as `times.value`. With a writable mode, it can change at any time through /sys/module.
 */
export function module_param<Value>(
  type: Scalar<Value>,
  initial: Value | number | bigint,
  mode: number,
  description?: string,
): ValuePointer<Value>;
export function module_param(
  type: typeof charp,
  initial: string,
  mode: number,
  description?: string,
): ValuePointer<string>;
export function module_param(
  type: typeof charp,
  initial: string | null,
  mode: number,
  description?: string,
): ValuePointer<string | null>;
export function module_param(
  type: CType,
  initial: unknown,
  mode: number,
  description?: string,
): Pointer {
  requireParameterType(type);
  const arg = staticVariable(type, initial) as Pointer;
  return declareParameter(arg, {
    type: type.name,
    mode,
    description,
    operations: operationsFor(type),
    arg,
  });
}

/** A buffer of characters whose `value` is its text. */
export type StringParameter = Pointer & { readonly value: string; [index: number]: number };

function bufferHolding(text: string, size: number): Pointer {
  const buffer = staticVariable(array(char, size), text);
  return Object.defineProperty(buffer, "value", { get: () => stringOf(buffer) });
}

/**
 * Declares a parameter whose text is copied into a buffer of `size` bytes, and gives the buffer.
 * Pass a buffer of your own, or the default text: `module_param_string("none", 8, 0o644)`.
 */
export function module_param_string<Text extends Pointer>(
  buffer: Text,
  size: number,
  mode: number,
  description?: string,
): Text;
export function module_param_string(
  ...args:
    | [initial: string, size: number, mode: number, description?: string]
    | [size: number, initial: string, mode: number, description?: string]
): StringParameter;
export function module_param_string(
  first: Pointer | string | number,
  second: string | number,
  mode: number,
  description?: string,
): Pointer {
  const [buffer, size] = typeof first === "number" ? [second, first] : [first, Number(second)];
  const arg = typeof buffer === "string" ? bufferHolding(buffer, size) : requirePointer(buffer);
  const operations: kernel_param_ops = {
    set(text, { name }) {
      const bytes = byteString(text);
      if (bytes.length >= size) {
        logLine(LOGLEVEL_ERR, `${name}: string doesn't fit in ${size - 1} chars.`);
        return -ENOSPC;
      }
      writeString(arg, bytes);
      return 0;
    },
    get: (page) => showLine(page, byteString(arg)),
  };
  return declareParameter(arg, { type: "string", mode, description, operations, arg });
}

/** Declares a parameter that runs your own `set` and `get`, which find `arg` in `kp.arg`. */
export function module_param_cb<Arg>(
  operations: kernel_param_ops,
  arg: Arg,
  mode: number,
  description?: string,
): { readonly arg: Arg } {
  if (typeof operations !== "object" || operations === null) {
    badArgument(`expected kernel_param_ops, but got ${describeValue(operations)}`);
  }
  requireTable(kernel_param_ops, operations);
  return declareParameter({ arg }, { type: "", mode, description, operations, arg });
}
