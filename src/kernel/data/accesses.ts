// What the race detector needs to hear from the rest of the kernel: each access to shared data,
// and each edge of happens-before. All of it costs one test while `running.watching` is off.
import { running } from "../core/context.ts";
import type { LoadOrder, StoreOrder } from "../core/memory-model.ts";
import { Notifier } from "../core/notifier.ts";
import type { Block } from "./block.ts";

/** A module's variable that several functions can reach. */
export interface Cell {
  readonly name: string;
}

export const memoryAccessed = new Notifier<
  [block: Block, offset: number, size: number, write: boolean]
>();
/** `value` is what a write stores. */
export const variableAccessed = new Notifier<[cell: Cell, write: boolean, value?: unknown]>();
/** A member of a plain object. `WHOLE_OBJECT` is the key for a method such as `push` or `get`. */
export const memberAccessed = new Notifier<
  [holder: object, key: PropertyKey, write: boolean, value?: unknown]
>();
export const WHOLE_OBJECT: unique symbol = Symbol("whole object");

export const released = new Notifier<[token: object]>();
export const acquired = new Notifier<[token: object]>();

/** All that this task has done so far happens before any later `acquire` of the same token. */
export function release(token: object): void {
  if (running.watching) released.notify(token);
}

export function acquire(token: object): void {
  if (running.watching) acquired.notify(token);
}

/** Makes the accesses in `work` marked ones, as `READ_ONCE` and the atomics are. */
export function marked<Result>(work: () => Result): Result {
  const { task } = running;
  task.markedDepth++;
  try {
    return work();
  } finally {
    task.markedDepth--;
  }
}

/** A marked read that orders no more than `order` says, and so may see an older store. */
export function markedLoad<Value>(get: () => Value, order: LoadOrder, unindexed = false): Value {
  const { memoryModel } = running.kernel;
  return memoryModel ? memoryModel.load(get, order, unindexed) : marked(get);
}

/** A marked write that orders no more than `order` says. `get` reads what `set` overwrites. */
export function markedStore(get: () => unknown, set: () => void, order: StoreOrder): void {
  const { memoryModel } = running.kernel;
  if (memoryModel) memoryModel.store(get, set, order);
  else marked(set);
}

/** Runs `work` unseen by the race detector: for a look at a value that the module never gets. */
export function unobserved<Result>(work: () => Result): Result {
  if (!running.watching) return work();
  running.watching = false;
  try {
    return work();
  } finally {
    running.watching = true;
  }
}
