// Spinning locks for one writer or many readers.
import type { Ptr } from "../data/pointer.ts";
import { rwlocks } from "./lock-types.ts";
import { spinningForms } from "./spinning.ts";

/** A spinlock that readers can share. Embed it and call `rwlock_init`, or see `DEFINE_RWLOCK`. */
export const rwlock_t = rwlocks.type;
export type rwlock_t = Ptr<typeof rwlock_t>;

/** Declares an unlocked rwlock: `const lock = DEFINE_RWLOCK()`. */
export function DEFINE_RWLOCK(name?: string): rwlock_t {
  return rwlocks.define(name);
}

/** Makes an rwlock ready for use, unlocked. */
export function rwlock_init(lock: rwlock_t): void {
  rwlocks.init(lock);
}

const lockOf = (lock: rwlock_t) => rwlocks.stateOf(lock);
const reader = spinningForms({ lockOf, shared: true });
const writer = spinningForms({ lockOf });

/** Takes the lock as a reader, spinning until it can. Preemption is off until the unlock: do not sleep. */
export const read_lock = reader.lock;
/** As `read_lock`, with softirqs off: for data shared with a timer or a tasklet. Never sleeps. */
export const read_lock_bh = reader.lock_bh;
/** As `read_lock`, with interrupts off. Only for where they are known to be on. Never sleeps. */
export const read_lock_irq = reader.lock_irq;
/**
 * As `read_lock`, with interrupts off. Returns the flags for `read_unlock_irqrestore`. Never
 * sleeps.
 */
export const read_lock_irqsave = reader.lock_irqsave;
/** Undoes `read_lock`. */
export const read_unlock = reader.unlock;
/** Undoes `read_lock_bh`. */
export const read_unlock_bh = reader.unlock_bh;
/** Undoes `read_lock_irq`, turning interrupts on. */
export const read_unlock_irq = reader.unlock_irq;
/** Undoes `read_lock_irqsave`, putting interrupts back as `flags` says that they were. */
export const read_unlock_irqrestore = reader.unlock_irqrestore;
/** Takes the lock as a reader if no writer holds it or waits. Returns 1 if it did and 0 if not. */
export const read_trylock = reader.trylock;

/** Takes the lock as its writer, spinning until it can. Preemption is off until the unlock: do not sleep. */
export const write_lock = writer.lock;
/** As `write_lock`, with softirqs off: for data shared with a timer or a tasklet. Never sleeps. */
export const write_lock_bh = writer.lock_bh;
/** As `write_lock`, with interrupts off. Only for where they are known to be on. Never sleeps. */
export const write_lock_irq = writer.lock_irq;
/**
 * As `write_lock`, with interrupts off. Returns the flags for `write_unlock_irqrestore`. Never
 * sleeps.
 */
export const write_lock_irqsave = writer.lock_irqsave;
/** Undoes `write_lock`. */
export const write_unlock = writer.unlock;
/** Undoes `write_lock_bh`. */
export const write_unlock_bh = writer.unlock_bh;
/** Undoes `write_lock_irq`, turning interrupts on. */
export const write_unlock_irq = writer.unlock_irq;
/** Undoes `write_lock_irqsave`, putting interrupts back as `flags` says that they were. */
export const write_unlock_irqrestore = writer.unlock_irqrestore;
/**
 * As `write_lock`, for a second lock of one class: `subclass` is its nesting level. Never sleeps.
 */
export const write_lock_nested = writer.lock_nested;
/** Takes the lock as its writer if it is free. Returns 1 if it did and 0 if not. */
export const write_trylock = writer.trylock;
/** As `write_trylock`, with interrupts off. Returns the flags, or 0 if the lock was not free. */
export const write_trylock_irqsave = writer.trylock_irqsave;
