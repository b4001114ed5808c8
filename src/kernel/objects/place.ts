import { badArgument } from "../core/exceptions.ts";
import type { Place } from "../core/macro.ts";
import { unobserved } from "../data/accesses.ts";
import { describeValue } from "../data/cast.ts";
import { isPointer, type Pointer, samePointer } from "../data/pointer.ts";
import { Scalar, type ValuePointer } from "../data/scalar.ts";
import { StructType } from "../data/struct.ts";

function isValuePointer(value: unknown): value is ValuePointer<unknown> {
  return isPointer(value) && ["scalar", "reference"].includes(value.$element.kind);
}

/** Whether this is what `variable(u32)` gives, and so stands for the variable. */
function isScalarVariable(value: unknown): value is ValuePointer<unknown> {
  if (!isValuePointer(value) || value.$type.kind === "array") return false;
  const { region, size } = value.$block;
  return (region === "static" || region === "stack") && size === value.$type.size;
}

export function pointee(pointer: Pointer, unindexed = false): Place {
  return {
    assignable: true,
    holder: pointer,
    key: "value",
    unindexed,
    get: () => pointer.$get(0),
    set: (value) => pointer.$set(0, value),
  };
}

/** The place that `READ_ONCE(x)` means: `x` itself, unless that is a `variable` of one value. */
export function named(argument: Place): Place {
  if (isPointer(argument.holder) && argument.assignable) return argument;
  const value = unobserved(() => argument.get());
  return isScalarVariable(value) ? pointee(value) : argument;
}

/** The place that C passes the address of. `operand` is a value that is to be stored there. */
export function addressed(argument: Place, operand?: unknown): Place {
  const numeric = typeof operand === "number" || typeof operand === "bigint";
  if (argument.assignable && (!numeric || isPointer(argument.holder))) return named(argument);
  const value = unobserved(() => argument.get());
  if (isValuePointer(value)) return pointee(value);
  if (argument.assignable) return argument;
  badArgument(`expected a variable, a field or a pointer to one, but got ${describeValue(value)}`);
}

/** As `named`, for a place that is about to be stored to. */
export function assignable(argument: Place): Place {
  return argument.assignable ? named(argument) : addressed(argument);
}

/** Whether `found`, read from the place, equals `expected` once that has the place's C type. */
export function matches({ holder, key }: Place, found: unknown, expected: unknown): boolean {
  const element = isPointer(holder) ? holder.$element : undefined;
  const type = element instanceof StructType ? element.members.get(String(key))?.type : element;
  if (type instanceof Scalar) return found === type.wrap(expected);
  // biome-ignore lint/suspicious/noDoubleEquals: 1 must equal 1n, and null must equal undefined
  return isPointer(found) || isPointer(expected) ? samePointer(found, expected) : found == expected;
}
