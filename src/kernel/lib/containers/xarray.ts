// The xarray: a huge array of pointers that is mostly null. It has its own spinlock, which the
// `__xa_` functions here expect to be held, and those in xarray-lock.ts take. Lookups need no lock.

import { EBUSY, ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { type Named, withoutName } from "../../core/macro.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { acquire, release } from "../../data/accesses.ts";
import { describeValue, requireStruct } from "../../data/cast.ts";
import { ERR_PTR, IS_ERR, PTR_ERR_OR_ZERO } from "../../data/error-pointer.ts";
import { big, canonical, type Integer } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type Ptr, samePointer } from "../../data/pointer.ts";
import { hidden } from "../../data/reference.ts";
import { u32, uint, type ValuePointer } from "../../data/scalar.ts";
import { exactSize } from "../../data/sizes.ts";
import { staticVariable } from "../../data/variable.ts";
import { spin_lock_init, spinlock_t } from "../../locking/spinlock.ts";
import { __GFP_DIRECT_RECLAIM, type gfp_t, mayAllocate } from "../../mm/gfp.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { INT_MAX, U16_MAX, U32_MAX } from "../string/limits.ts";
import { SparseArray } from "./sparse-array.ts";

/** An array of pointers at any indices. Embed it and call `xa_init`, or see `DEFINE_XARRAY`. */
export const xarray = kernelStruct("struct xarray", 16, {
  xa_lock: spinlock_t,
  xa_flags: uint,
  $state: hidden<SparseArray>(),
});
export type xarray = Ptr<typeof xarray>;

/** Says that the xarray is used from interrupt handlers. */
export const XA_FLAGS_LOCK_IRQ: number = 1;
/** Says that the xarray is used from softirqs. */
export const XA_FLAGS_LOCK_BH: number = 2;
const TRACK_FREE = 4;
const ZERO_BUSY = 8;
const FREE_MARK = 0x2000000;
/** Lets `xa_alloc` hand out indices, from 0. */
export const XA_FLAGS_ALLOC: number = TRACK_FREE | FREE_MARK;
/** Lets `xa_alloc` hand out indices, from 1. */
export const XA_FLAGS_ALLOC1: number = TRACK_FREE | ZERO_BUSY;

export function slotsOf(xa: xarray): SparseArray {
  const self = requireStruct(xarray, xa);
  self.$state ??= new SparseArray(self, "xarray", "xa_destroy");
  return self.$state;
}

/** Makes an empty xarray, with `XA_FLAGS_ALLOC` or its kin. */
export function xa_init_flags(xa: xarray, flags: number): void {
  const self = requireStruct(xarray, xa);
  spin_lock_init(self.xa_lock);
  self.xa_flags = flags;
  self.$state = null;
}

/** Makes an empty xarray. */
export function xa_init(xa: xarray): void {
  xa_init_flags(xa, 0);
}

/** Declares an empty xarray with these flags. */
export function DEFINE_XARRAY_FLAGS(...args: Named<[flags: number]>): xarray {
  const xa = staticVariable(xarray);
  xa_init_flags(xa, ...withoutName<[number]>(args));
  return xa;
}

const defining = (flags: number) => (_name?: string) => DEFINE_XARRAY_FLAGS(flags);

/** Declares an empty xarray: `const devices = DEFINE_XARRAY()`. */
export const DEFINE_XARRAY = defining(0);
/** Declares an empty xarray in which `xa_alloc` hands out indices from 0. */
export const DEFINE_XARRAY_ALLOC = defining(XA_FLAGS_ALLOC);
/** Declares an empty xarray in which `xa_alloc` hands out indices from 1. */
export const DEFINE_XARRAY_ALLOC1 = defining(XA_FLAGS_ALLOC1);

/** Makes an entry of an integer, which is stored with no allocation of the caller's. */
export function xa_mk_value(value: Integer): VoidPointer {
  return big(value) * 2n + 1n;
}

/** Whether the entry came from `xa_mk_value`. */
export function xa_is_value(entry: unknown): boolean {
  return typeof entry === "bigint";
}

/** The integer that `xa_mk_value` was given. */
export function xa_to_value(entry: unknown): number {
  if (typeof entry === "bigint") return canonical(entry >> 1n);
  badArgument(`expected an entry from xa_mk_value(), but got ${describeValue(entry)}`);
}

/** Whether what `xa_store` returned is a failure. */
export const xa_is_err: (entry: unknown) => boolean = IS_ERR;
/** The negative errno in what `xa_store` returned, or 0. */
export const xa_err = PTR_ERR_OR_ZERO;

/** The entry at an index, or null. It needs no lock, but keeps nothing alive. */
export function xa_load(xa: xarray, index: Integer): VoidPointer {
  const slots = slotsOf(xa);
  acquire(slots);
  return slots.slot(exactSize(index))?.value ?? null;
}

/** Whether the xarray has no entries. */
export function xa_empty(xa: xarray): boolean {
  acquire(slotsOf(xa));
  return slotsOf(xa).empty;
}

/** Linux drops the lock if it has to sleep for memory, so holding that one is no mistake. */
function put(xa: xarray, index: number, entry: unknown, flags: gfp_t): number {
  const slots = slotsOf(xa);
  if (!slots.slot(index) && !mayAllocate(flags & ~__GFP_DIRECT_RECLAIM)) return -ENOMEM;
  slots.set(index, entry ?? null);
  release(slots);
  return 0;
}

/** `xa_erase`, for a caller that holds `xa_lock`. */
export function __xa_erase(xa: xarray, index: Integer): VoidPointer {
  release(slotsOf(xa));
  return slotsOf(xa).delete(exactSize(index))?.value ?? null;
}

/** `xa_store`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_store(xa: xarray, index: Integer, entry: unknown, flags: gfp_t): VoidPointer {
  const old = xa_load(xa, index);
  // Where indices are handed out, storing null keeps this one taken.
  if (entry === null && !(xa.xa_flags & TRACK_FREE)) return __xa_erase(xa, index);
  return ERR_PTR(put(xa, exactSize(index), entry, flags)) ?? old;
}

/** `xa_insert`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_insert(xa: xarray, index: Integer, entry: unknown, flags: gfp_t): number {
  const at = exactSize(index);
  return slotsOf(xa).slot(at) ? -EBUSY : put(xa, at, entry, flags);
}

/** `xa_cmpxchg`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_cmpxchg(
  xa: xarray,
  index: Integer,
  old: unknown,
  entry: unknown,
  flags: gfp_t,
): VoidPointer {
  const found = xa_load(xa, index);
  if (!samePointer(found, old)) return found;
  return entry === null ? __xa_erase(xa, index) : __xa_store(xa, index, entry, flags);
}

/** The indices that `xa_alloc` may hand out, both ends included. */
export interface xa_limit {
  readonly min: number;
  readonly max: number;
}
export const xa_limit = kernelStruct("struct xa_limit", 8, {
  max: u32,
  min: u32,
});

/** The indices from `min` to `max`, both included. */
export function XA_LIMIT(min: number, max: number): xa_limit {
  return Object.freeze({ min, max });
}

/** Every index that a u32 can hold. */
export const xa_limit_32b = XA_LIMIT(0, U32_MAX);
/** Every index that an int can hold. */
export const xa_limit_31b = XA_LIMIT(0, INT_MAX);
/** Every index that a u16 can hold. */
export const xa_limit_16b = XA_LIMIT(0, U16_MAX);

type IdPointer = ValuePointer<number>;

/** `xa_alloc`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_alloc(
  xa: xarray,
  id: IdPointer,
  entry: unknown,
  limit: xa_limit,
  flags: gfp_t,
): number {
  const slots = slotsOf(xa);
  if (!(xa.xa_flags & TRACK_FREE)) {
    badArgument("this xarray hands out no indices: use DEFINE_XARRAY_ALLOC or XA_FLAGS_ALLOC");
  }
  const index = slots.nextFree(Math.max(limit.min, xa.xa_flags & ZERO_BUSY ? 1 : 0));
  if (index > limit.max) return -EBUSY;
  const error = put(xa, index, entry, flags);
  if (error) return error;
  u32.store(resultPointer(id), id.$offset, index);
  // The id is often a field of the entry, and is to be set before anyone can look that up.
  release(slots);
  return 0;
}

/** `xa_alloc_cyclic`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_alloc_cyclic(
  xa: xarray,
  id: IdPointer,
  entry: unknown,
  limit: xa_limit,
  next: IdPointer,
  flags: gfp_t,
): number {
  const from = Math.max(limit.min, resultPointer(next).$get(0) as number);
  const wrapped = slotsOf(xa).nextFree(from) > limit.max;
  const error = __xa_alloc(xa, id, entry, wrapped ? limit : XA_LIMIT(from, limit.max), flags);
  if (error) return error;
  next.value = id.value + 1;
  return Number(wrapped);
}

/** Erases every entry. What they point to is the caller's to free. */
export function xa_destroy(xa: xarray): void {
  slotsOf(xa).clear();
}
