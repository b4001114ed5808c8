// Arguments through which a kernel function hands a result back: C's `&value`.
import { badArgument } from "../core/exceptions.ts";
import { describeValue, requirePointer } from "../data/cast.ts";
import type { Pointer } from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";

/** Where an integer of any width is to be stored. */
export type IntegerPointer = ValuePointer<number> | ValuePointer<bigint>;

/** As `requirePointer`, with a hint for the commonest slip: passing the value itself. */
export function resultPointer(result: unknown): Pointer {
  if (typeof result !== "object" && result !== undefined) {
    badArgument(
      `expected a pointer (in TypeScript, from variable() or address_of()), but got ${describeValue(result)}`,
    );
  }
  return requirePointer(result);
}
