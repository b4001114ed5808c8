// Mutexes: sleeping locks with one owner.
import type { Blocking } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { TASK_INTERRUPTIBLE, TASK_KILLABLE, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import { lockdep_assert_held } from "./assertions.ts";
import { mutexes } from "./lock-types.ts";

/** A sleeping lock with one owner. Embed it in a struct and call `mutex_init`, or see `DEFINE_MUTEX`. */
export const mutex = mutexes.type;
export type mutex = Ptr<typeof mutex>;

/** Declares an unlocked mutex: `const lock = DEFINE_MUTEX()`. */
export function DEFINE_MUTEX(name?: string): mutex {
  return mutexes.define(name);
}

/** Makes a mutex ready for use, unlocked. Mutexes initialised by one line share a lock class. */
export function mutex_init(lock: mutex): void {
  mutexes.init(lock);
}

/** Marks an unlocked mutex as unusable until the next `mutex_init`. */
export function mutex_destroy(lock: mutex): void {
  mutexes.peek(lock)?.lostWhileHeld("destroyed");
  lock.$state = null;
}

function take(lock: mutex, state: number, subclass = 0): Blocking<number> {
  might_sleep();
  return mutexes.stateOf(lock).lock({ state, subclass });
}

/** Takes the mutex, waiting until it is free. The caller must not hold it already. May sleep. */
export const mutex_lock = exportSymbol(function* (lock: mutex): Blocking<void> {
  yield* take(lock, TASK_UNINTERRUPTIBLE);
});

/** Takes the mutex and returns 0, or returns -EINTR without it if a signal comes first. May sleep. */
export const mutex_lock_interruptible = exportSymbol((lock: mutex) =>
  take(lock, TASK_INTERRUPTIBLE),
);

/** Takes the mutex and returns 0, or returns -EINTR without it on a fatal signal. May sleep. */
export const mutex_lock_killable = exportSymbol((lock: mutex) => take(lock, TASK_KILLABLE));

/** As `mutex_lock`, for a second mutex of one class: `subclass` is its nesting level. May sleep. */
export const mutex_lock_nested = exportSymbol(function* (
  lock: mutex,
  subclass: number,
): Blocking<void> {
  yield* take(lock, TASK_UNINTERRUPTIBLE, subclass);
});

/** As `mutex_lock_interruptible`, at nesting level `subclass`. May sleep. */
export const mutex_lock_interruptible_nested = exportSymbol((lock: mutex, subclass: number) =>
  take(lock, TASK_INTERRUPTIBLE, subclass),
);

/** As `mutex_lock_killable`, at nesting level `subclass`. May sleep. */
export const mutex_lock_killable_nested = exportSymbol((lock: mutex, subclass: number) =>
  take(lock, TASK_KILLABLE, subclass),
);

/** As `mutex_lock`, for any number of one class in any order, all inside `outer`. May sleep. */
export const mutex_lock_nest_lock = exportSymbol(function* (
  lock: mutex,
  outer: Pointer,
): Blocking<void> {
  might_sleep();
  lockdep_assert_held(outer);
  yield* mutexes.stateOf(lock).lock({ serialized: true });
});

/** Takes the mutex if it is free. Returns 1 if it did and 0 if not. Never sleeps. */
export function mutex_trylock(lock: mutex): number {
  return Number(mutexes.stateOf(lock).tryLock({}));
}

/** Releases the mutex to the task that has waited longest. Only its owner may. */
export function mutex_unlock(lock: mutex): void {
  mutexes.stateOf(lock).unlock(false);
}

/** Whether any task holds the mutex. */
export function mutex_is_locked(lock: mutex): boolean {
  return mutexes.stateOf(lock).locked;
}

/** The subclass for the inner of two locks of one class: see `mutex_lock_nested`. */
export const SINGLE_DEPTH_NESTING: number = 1;
