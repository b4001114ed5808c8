// Parameters that take several values, separated by commas.
import { EINVAL } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { type CType, isPointer } from "../data/pointer.ts";
import type { charp } from "../data/reference.ts";
import type { Scalar, ValuePointer } from "../data/scalar.ts";
import { byteString } from "../lib/string/byte-string.ts";
import { ArrayValues } from "./array-values.ts";
import { declareParameter, requireParameterType } from "./module-param.ts";
import { formatValue, type kernel_param_ops, parseValue, showLine } from "./parameter-types.ts";

/** A parameter that takes values separated by commas. */
export interface ArrayParameter<Value> {
  /** The values that were given, or the defaults until some are. A store into it lasts. */
  readonly value: Value[];
  /** How many were given: C's `nump`. */
  readonly count: number;
  /** The whole array, in which the places past those given keep their defaults. */
  readonly elements: Value[];
}

/** A size or a mode, the defaults, C's `nump`, or the description. */
type Detail<Value> = number | readonly Value[] | ValuePointer<number> | null | string;

/** Each detail is told by its kind, but for the two numbers, of which the mode is the later. */
function sortOut(details: Detail<unknown>[]) {
  const numbers = details.filter((detail) => typeof detail === "number");
  const defaults: readonly unknown[] | undefined = details.find((detail) => Array.isArray(detail));
  const mode = numbers.pop();
  const size = numbers.pop() ?? defaults?.length;
  if (mode === undefined || size === undefined || numbers.length > 0) {
    badArgument("it takes a type, a size or a list of defaults or both, and a mode");
  }
  if (!Number.isSafeInteger(size) || size < 0) badArgument(`${size} is no array length`);
  if (defaults && defaults.length > size) {
    badArgument(`${defaults.length} defaults do not fit in an array of ${size}`);
  }
  return {
    size,
    mode,
    defaults: defaults ?? [],
    nump: details.find((detail) => detail === null || isPointer(detail)) as
      | ValuePointer<number>
      | null
      | undefined,
    description: details.find((detail) => typeof detail === "string"),
  };
}

/**
 * Declares a parameter with up to `size` values: `module_param_array(int, 4, 0o444)`. A list of
 * defaults may follow the size or take its place, and a description may come last. C's `nump` is
 * optional: a `variable(int)` gets the count, and with null the array always has all its values.
 */
export function module_param_array<Value>(
  type: Scalar<Value>,
  ...details: Detail<NoInfer<Value> | number>[]
): ArrayParameter<Value>;
export function module_param_array(
  type: typeof charp,
  ...details: Detail<string | null>[]
): ArrayParameter<string>;
export function module_param_array(
  type: CType,
  ...details: Detail<unknown>[]
): ArrayParameter<unknown> {
  requireParameterType(type);
  const { size, mode, defaults, nump, description } = sortOut(details);
  const array = new ArrayValues(type, size, defaults, nump);
  const operations: kernel_param_ops = {
    set(text, { name }) {
      array.count = 0;
      for (const [index, item] of byteString(text).split(",").entries()) {
        if (index === size) {
          logLine(LOGLEVEL_ERR, `${name}: can only take ${size} arguments`);
          return -EINVAL;
        }
        const { value, error } = parseValue(type, name, item);
        if (error) return error;
        array.store(index, value);
        array.count = index + 1;
      }
      return 0;
    },
    get(page) {
      const items = array.inUse.map((value) => formatValue(type, value));
      return items.length === 0 ? 0 : showLine(page, items.join(","));
    },
  };
  const handle: ArrayParameter<unknown> = {
    get value() {
      return array.view(false);
    },
    get count() {
      return array.count;
    },
    get elements() {
      return array.view(true);
    },
  };
  if (nump) nump.$block.accessHistory = null;
  const parameter = { type: `array of ${type.name}`, mode, description, operations, arg: null };
  return declareParameter(handle, parameter);
}
