// Declaring parameters. A module lists them in `params`, which gives each its name.
import { EINVAL, ENOSPC } from "../core/errno.ts";
import { badArgument } from "../debug/exceptions.ts";
import { describeValue, requirePointer } from "../mm/cast.ts";
import { stringOf, writeBytes } from "../mm/cstring.ts";
import { type CType, isPointer, type Pointer } from "../mm/pointer.ts";
import type { charp } from "../mm/reference.ts";
import { Scalar, type ValuePointer } from "../mm/scalar.ts";
import { staticVariable } from "../mm/variable.ts";
import { LOGLEVEL_ERR, logLine } from "../printk/log.ts";
import {
  formatValue,
  isParameterType,
  type kernel_param_ops,
  operationsFor,
  parseValue,
  showLine,
} from "./parameter-types.ts";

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

function declareParameter<Handle extends object>(handle: Handle, parameter: Parameter): Handle {
  const { mode } = parameter;
  if (!Number.isInteger(mode) || mode < 0 || mode > 0o777) {
    badArgument(`${describeValue(mode)} is no permission: write it in octal, as 0o644`);
  }
  if (mode & 0o002)
    badArgument("a parameter cannot be writable by everyone; permissions are octal, as 0o644");
  // Writes through sysfs and the module's reads are all marked accesses.
  if (isPointer(parameter.arg)) parameter.arg.$block.accessHistory = null;
  parameters.set(handle, parameter);
  return handle;
}

function requireParameterType(type: unknown): void {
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
  initial: Value | number,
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

/** A parameter that takes values separated by commas. */
export interface ArrayParameter<Value> {
  /** The values that were given, or the defaults until some are. */
  readonly value: Value[];
  /** How many were given: C's `nump`. */
  readonly count: number;
  /** The whole array, in which the places past those given keep their defaults. */
  readonly elements: Value[];
}

/** Declares a parameter with up to `size` values, or with as many as a list of defaults has. */
export function module_param_array<Value>(
  type: Scalar<Value>,
  size: number | readonly Value[],
  mode: number,
  description?: string,
): ArrayParameter<Value>;
export function module_param_array(
  type: typeof charp,
  size: number | readonly string[],
  mode: number,
  description?: string,
): ArrayParameter<string>;
export function module_param_array(
  type: CType,
  size: number | readonly unknown[],
  mode: number,
  description?: string,
): ArrayParameter<unknown> {
  requireParameterType(type);
  const stored = (value: unknown): unknown =>
    type instanceof Scalar ? type.wrap(value ?? 0) : value;
  const elements = (typeof size === "number" ? new Array(size).fill(null) : size).map(stored);
  let shown = typeof size === "number" ? 0 : size.length;
  let count = 0;
  const operations: kernel_param_ops = {
    set(text, { name }) {
      count = shown = 0;
      const items = stringOf(text).split(",");
      for (const item of items) {
        if (count === elements.length) {
          logLine(LOGLEVEL_ERR, `${name}: can only take ${elements.length} arguments`);
          return -EINVAL;
        }
        const { value, error } = parseValue(type, name, item);
        if (error) return error;
        elements[count++] = stored(value);
        shown = count;
      }
      return 0;
    },
    get(page) {
      const items = handle.value.map((value) => formatValue(type, value));
      return items.length === 0 ? 0 : showLine(page, items.join(","));
    },
  };
  const handle: ArrayParameter<unknown> = {
    get value() {
      return elements.slice(0, shown);
    },
    get count() {
      return count;
    },
    get elements() {
      return elements.slice();
    },
  };
  return declareParameter(handle, {
    type: `array of ${type.name}`,
    mode,
    description,
    operations,
    arg: null,
  });
}

/** Declares a parameter whose text is copied into `buffer`, which holds `size` bytes, and gives the buffer. */
export function module_param_string<Text extends Pointer>(
  buffer: Text,
  size: number,
  mode: number,
  description?: string,
): Text {
  const arg = requirePointer(buffer);
  const operations: kernel_param_ops = {
    set(text, { name }) {
      const bytes = Buffer.from(`${stringOf(text)}\0`);
      if (bytes.length <= size) writeBytes(arg, bytes);
      else logLine(LOGLEVEL_ERR, `${name}: string doesn't fit in ${size - 1} chars.`);
      return bytes.length <= size ? 0 : -ENOSPC;
    },
    get: (page) => showLine(page, stringOf(arg)),
  };
  return declareParameter(buffer, { type: "string", mode, description, operations, arg });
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
  return declareParameter({ arg }, { type: "", mode, description, operations, arg });
}
