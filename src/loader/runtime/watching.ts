// Tells the race detector about a module's plain data. Pointers announce their own accesses, and
// the kernel's objects are the kernel's to guard.
import { running } from "../../kernel/core/context.ts";
import {
  type Cell,
  memberAccessed,
  variableAccessed,
  WHOLE_OBJECT,
} from "../../kernel/data/accesses.ts";
import { isPointer } from "../../kernel/data/pointer.ts";

/** The classes that modules define, and their prototypes. */
const ownClasses = new WeakSet<object>();

const MUTATORS = new Set(
  "push pop shift unshift splice sort reverse fill copyWithin set add delete clear".split(" "),
);

export function ownClass(made: { prototype: object }): void {
  ownClasses.add(made).add(made.prototype);
}

function isCollection(value: unknown): value is object {
  return (
    Array.isArray(value) ||
    value instanceof Map ||
    value instanceof Set ||
    ArrayBuffer.isView(value)
  );
}

function isPlainData(value: unknown): value is object {
  if (typeof value === "function") return ownClasses.has(value);
  // Pointers are ruled out first: a failing `instanceof` would reach the Proxy behind them, slowly.
  if (typeof value !== "object" || value === null || isPointer(value)) return false;
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype ||
    prototype === null ||
    ownClasses.has(prototype) ||
    isCollection(value)
  );
}

function announce(holder: unknown, key: PropertyKey, write: boolean, value?: unknown): void {
  if (!isPlainData(holder)) return;
  // A method is no data, and an accessor announces whatever it touches itself.
  const own = Object.getOwnPropertyDescriptor(holder, key);
  if (own ? "value" in own : !(key in holder)) memberAccessed.notify(holder, key, write, value);
  else if (key === "size") readWhole(holder);
}

export function readVariable(cell: Cell): void {
  variableAccessed.notify(cell, false);
}

export function writeVariable(cell: Cell, value: unknown): void {
  variableAccessed.notify(cell, true, value);
}

export function readMember(holder: unknown, key: PropertyKey): void {
  announce(holder, key, false);
}

export function writeMember(holder: unknown, key: PropertyKey, value: unknown): void {
  announce(holder, key, true, value);
}

/** Iterating over something, or spreading it. */
export function readWhole<Value>(holder: Value): Value {
  if (running.watching && isPlainData(holder)) memberAccessed.notify(holder, WHOLE_OBJECT, false);
  return holder;
}

/** Comes before a call of a method that is not the module's own. */
export function nativeMethod(holder: unknown, method: unknown): void {
  if (!isCollection(holder) || typeof method !== "function") return;
  const write =
    MUTATORS.has(method.name) || (holder instanceof DataView && /^set/.test(method.name));
  memberAccessed.notify(holder, WHOLE_OBJECT, write);
}

/** Comes before `const { ...keys } = holder`. */
export function unpack(holder: Record<string, unknown>, keys: string[]): unknown {
  // Fault as `holder.key` would: JavaScript has other words for a null that is destructured.
  if (holder === null || holder === undefined) return holder[keys[0] ?? "value"];
  if (running.watching) for (const key of keys) readMember(holder, key);
  return holder;
}
