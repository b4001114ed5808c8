// What wait queues, completions, timers and work items share: each must be initialised before use.

import { here, oops, type Report, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { requireStruct } from "../data/cast.ts";
import type { CType, Pointer } from "../data/pointer.ts";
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
