// What wait queues, completions, timers and work items share: each must be initialised before use.
import { running } from "../core/context.ts";

import type { Site } from "../core/site.ts";
import { badArgument, nullArgument } from "../debug/exceptions.ts";
import { here, oops, type Report, report } from "../debug/report.ts";
import { describeValue, requireStruct } from "../mm/cast.ts";
import type { CType, Pointer } from "../mm/pointer.ts";
import { kernelStruct } from "../mm/struct.ts";
import { REINITIALIZED_WHILE_ACTIVE, USED_BEFORE_INIT } from "./findings.ts";

type Stateful<State> = Pointer & { $state: State | null };

/** For a report: `timer "blink"` if it is a variable of its own, and otherwise `a timer`. */
export function describeObject(noun: string, { $block, $type }: Pointer): string {
  if ($block.name === undefined) return `${/^([aeiou]|hr)/.test(noun) ? "an" : "a"} ${noun}`;
  return $block.size === $type.size
    ? `${noun} "${$block.name}"`
    : `the ${noun} in "${$block.name}"`;
}

function neverInitialized(pointer: Pointer, initializer: string): Report {
  const what = describeObject(pointer.$type.name, pointer);
  return {
    message: `${what} was used before ${initializer}() set it up`,
    sites: [here("used here"), ["allocated here", pointer.$block.allocatedAt]],
    help: `Call ${initializer}() on it first, and before anything that lets others reach it.`,
  };
}

/** The private state of an object that `initializer` must have set up. */
export function stateOf<State>(type: CType, object: Stateful<State>, initializer: string): State {
  const pointer = requireStruct(type, object) as Stateful<State>;
  return (
    pointer.$state ??
    oops(USED_BEFORE_INIT, {
      ...neverInitialized(pointer, initializer),
      headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
    })
  );
}

/** As `stateOf`, for a call that can carry on after the report, such as one that cancels. */
export function stateIfInitialized<State>(
  type: CType,
  object: Stateful<State>,
  initializer: string,
): State | null {
  const pointer = requireStruct(type, object) as Stateful<State>;
  if (pointer.$state) return pointer.$state;
  report(USED_BEFORE_INIT, {
    ...neverInitialized(pointer, initializer),
    headline: `ODEBUG: assert_init not available (active state 0) object type: ${type.name}`,
  });
  return null;
}

/** Reports that an object in use was initialised again. `busy` is to follow "while". */
export function reportReinitialized(what: string, busy: string, since: Site | undefined): void {
  report(REINITIALIZED_WHILE_ACTIVE, {
    message: `${what} was initialised again while ${busy}`,
    sites: [here("initialised here"), ["in use since here", since]],
  });
}

/** Ends the task unless this argument of a kernel function can be called. */
export function requireFunction<Callback>(value: Callback, role: string): NonNullable<Callback> {
  if (typeof value === "function") return value;
  badArgument(`${role} must be a function, but is ${describeValue(value)}`);
}

/** An integer argument, which may be a bigint. A fraction is cut off, as C's division would. */
export function requireInteger(value: number | bigint, role: string): number {
  if (typeof value === "bigint") return Number(value);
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

/** The type of a struct that only the kernel creates, so that a field can be `ptr(task_struct)`. */
export function opaqueStruct<Instance>(name: string, size: number): CType<Instance, Instance> {
  return kernelStruct(name, size, {}) as never;
}

/** Ends the task unless this argument is the number of a CPU. */
export function requireCpu(cpu: number): number {
  const { cpus } = running.kernel.options;
  if (Number.isInteger(cpu) && cpu >= 0 && cpu < cpus) return cpu;
  badArgument(`there is no CPU ${describeValue(cpu)}: this kernel has CPUs 0 to ${cpus - 1}`);
}
