// The xarray: a huge array of pointers that is mostly null. It has its own spinlock, which the
// `xa_` functions take and the `__xa_` ones expect to be held. Lookups need no lock.
import type { Blocking } from "../core/context.ts";
import { EBUSY, ENOMEM } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../debug/accesses.ts";
import { badArgument } from "../debug/exceptions.ts";
import * as spin from "../locking/spinlock.ts";
import { describeValue, requireStruct } from "../mm/cast.ts";
import { ERR_PTR, IS_ERR, PTR_ERR_OR_ZERO } from "../mm/error-pointer.ts";
import { __GFP_DIRECT_RECLAIM, type gfp_t, mayAllocate, might_alloc } from "../mm/gfp.ts";
import { type Ptr, samePointer } from "../mm/pointer.ts";
import { hidden } from "../mm/reference.ts";
import { u32, uint, type ValuePointer } from "../mm/scalar.ts";
import { sizeArgument } from "../mm/sizes.ts";
import { kernelStruct } from "../mm/struct.ts";
import { staticVariable } from "../mm/variable.ts";
import { withoutName } from "./declaration.ts";
import { big, type Integer } from "./integer.ts";
import { resultPointer } from "./kstrtox.ts";
import { INT_MAX, U16_MAX, U32_MAX } from "./limits.ts";
import { SparseArray } from "./sparse-array.ts";

// biome-ignore lint/suspicious/noExplicitAny: a void pointer converts to anything, as in C
export type VoidPointer = any;

/** An array of pointers at any indices. Embed it and call `xa_init`, or see `DEFINE_XARRAY`. */
export const xarray = kernelStruct("struct xarray", 16, {
  xa_lock: spin.spinlock_t,
  xa_flags: uint,
  $state: hidden<SparseArray>(),
});
export type xarray = Ptr<typeof xarray>;

/** Says that the xarray is used from interrupt handlers. */
export const XA_FLAGS_LOCK_IRQ: number = 1;
/** Says that the xarray is used from softirqs. */
export const XA_FLAGS_LOCK_BH: number = 2;
/** Lets `xa_alloc` hand out indices, from 0. */
export const XA_FLAGS_ALLOC: number = 4;
const ZERO_BUSY = 8;
/** Lets `xa_alloc` hand out indices, from 1. */
export const XA_FLAGS_ALLOC1: number = XA_FLAGS_ALLOC | ZERO_BUSY;

export function slotsOf(xa: xarray): SparseArray {
  const self = requireStruct(xarray, xa);
  self.$state ??= new SparseArray(self, "xarray", "xa_destroy");
  return self.$state;
}

/** Makes an empty xarray, with `XA_FLAGS_ALLOC` or its kin. */
export function xa_init_flags(xa: xarray, flags: number): void {
  const self = requireStruct(xarray, xa);
  spin.spin_lock_init(self.xa_lock);
  self.xa_flags = flags;
  self.$state = null;
}

/** Makes an empty xarray. */
export function xa_init(xa: xarray): void {
  xa_init_flags(xa, 0);
}

/** Declares an empty xarray with these flags. */
export function DEFINE_XARRAY_FLAGS(
  ...args: [flags: number] | [name: string, flags: number]
): xarray {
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
  if (typeof entry === "bigint") return Number(entry >> 1n);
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
  return slots.slot(sizeArgument(index))?.value ?? null;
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
  return slotsOf(xa).delete(sizeArgument(index))?.value ?? null;
}

/** `xa_store`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_store(xa: xarray, index: Integer, entry: unknown, flags: gfp_t): VoidPointer {
  const old = xa_load(xa, index);
  // Where indices are handed out, storing null keeps this one taken.
  if (entry === null && !(xa.xa_flags & XA_FLAGS_ALLOC)) return __xa_erase(xa, index);
  return ERR_PTR(put(xa, sizeArgument(index), entry, flags)) ?? old;
}

/** `xa_insert`, for a caller that holds `xa_lock`. May sleep, depending on the flags. */
export function __xa_insert(xa: xarray, index: Integer, entry: unknown, flags: gfp_t): number {
  const at = sizeArgument(index);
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
  if (!(xa.xa_flags & XA_FLAGS_ALLOC)) {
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

const lockOf = (xa: xarray) => requireStruct(xarray, xa).xa_lock;

function onLock<Args extends unknown[], Result>(
  operation: (lock: spin.spinlock_t, ...args: Args) => Result,
) {
  return exportSymbol((xa: xarray, ...args: Args) => call(operation, lockOf(xa), ...args));
}

/** Takes the xarray's spinlock: to use an entry before anyone can erase it. Never sleeps. */
export const xa_lock = onLock(spin.spin_lock);
/** Undoes `xa_lock`. Never sleeps. */
export const xa_unlock = onLock(spin.spin_unlock);
/** `xa_lock`, with softirqs off. Never sleeps. */
export const xa_lock_bh = onLock(spin.spin_lock_bh);
/** Undoes `xa_lock_bh`. Never sleeps. */
export const xa_unlock_bh = onLock(spin.spin_unlock_bh);
/** `xa_lock`, with interrupts off. Never sleeps. */
export const xa_lock_irq = onLock(spin.spin_lock_irq);
/** Undoes `xa_lock_irq`. Never sleeps. */
export const xa_unlock_irq = onLock(spin.spin_unlock_irq);
/** `xa_lock`, with interrupts off. Returns the flags for `xa_unlock_irqrestore`. Never sleeps. */
export const xa_lock_irqsave = onLock(spin.spin_lock_irqsave);
/** Undoes `xa_lock_irqsave`. Never sleeps. */
export const xa_unlock_irqrestore = onLock(spin.spin_unlock_irqrestore);

const LOCKING = {
  plain: [xa_lock, xa_unlock],
  bh: [xa_lock_bh, xa_unlock_bh],
  irq: [xa_lock_irq, xa_unlock_irq],
} as const;

export function locked<Args extends unknown[], Result>(
  operation: (xa: xarray, ...args: Args) => Result,
  form: keyof typeof LOCKING = "plain",
) {
  const [lock, unlock] = LOCKING[form];
  return exportSymbol(function* (xa: xarray, ...args: Args): Blocking<Result> {
    // Every operation with more than two arguments after the array ends in GFP flags.
    if (operation.length > 3) might_alloc(args[operation.length - 2] as gfp_t);
    yield* call(lock, xa);
    const result = operation(xa, ...args);
    yield* call(unlock, xa);
    return result;
  });
}

/** Stores an entry and returns the old one, or a failure: see `xa_err`. May sleep, depending on the flags. */
export const xa_store = locked(__xa_store);
/** `xa_store`, with softirqs off. May sleep, depending on the flags. */
export const xa_store_bh = locked(__xa_store, "bh");
/** `xa_store`, with interrupts off. May sleep, depending on the flags. */
export const xa_store_irq = locked(__xa_store, "irq");
/** Frees an index, and returns the entry that was there, or null. Never sleeps. */
export const xa_erase = locked(__xa_erase);
/** `xa_erase`, with softirqs off. Never sleeps. */
export const xa_erase_bh = locked(__xa_erase, "bh");
/** `xa_erase`, with interrupts off. Never sleeps. */
export const xa_erase_irq = locked(__xa_erase, "irq");
/** Stores an entry at a free index. Returns 0, -EBUSY or -ENOMEM. May sleep, depending on the flags. */
export const xa_insert = locked(__xa_insert);
/** Stores `entry` if the index holds `old`. Returns what it held. May sleep, depending on the flags. */
export const xa_cmpxchg = locked(__xa_cmpxchg);
/**
 * Stores an entry at the lowest free index within the limit, and puts that in `id`. Returns 0,
 * -EBUSY if there is none, or -ENOMEM. May sleep, depending on the flags.
 */
export const xa_alloc = locked(__xa_alloc);
/**
 * `xa_alloc`, which starts at `next` and moves that on. Returns 1 if it had to wrap around. May
 * sleep, depending on the flags.
 */
export const xa_alloc_cyclic = locked(__xa_alloc_cyclic);

/** Erases every entry. What they point to is the caller's to free. */
export function xa_destroy(xa: xarray): void {
  slotsOf(xa).clear();
}
