// Handing out numbers. An IDA gives just the number, and locks itself. An IDR also keeps a pointer
// under each, and leaves locking its changes to the caller.

import type { Blocking } from "../../core/context.ts";
import { EINVAL, ENOENT, ENOMEM, ENOSPC } from "../../core/errno.ts";
import { here, report } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { acquire, release } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { ERR_PTR } from "../../data/error-pointer.ts";
import { intArgument, uintArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { hidden } from "../../data/reference.ts";
import { uint, type ValuePointer } from "../../data/scalar.ts";
import { staticVariable } from "../../data/variable.ts";
import { type gfp_t, mayAllocate, might_alloc } from "../../mm/gfp.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { preempt_disable, preempt_enable } from "../../sched/preempt.ts";
import { INT_MAX } from "../string/limits.ts";
import { BAD_ID } from "./findings.ts";
import { SparseArray } from "./sparse-array.ts";
import { entriesIn, firstOf, type Indexed } from "./xarray-search.ts";

function allocate(
  slots: SparseArray,
  min: number,
  max: number,
  value: unknown,
  flags: gfp_t,
): number {
  if (!mayAllocate(flags)) return -ENOMEM;
  const id = slots.nextFree(min);
  if (id > max) return -ENOSPC;
  slots.set(id, value ?? null);
  release(slots);
  return id;
}

/** A set of numbers in use. Embed it and call `ida_init`, or see `DEFINE_IDA`. */
export const ida = kernelStruct("struct ida", 16, { $state: hidden<SparseArray>() });
export type ida = Ptr<typeof ida>;

/** Each call is ordered after the last, as by the lock that Linux takes. */
function numbersOf(pointer: ida): SparseArray {
  const self = requireStruct(ida, pointer);
  self.$state ??= new SparseArray(self, "IDA", "ida_free() or ida_destroy");
  acquire(self.$state);
  release(self.$state);
  return self.$state;
}

/** Declares an IDA with no number in use: `const minors = DEFINE_IDA()`. */
export function DEFINE_IDA(_name?: string): ida {
  return staticVariable(ida);
}

/** Makes an IDA with no number in use. */
export function ida_init(numbers: ida): void {
  requireStruct(ida, numbers).$state = null;
}

/** Takes the lowest free number from `min` to `max`, or gives -ENOSPC or -ENOMEM. May sleep, depending on the flags. */
export function ida_alloc_range(numbers: ida, min: number, max: number, flags: gfp_t): number {
  return allocate(
    numbersOf(numbers),
    uintArgument(min) >>> 0,
    Math.min(uintArgument(max) >>> 0, INT_MAX),
    true,
    flags,
  );
}

/** `ida_alloc_range` from 0, with no upper limit. May sleep, depending on the flags. */
export function ida_alloc(numbers: ida, flags: gfp_t): number {
  return ida_alloc_range(numbers, 0, INT_MAX, flags);
}

/** `ida_alloc_range` with no upper limit. May sleep, depending on the flags. */
export function ida_alloc_min(numbers: ida, min: number, flags: gfp_t): number {
  return ida_alloc_range(numbers, min, INT_MAX, flags);
}

/** `ida_alloc_range` from 0. May sleep, depending on the flags. */
export function ida_alloc_max(numbers: ida, max: number, flags: gfp_t): number {
  return ida_alloc_range(numbers, 0, max, flags);
}

/**
 * The older form of `ida_alloc_range`: `end` is not included, and 0 is no limit. May sleep,
 * depending on the flags.
 */
export function ida_simple_get(numbers: ida, start: number, end: number, flags: gfp_t): number {
  return ida_alloc_range(numbers, start, uintArgument(end) - 1, flags);
}

/** Gives a number back. Safe in any context. */
export function ida_free(numbers: ida, id: number): void {
  if (id < 0 || numbersOf(numbers).delete(id)) return;
  report(BAD_ID, {
    message: `number ${id} was freed, but is not in use`,
    sites: [here("freed here")],
    headline: `ida_free called for id=${id} which is not allocated.`,
  });
}

/** An older name for `ida_free`. */
export const ida_simple_remove = ida_free;

/** Whether no number is in use. */
export function ida_is_empty(numbers: ida): boolean {
  return numbersOf(numbers).empty;
}

/** Gives every number back. */
export function ida_destroy(numbers: ida): void {
  numbersOf(numbers).clear();
}

/** Pointers, each under a number that it was given. Embed it and call `idr_init`, or see `DEFINE_IDR`. */
export const idr = kernelStruct("struct idr", 24, {
  $state: hidden<SparseArray>(),
  idr_base: uint,
  idr_next: uint,
});
export type idr = Ptr<typeof idr>;

function pointersOf(pointer: idr): SparseArray {
  const self = requireStruct(idr, pointer);
  self.$state ??= new SparseArray(self, "IDR", "idr_remove() or idr_destroy");
  return self.$state;
}

/** Counts as a write to the IDR, so that two changes with no lock between them are a data race. */
function changing(pointers: idr): SparseArray {
  const slots = pointersOf(pointers);
  pointers.$check(pointers.$offset, 8, true);
  return slots;
}

/** Declares an empty IDR: `const sessions = DEFINE_IDR()`. */
export function DEFINE_IDR(_name?: string): idr {
  return staticVariable(idr);
}

/** Makes an empty IDR that hands out no number below `base`. */
export function idr_init_base(pointers: idr, base: number): void {
  idr.store(requireStruct(idr, pointers), pointers.$offset, { idr_base: base });
}

/** Makes an empty IDR. */
export function idr_init(pointers: idr): void {
  idr_init_base(pointers, 0);
}

const lastBefore = (end: number) => (end > 0 ? end - 1 : INT_MAX);

/**
 * Keeps a pointer under the lowest free number from `start` up to, but not including, `end` (0 is no
 * limit). Returns the number, -ENOSPC, -ENOMEM or -EINVAL. May sleep, depending on the flags.
 */
export function idr_alloc(
  pointers: idr,
  entry: unknown,
  start: number,
  end: number,
  flags: gfp_t,
): number {
  start = intArgument(start);
  if (start < 0) return -EINVAL;
  return allocate(
    changing(pointers),
    Math.max(start, pointers.idr_base),
    lastBefore(intArgument(end)),
    entry,
    flags,
  );
}

/**
 * `idr_alloc`, which starts after the last number that it gave, so that none is reused soon. May
 * sleep, depending on the flags.
 */
export function idr_alloc_cyclic(
  pointers: idr,
  entry: unknown,
  start: number,
  end: number,
  flags: gfp_t,
): number {
  start = intArgument(start);
  end = intArgument(end);
  const next = pointersOf(pointers).nextFree(Math.max(start, pointers.idr_next));
  const id = idr_alloc(pointers, entry, next > lastBefore(end) ? start : next, end, flags);
  if (id >= 0) pointers.idr_next = id + 1;
  return id;
}

/** The pointer under a number, or null. It needs no lock, but keeps nothing alive. */
export function idr_find(pointers: idr, id: number): VoidPointer {
  acquire(pointersOf(pointers));
  return pointersOf(pointers).slot(Number(id))?.value ?? null;
}

/** Changes the pointer under a number. Returns the old one, or `ERR_PTR(-ENOENT)`. */
export function idr_replace(pointers: idr, entry: unknown, id: number): VoidPointer {
  const slots = changing(pointers);
  const slot = slots.slot(Number(id));
  if (!slot) return ERR_PTR(-ENOENT);
  const old = slot.value;
  slot.value = entry ?? null;
  release(slots);
  return old;
}

/** Gives a number back, and returns the pointer that was under it, or null. */
export function idr_remove(pointers: idr, id: number): VoidPointer {
  return changing(pointers).delete(Number(id))?.value ?? null;
}

/** Whether no number is in use. */
export function idr_is_empty(pointers: idr): boolean {
  return pointersOf(pointers).empty;
}

/** Gives every number back. What the pointers lead to is the caller's to free. */
export function idr_destroy(pointers: idr): void {
  changing(pointers).clear();
}

/** Each number and pointer, in order: `for (const [id, entry] of idr_for_each_entry(idr))`. It may remove. */
export function idr_for_each_entry(pointers: idr): Iterable<Indexed> {
  return entriesIn(() => pointersOf(pointers));
}

/** The first pointer from `id.value` on, or null. It moves `id` there. */
export function idr_get_next(pointers: idr, id: ValuePointer<number>): VoidPointer {
  return firstOf(
    entriesIn(() => pointersOf(pointers), Number(resultPointer(id).$get(0))),
    id,
  );
}

/**
 * Calls `visit` for each number and pointer until it returns other than 0, and returns that. Never
 * sleeps, unless its callback does.
 */
export const idr_for_each = exportSymbol(function* <Data>(
  pointers: idr,
  visit: (id: number, entry: VoidPointer, data: Data) => number,
  data: Data,
): Blocking<number> {
  for (const [id, entry] of idr_for_each_entry(pointers)) {
    const result = yield* call(visit, id, entry, data);
    if (result) return result;
  }
  return 0;
});

/** Sets memory aside for an `idr_alloc` under a spinlock, and turns preemption off. May sleep. */
export function idr_preload(flags: gfp_t): void {
  might_alloc(flags);
  preempt_disable();
}

/** Ends what `idr_preload` began. */
export const idr_preload_end = preempt_enable;
