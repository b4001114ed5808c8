import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "../data/cast.ts";
import { isPointer } from "../data/pointer.ts";

/** Marks a driver's table of ids. No udev loads modules here, so it only checks that it is a list. */
export function MODULE_DEVICE_TABLE(_bus: unknown, table: Iterable<unknown>): void {
  if (isPointer(table)) return;
  if (!table?.[Symbol.iterator]) badArgument(`expected a list, but got ${describeValue(table)}`);
}
