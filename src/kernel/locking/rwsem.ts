// Sleeping locks for one writer or many readers.
import type { Blocking } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { Ptr } from "../data/pointer.ts";
import type { LockMode } from "../sched/held-locks.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { TASK_INTERRUPTIBLE, TASK_KILLABLE } from "../sched/task.ts";
import { rwsems } from "./lock-types.ts";

/** A sleeping lock that readers can share. Embed it and call `init_rwsem`, or see `DECLARE_RWSEM`. */
export const rw_semaphore = rwsems.type;
export type rw_semaphore = Ptr<typeof rw_semaphore>;

/** Declares an unlocked rw_semaphore: `const lock = DECLARE_RWSEM()`. */
export function DECLARE_RWSEM(name?: string): rw_semaphore {
  return rwsems.define(name);
}

/** Makes an rw_semaphore ready for use, unlocked. */
export function init_rwsem(sem: rw_semaphore): void {
  rwsems.init(sem);
}

function take(sem: rw_semaphore, mode: LockMode): Blocking<number> {
  might_sleep();
  return rwsems.stateOf(sem).lock(mode);
}

function* takeSurely(sem: rw_semaphore, mode: LockMode): Blocking<void> {
  yield* take(sem, mode);
}

/** Takes the lock as a reader, waiting while a writer holds it or is queued. May sleep. */
export const down_read = exportSymbol((sem: rw_semaphore) => takeSurely(sem, { shared: true }));

/** As `down_read`. Returns 0, or -EINTR without the lock if a signal comes first. May sleep. */
export const down_read_interruptible = exportSymbol((sem: rw_semaphore) =>
  take(sem, { shared: true, state: TASK_INTERRUPTIBLE }),
);

/** As `down_read`. Returns 0, or -EINTR without the lock on a fatal signal. May sleep. */
export const down_read_killable = exportSymbol((sem: rw_semaphore) =>
  take(sem, { shared: true, state: TASK_KILLABLE }),
);

/** As `down_read`, for a second lock of one class: `subclass` is its nesting level. May sleep. */
export const down_read_nested = exportSymbol((sem: rw_semaphore, subclass: number) =>
  takeSurely(sem, { shared: true, subclass }),
);

/** Takes the lock as a reader if that needs no wait. Returns 1 if it did and 0 if not. */
export function down_read_trylock(sem: rw_semaphore): number {
  return Number(rwsems.stateOf(sem).tryLock({ shared: true }));
}

/** Releases the lock that this task holds as a reader. */
export function up_read(sem: rw_semaphore): void {
  rwsems.stateOf(sem).unlock(true);
}

/** Takes the lock as its writer, waiting until nobody holds it. May sleep. */
export const down_write = exportSymbol((sem: rw_semaphore) => takeSurely(sem, {}));

/** As `down_write`. Returns 0, or -EINTR without the lock on a fatal signal. May sleep. */
export const down_write_killable = exportSymbol((sem: rw_semaphore) =>
  take(sem, { state: TASK_KILLABLE }),
);

/** As `down_write`, for a second lock of one class: `subclass` is its nesting level. May sleep. */
export const down_write_nested = exportSymbol((sem: rw_semaphore, subclass: number) =>
  takeSurely(sem, { subclass }),
);

/** Takes the lock as its writer if it is free. Returns 1 if it did and 0 if not. */
export function down_write_trylock(sem: rw_semaphore): number {
  return Number(rwsems.stateOf(sem).tryLock({}));
}

/** Releases the lock that this task holds as its writer. */
export function up_write(sem: rw_semaphore): void {
  rwsems.stateOf(sem).unlock(false);
}

/** Turns the writer into a reader, with no gap for another writer. Release it with `up_read`. */
export function downgrade_write(sem: rw_semaphore): void {
  rwsems.stateOf(sem).downgrade();
}

/** Whether any task holds the lock, in either way. */
export function rwsem_is_locked(sem: rw_semaphore): boolean {
  return rwsems.stateOf(sem).locked;
}

/** Whether any task waits for the lock. */
export function rwsem_is_contended(sem: rw_semaphore): boolean {
  return rwsems.stateOf(sem).waiters.length > 0;
}
