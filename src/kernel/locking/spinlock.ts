// Spinlocks: for short sections, and for data that an interrupt or a softirq shares.
import { running } from "../core/context.ts";
import type { Ptr } from "../data/pointer.ts";
import { spinlocks } from "./lock-types.ts";
import { spinningForms } from "./spinning.ts";

/** A lock that never sleeps. Embed it and call `spin_lock_init`, or see `DEFINE_SPINLOCK`. */
export const spinlock_t = spinlocks.type;
export type spinlock_t = Ptr<typeof spinlock_t>;

/** Declares an unlocked spinlock: `const lock = DEFINE_SPINLOCK()`. */
export function DEFINE_SPINLOCK(name?: string): spinlock_t {
  return spinlocks.define(name);
}

/** Makes a spinlock ready for use, unlocked. Locks initialised by one line share a lock class. */
export function spin_lock_init(lock: spinlock_t): void {
  spinlocks.init(lock);
}

/** Whether any task holds the spinlock. */
export function spin_is_locked(lock: spinlock_t): boolean {
  const state = spinlocks.stateOf(lock);
  return running.kernel.memoryModel?.loadState(state, state.locked) ?? state.locked;
}

/** Whether any task is spinning for the lock. */
export function spin_is_contended(lock: spinlock_t): boolean {
  return spinlocks.stateOf(lock).waiters.length > 0;
}

const forms = spinningForms({ lockOf: (lock: spinlock_t) => spinlocks.stateOf(lock) });

/** Takes the spinlock, spinning until it can. Preemption is off until the unlock: do not sleep. */
export const spin_lock = forms.lock;
/** As `spin_lock`, with softirqs off: for data shared with a timer or a tasklet. Never sleeps. */
export const spin_lock_bh = forms.lock_bh;
/** As `spin_lock`, with interrupts off. Only for where they are known to be on. Never sleeps. */
export const spin_lock_irq = forms.lock_irq;
/**
 * As `spin_lock`, with interrupts off. Returns the flags for `spin_unlock_irqrestore`. Never
 * sleeps.
 */
export const spin_lock_irqsave = forms.lock_irqsave;
/** Undoes `spin_lock`. */
export const spin_unlock = forms.unlock;
/** Undoes `spin_lock_bh`. */
export const spin_unlock_bh = forms.unlock_bh;
/** Undoes `spin_lock_irq`, turning interrupts on. */
export const spin_unlock_irq = forms.unlock_irq;
/** Undoes `spin_lock_irqsave`, putting interrupts back as `flags` says that they were. */
export const spin_unlock_irqrestore = forms.unlock_irqrestore;
/**
 * As `spin_lock`, for a second lock of one class: `subclass` is its nesting level. Never sleeps.
 */
export const spin_lock_nested = forms.lock_nested;
/** As `spin_lock_irqsave`, at nesting level `subclass`. Never sleeps. */
export const spin_lock_irqsave_nested = forms.lock_irqsave_nested;
/** Takes the spinlock if it is free. Returns 1 if it did and 0 if not. */
export const spin_trylock = forms.trylock;
/** As `spin_trylock`, leaving softirqs off if it succeeds. */
export const spin_trylock_bh = forms.trylock_bh;
/** As `spin_trylock`, leaving interrupts off if it succeeds. */
export const spin_trylock_irq = forms.trylock_irq;
/** As `spin_trylock_irq`. Returns the flags, which are never 0, or 0 if the lock was not free. */
export const spin_trylock_irqsave = forms.trylock_irqsave;
