// A reference count that calls a release function when its last reference goes.
import type { Blocking } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { describeValue, requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { staticVariable } from "../data/variable.ts";
import {
  refcount_dec_and_test,
  refcount_dec_not_one,
  refcount_inc,
  refcount_inc_not_zero,
  refcount_read,
  refcount_set,
  refcount_t,
} from "./atomic/refcount.ts";
import { type mutex, mutex_lock, mutex_unlock } from "./mutex.ts";
import { spin_lock, spin_unlock, type spinlock_t } from "./spinlock.ts";

/** A reference count to embed in an object. */
export const kref = kernelStruct("kref", 4, { refcount: refcount_t });
export type kref = Ptr<typeof kref>;

type Release = (count: kref) => void;

function countOf(count: kref): refcount_t {
  return requireStruct(kref, count).refcount;
}

/** Declares a kref with this many references. */
export function KREF_INIT(value: number): kref {
  return staticVariable(kref, { refcount: { refs: value } });
}

/** Starts the count at 1: the reference that the creator holds. */
export function kref_init(count: kref): void {
  refcount_set(countOf(count), 1);
}

/** The count, which may have changed by the time that the caller looks at it. */
export function kref_read(count: kref): number {
  return refcount_read(countOf(count));
}

/** Takes a reference. The caller must hold one already, or a lock that keeps one alive. */
export function kref_get(count: kref): void {
  refcount_inc(countOf(count));
}

/** Takes a reference unless the object is on its way out. Returns 1 if it did, or 0. */
export function kref_get_unless_zero(count: kref): number {
  return Number(refcount_inc_not_zero(countOf(count)));
}

function* releaseIf(last: boolean, count: kref, release: Release): Blocking<number> {
  if (typeof release !== "function")
    badArgument(`expected a release function, but got ${describeValue(release)}`);
  if (last) yield* call(release, count);
  return Number(last);
}

/**
 * Drops a reference. If it was the last, calls `release` and returns 1; otherwise returns 0. May
 * sleep, if `release` does.
 */
export const kref_put = exportSymbol((count: kref, release: Release) =>
  releaseIf(refcount_dec_and_test(countOf(count)), count, release),
);

function lockingOnLast<Lock>(take: (lock: Lock) => void, drop: (lock: Lock) => void) {
  return exportSymbol(function* (count: refcount_t, lock: Lock): Blocking<boolean> {
    if (refcount_dec_not_one(count)) return false;
    yield* call(take, lock);
    if (refcount_dec_and_test(count)) return true;
    yield* call(drop, lock);
    return false;
  });
}

/** Drops a reference. If it was the last, returns true with the mutex held. May sleep. */
export const refcount_dec_and_mutex_lock = lockingOnLast<mutex>(mutex_lock, mutex_unlock);
/** Drops a reference. If it was the last, returns true with the spinlock held. Never sleeps. */
export const refcount_dec_and_lock = lockingOnLast<spinlock_t>(spin_lock, spin_unlock);

function puttingUnder<Lock>(drop: (count: refcount_t, lock: Lock) => boolean) {
  return exportSymbol(function* (count: kref, release: Release, lock: Lock): Blocking<number> {
    return yield* releaseIf(yield* call(drop, countOf(count), lock), count, release);
  });
}

/** `kref_put`, which calls `release` with the mutex held; `release` unlocks it. May sleep. */
export const kref_put_mutex = puttingUnder(refcount_dec_and_mutex_lock);
/** `kref_put`, which calls `release` with the spinlock held; `release` unlocks it. Never sleeps. */
export const kref_put_lock = puttingUnder(refcount_dec_and_lock);
