// A kernel object's private state: one JavaScript object, behind the struct's `$state` member. It is
// null until the struct's init function has run. Being a member, it is found through any pointer to
// the struct, which a map keyed by pointers could not promise.

import { badArgument } from "../core/exceptions.ts";
import { here, oops, type Report, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import type { Block } from "../data/block.ts";
import { requireStruct } from "../data/cast.ts";
import { type CType, isPointer, type Pointer } from "../data/pointer.ts";
import { Reference } from "../data/reference.ts";
import { REINITIALIZED_WHILE_ACTIVE, USED_BEFORE_INIT } from "./findings.ts";

/** A struct in memory, or an object literal that stands for one. */
export interface Stateful<State> {
  $state?: State | null;
}

export class Attached<State> extends Reference<State | null> {
  protected readonly states = new WeakMap<Block, Map<number, State | null>>();

  constructor(size: number) {
    super("private state");
    Object.assign(this, { size, align: size || 1 });
  }

  override load({ $block }: Pointer, offset: number): State | null {
    return this.states.get($block)?.get(offset) ?? null;
  }

  override store({ $block }: Pointer, offset: number, state: State | null): void {
    const known = this.states.get($block) ?? new Map<number, State | null>();
    this.states.set($block, known.set(offset, state));
  }
}

/**
 * In place of `hidden`: a `$state` that belongs to the struct's address, and takes none of its
 * bytes. So it is not copied, it outlasts a `memset` or a free, and it keeps no memory reachable.
 */
export function attached<State>(): Reference<State | null> {
  return new Attached<State>(0);
}

/** A frozen literal, like a `static const` table, is read-only to the module alone. */
const ofFrozen = new WeakMap<object, unknown>();

/** The state of an object that may be a literal, or null if it has none. */
export function peekState<State>(object: Stateful<State> | null | undefined): State | null {
  if (!object) return null;
  return (ofFrozen.has(object) ? (ofFrozen.get(object) as State | null) : object.$state) ?? null;
}

/** Sets the state of an object that may be a literal, whose copies get none. Null clears it. */
export function setState<State>(object: Stateful<State>, state: State | null): void {
  if (isPointer(object)) (object as Stateful<State>).$state = state;
  else if (!Reflect.defineProperty(object, "$state", { value: state, writable: true })) {
    ofFrozen.set(object, state);
  }
}

/** The state of an object that only the kernel sets up. Without one, the argument is a bad one. */
export function requireState<State>(object: Stateful<State>, complaint: string): State {
  return peekState(object) ?? badArgument(complaint);
}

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
  const pointer = requireStruct(type, object) as Pointer & Stateful<State>;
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
  const pointer = requireStruct(type, object) as Pointer & Stateful<State>;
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
