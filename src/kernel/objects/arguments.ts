// What C's compiler checks of an argument is checked here, as the call is made. For pointers, see
// data/cast.ts.

import { running } from "../core/context.ts";
import { badArgument, nullArgument } from "../core/exceptions.ts";
import { describeValue } from "../data/cast.ts";
import type { Pointer } from "../data/pointer.ts";

/** Ends the task unless this argument of a kernel function can be called. */
export function requireFunction<Callback>(value: Callback, role: string): NonNullable<Callback> {
  if (typeof value === "function") return value;
  badArgument(`${role} must be a function, but is ${describeValue(value)}`);
}

/**
 * An integer argument as a number. A fraction is cut off, as C's division would. A bigint is taken
 * as a `long`, so that a -1 that has been an `unsigned long` is -1 again, and rounded past 2 ** 53.
 */
export function requireInteger(value: number | bigint, role: string): number {
  if (typeof value === "bigint") return Number(BigInt.asIntN(64, value));
  if (typeof value === "number" && !Number.isNaN(value)) return Math.trunc(value);
  badArgument(`${role} must be a number, but is ${describeValue(value)}`);
}

/** Ends the task unless this argument is an object of a class that only the kernel creates. */
export function requireInstance<Instance>(
  type: abstract new (...args: never[]) => Instance,
  value: unknown,
  name: string,
): Instance {
  if (value instanceof type) return value;
  if (value === null || value === undefined) nullArgument();
  const pointer = value as Partial<Pointer>;
  // An error pointer that was never tested faults as it would in C.
  if (pointer.$block?.accessible === false) pointer.$check?.(pointer.$offset ?? 0, 8, false);
  badArgument(`expected a pointer to ${name}, but got ${describeValue(value)}`);
}

/** Ends the task unless this argument is the number of a CPU. */
export function requireCpu(cpu: number): number {
  const { cpus } = running.kernel.options;
  if (Number.isInteger(cpu) && cpu >= 0 && cpu < cpus) return cpu;
  badArgument(`there is no CPU ${describeValue(cpu)}: this kernel has CPUs 0 to ${cpus - 1}`);
}
