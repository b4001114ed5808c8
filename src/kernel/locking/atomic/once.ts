// Marked accesses: those that are meant to happen while another task uses the same data.
import { type Blocking, running } from "../../core/context.ts";
import { macro, type Place } from "../../core/macro.ts";
import type { LoadOrder, StoreOrder } from "../../core/memory-model.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked, markedLoad, markedStore } from "../../data/accesses.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import { addressed, assignable, matches, named } from "../../objects/place.ts";
import { smp_mb } from "./barriers.ts";

/** What may be stored where a `Value` is kept: any integer suits a 64-bit one. */
export type Storable<Value> = Value extends bigint ? bigint | number : Value;

/** TypeScript takes a `let` that only macros assign for its initial null, whatever its declared type. */
// biome-ignore lint/suspicious/noExplicitAny: the declared type cannot be recovered
export type Narrowed = (variable: null, ...operands: unknown[]) => any;

export interface Load {
  <Value extends number | bigint | boolean>(pointer: ValuePointer<Value>): Value;
  <Value>(pointer: ValuePointer<Value | null>): Value | null;
  <Value>(variable: Value): Value;
}

export interface Store {
  <Value>(pointer: ValuePointer<Value>, value: Storable<NoInfer<Value>>): void;
  <Value>(variable: Value, value: Storable<Value> | Value): void;
}

/** Fully ordered, as is `store`. */
export function load(place: Place): unknown {
  return marked(() => place.get());
}

export function store(place: Place, value: unknown): void {
  marked(() => place.set(value));
}

function loadOnce(place: Place, order: LoadOrder): unknown {
  return markedLoad(() => place.get(), order, place.unindexed);
}

export function storeOnce(place: Place, value: unknown, order: StoreOrder): void {
  markedStore(
    () => place.get(),
    () => place.set(value),
    order,
  );
}

/** Reads a variable or field in one piece, while another task may be writing it. */
export const READ_ONCE = macro<Narrowed & Load>(["place"], (place: Place) =>
  loadOnce(named(place), "relaxed"),
);

/** Writes a variable or field in one piece, while another task may be reading it. */
export const WRITE_ONCE = macro<Store>(["place", "value"], (place: Place, value: unknown) =>
  storeOnce(assignable(place), value, "relaxed"),
);

/** `WRITE_ONCE`, and then `smp_mb`. */
export const smp_store_mb = macro<Store>(["place", "value"], (place: Place, value: unknown) => {
  storeOnce(assignable(place), value, "relaxed");
  smp_mb();
});

/**
 * Evaluates an expression whose races are intended, so that the race detector lets them be. Never
 * sleeps.
 */
export const data_race = macro<<Value>(expression: Value) => Value>(
  ["thunk"],
  exportSymbol(function* (expression: () => unknown): Blocking<unknown> {
    const { task } = running;
    task.markedDepth++;
    try {
      return yield* call(expression);
    } finally {
      task.markedDepth--;
    }
  }),
);

/** Reads a variable, a field or what a pointer leads to, and sees all that preceded its release. */
export const smp_load_acquire = macro<Narrowed & Load>(["place"], (place: Place) =>
  loadOnce(addressed(place), "acquire"),
);

/** Writes a variable, a field or what a pointer leads to, after every access that precedes it. */
export const smp_store_release = macro<Store>(["place", "value"], (place: Place, value: unknown) =>
  storeOnce(addressed(place, value), value, "release"),
);

interface Exchange {
  <Value>(pointer: ValuePointer<Value>, value: Storable<NoInfer<Value>>): Value;
  <Value>(variable: Value, value: Storable<Value> | Value): Value;
}

/** Atomically stores a value in a variable, a field or what a pointer leads to. Returns the old one. */
export const xchg = macro<Narrowed & Exchange>(
  ["place", "value"],
  (argument: Place, value: unknown) => {
    const place = addressed(argument, value);
    const old = load(place);
    store(place, value);
    return old;
  },
);

interface CompareExchange {
  <V>(pointer: ValuePointer<V>, old: Storable<NoInfer<V>>, value: Storable<NoInfer<V>>): V;
  <V>(variable: V, old: Storable<V> | V, value: Storable<V> | V): V;
}

/** Atomically stores `value` if the place holds `old`. Returns what it held: `old` on success. */
export const cmpxchg = macro<Narrowed & CompareExchange>(
  ["place", "value", "value"],
  (argument: Place, old: unknown, value: unknown) => {
    const place = addressed(argument, value);
    const found = load(place);
    if (matches(place, found, old)) store(place, value);
    return found;
  },
);

export function tryExchange(place: Place, oldArgument: Place, value: unknown): boolean {
  const old = addressed(oldArgument, value);
  const found = load(place);
  const unchanged = matches(place, found, old.get());
  if (unchanged) store(place, value);
  else old.set(found);
  return unchanged;
}

interface TryCompareExchange {
  <V>(pointer: ValuePointer<V>, old: ValuePointer<V> | V, value: Storable<NoInfer<V>>): boolean;
  <V>(variable: V, old: ValuePointer<V> | V, value: Storable<V> | V): boolean;
}

/**
 * As `cmpxchg`, but returns whether it stored. If it did not, it puts what it found in `old`,
 * which is a `let` variable or a pointer, ready for the next try.
 */
export const try_cmpxchg = macro<TryCompareExchange>(
  ["place", "place", "value"],
  (place: Place, old: Place, value: unknown) => tryExchange(addressed(place, value), old, value),
);
