// The recent stores to one variable, member or word of memory.
import type { Site } from "../../kernel/core/site.ts";
import { unobserved } from "../../kernel/data/accesses.ts";
import { Block } from "../../kernel/data/block.ts";
import type { VectorClock } from "../../kernel/races/timeline.ts";
import type { Task } from "../../kernel/sched/task.ts";

/** For each location, by its index: the number of the oldest store that may still be read. */
export type View = VectorClock;

export interface Address {
  /** A variable's cell, a plain object, a block, a lock or a wait queue. */
  readonly holder: object;
  /** A member's name, or an offset in a block. */
  readonly key: PropertyKey;
  /** In bytes, or 0 if it is not in a block. */
  readonly size: number;
}

/** Runs a read as if the location still held an earlier value. */
export type Snapshot = (get: () => unknown) => unknown;

export interface Store {
  /** Stores to all locations are numbered as they run. What a location held at first has 0. */
  readonly number: number;
  /** What a task is sure to see once it has read this, and passed a read barrier. */
  readonly carried: View;
  readonly task?: Task;
  readonly site?: Site;
  /** In nanoseconds since boot. */
  readonly time: number;
  /** Taken as it is overwritten. */
  snapshot?: Snapshot;
}

export interface Location extends Address {
  readonly index: number;
  /** Oldest first, which is the order that every task agrees on. Never empty. */
  readonly stores: Store[];
}

export function newest({ stores }: Location): Store {
  return stores.at(-1) as Store;
}

/** The bytes are kept rather than the value, since the read may be of another type. */
export function snapshotOf(
  { holder, key, size }: Address,
  read: () => unknown,
): Snapshot | undefined {
  if (!(holder instanceof Block)) {
    const value = unobserved(read);
    return () => value;
  }
  const offset = key as number;
  if (holder.firstUnset(offset, size) >= 0) return undefined;
  const restoreOld = saved(holder, offset, size);
  return (get) => {
    const restoreNew = saved(holder, offset, size);
    restoreOld();
    try {
      return unobserved(get);
    } finally {
      restoreNew();
    }
  };
}

/** Gives a function that puts these bytes back as they are now, with their provenance. */
function saved(block: Block, offset: number, size: number): () => void {
  const start = block.base + offset;
  const bytes = Uint8Array.from(block.bytes(offset, size));
  const shadow = Uint8Array.from(block.storage.shadow.subarray(start, start + size));
  const reference = block.references?.[offset >> 3];
  return () => {
    block.storage.bytes.set(bytes, block.base + offset);
    block.storage.shadow.set(shadow, block.base + offset);
    if (block.references && size === 8) block.references[offset >> 3] = reference;
  };
}
