// A constructed slab object gets a new block for each use, so that stale pointers stay stale. What
// the kernel keeps privately for a lock or a queue in it has to follow.
import { Notifier } from "../core/notifier.ts";
import type { Block } from "../data/block.ts";
import { isPointer } from "../data/pointer.ts";

/** For the state behind a `$state` field. */
export interface Movable {
  moveTo(home: Block): void;
}

export function isMovable(reference: unknown): reference is Movable {
  return !isPointer(reference) && typeof (reference as Partial<Movable>)?.moveTo === "function";
}

/** For state that is kept beside the block, and not in it. */
export const objectMoved = new Notifier<[from: Block, to: Block]>();
