// A spinlock is four bytes, which is too few for a `hidden` reference. So its memory holds only a
// magic number, as a debug kernel's does, and its state is kept beside the block.

import { unobserved } from "../data/accesses.ts";
import type { Block } from "../data/block.ts";
import type { Pointer } from "../data/pointer.ts";
import { u32 } from "../data/scalar.ts";
import { isMovable, objectMoved } from "../objects/movable.ts";
import { Attached } from "../objects/state.ts";

const SPINLOCK_MAGIC = 0xdead4ead;
/** What a copy of an initialised lock reads as: a state that belongs somewhere else. */
const ELSEWHERE = {};

class LockWord extends Attached<unknown> {
  override load(through: Pointer, offset: number): unknown {
    const { $block: block, $start, $end } = through;
    if (!block.accessible || offset < $start || offset + 4 > $end) through.$check(offset, 4, false);
    const intact = block.storage.view.getUint32(block.base + offset, true) === SPINLOCK_MAGIC;
    if (!intact || block.firstUnset(offset, 4) >= 0) return null;
    return this.states.get(block)?.get(offset) ?? ELSEWHERE;
  }

  override store(through: Pointer, offset: number, state: unknown): void {
    unobserved(() => u32.store(through, offset, state ? SPINLOCK_MAGIC : 0));
    super.store(through, offset, state);
  }

  follow(from: Block, to: Block): void {
    const known = this.states.get(from);
    if (!known) return;
    this.states.set(to, known);
    for (const state of known.values()) if (isMovable(state)) state.moveTo(to);
  }
}

export const lockWord = new LockWord(4);

/** Lets a lock's state follow its object to a new block. */
export function initLockWords(): void {
  objectMoved.subscribe((from, to) => lockWord.follow(from, to));
}
