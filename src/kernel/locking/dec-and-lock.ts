// Dropping a reference to something that can be looked up under a lock. The count reaches zero only
// with the lock held, so no lookup finds an object that is about to be freed.
import type { Blocking } from "../core/context.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { atomic_add_unless, atomic_dec_and_test, type atomic_t } from "./atomic/atomic.ts";
import { mutex_lock, mutex_unlock } from "./mutex.ts";
import { spin_lock, spin_unlock } from "./spinlock.ts";

function decrementAndLock<Struct>(take: (lock: Struct) => void, drop: (lock: Struct) => void) {
  return exportSymbol(function* (count: atomic_t, lock: Struct): Blocking<number> {
    if (atomic_add_unless(count, -1, 1)) return 0;
    yield* call(take, lock);
    if (atomic_dec_and_test(count)) return 1;
    drop(lock);
    return 0;
  });
}

/**
 * Subtracts 1. If that leaves 0 it returns 1 with the spinlock held, and otherwise 0 without. Never
 * sleeps.
 */
export const atomic_dec_and_lock = decrementAndLock(spin_lock, spin_unlock);
/** Subtracts 1. If that leaves 0 it returns 1 with the mutex held, and otherwise 0. May sleep. */
export const atomic_dec_and_mutex_lock = decrementAndLock(mutex_lock, mutex_unlock);
