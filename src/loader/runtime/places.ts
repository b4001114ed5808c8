// Variables and members as values: for macros such as WRITE_ONCE, and as destructuring targets.
import { running } from "../../kernel/core/context.ts";
import { badArgument } from "../../kernel/core/exceptions.ts";
import type { Place } from "../../kernel/core/macro.ts";
import type { Cell } from "../../kernel/data/accesses.ts";
import { superGet, superSet } from "./functions.ts";
import type { Overwritten } from "./structs.ts";
import { readMember, readVariable, writeMember, writeVariable } from "./watching.ts";

type Holder = Record<PropertyKey, unknown>;

/** `cell` is missing for a local that nothing else can reach. */
export function variablePlace(
  cell: Cell | undefined,
  get: () => unknown,
  set: (value: unknown) => void,
): Place {
  return {
    assignable: true,
    holder: cell ?? get,
    key: "value",
    get() {
      if (running.watching && cell) readVariable(cell);
      return get();
    },
    set(value) {
      if (running.watching && cell) writeVariable(cell, value);
      set(value);
    },
  };
}

/** A private member comes with its own `get` and `set`, as only its class can name it. */
export function memberPlace(
  holder: Holder,
  key: PropertyKey,
  get = () => holder[key],
  set = (value: unknown) => {
    holder[key] = value;
  },
): Place {
  return {
    assignable: true,
    holder,
    key,
    get() {
      if (running.watching) readMember(holder, key);
      return get();
    },
    set(value) {
      if (running.watching) writeMember(holder, key, value);
      set(value);
    },
  };
}

export function superPlace(home: object, key: PropertyKey, self: Holder): Place {
  return memberPlace(
    self,
    key,
    () => superGet(home, key, self),
    (value) => superSet(home, key, self, value),
  );
}

export function valuePlace(value: unknown): Place {
  return {
    assignable: false,
    holder: value,
    key: "value",
    get: () => value,
    set: () => badArgument("only a `let` variable or a member can be assigned to"),
  };
}

/** Assigning to `.value` of the result sets the place. */
export function target(place: Place, overwritten?: Overwritten): { value: unknown } {
  return {
    set value(value: unknown) {
      place.set(overwritten ? overwritten.valueFor(place.holder, place.key, value) : value);
    },
  };
}
