// Walking an xarray in the order of its indices, and the marks that a walk can filter by.
import { running } from "../../core/context.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { acquire } from "../../data/accesses.ts";
import { canonical, type Integer } from "../../data/integer.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import { exactSize } from "../../data/sizes.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import type { SparseArray } from "./sparse-array.ts";
import { slotsOf, type xarray } from "./xarray.ts";

/** The first of three marks that each entry can carry. */
export const XA_MARK_0: number = 0;
/** The second mark. */
export const XA_MARK_1: number = 1;
/** The third mark. */
export const XA_MARK_2: number = 2;
/** The filter that lets every entry through. */
export const XA_PRESENT: number = 8;

export type Indexed = [index: number, entry: VoidPointer];

function after(index: number): number {
  return index < Number.MAX_SAFE_INTEGER ? index + 1 : canonical(BigInt(index) + 1n);
}

/** Each step is a fresh lookup, so the loop may store and erase as it likes. */
export function* entriesIn(
  slots: () => SparseArray,
  first = 0,
  last = Infinity,
  filter = XA_PRESENT,
): Generator<Indexed, void, void> {
  const loop = running.site;
  for (let from = first; ; ) {
    running.site = loop;
    const current = slots();
    acquire(current);
    const index = current.nextUsed(from);
    if (index === undefined || index > last) return;
    const { value = null, marks = 0 } = current.slot(index) ?? {};
    if (value !== null && (filter === XA_PRESENT || (marks >> filter) & 1)) yield [index, value];
    from = after(index);
  }
}

/** The first of the entries, or null. Its index is stored through `index`. */
export function firstOf(entries: Iterable<Indexed>, index: ValuePointer<number>): VoidPointer {
  const [found] = entries;
  if (found) index.value = found[0];
  return found?.[1] ?? null;
}

/** Each index and entry from `first` to `last`, both included. */
export function xa_for_each_range(xa: xarray, first: Integer, last: Integer): Iterable<Indexed> {
  return entriesIn(() => slotsOf(xa), exactSize(first), exactSize(last));
}

/** Each index and entry from `first` on. */
export function xa_for_each_start(xa: xarray, first: Integer): Iterable<Indexed> {
  return xa_for_each_range(xa, first, -1);
}

/** Each index and entry, in order: `for (const [index, entry] of xa_for_each(xa))`. It may erase. */
export function xa_for_each(xa: xarray): Iterable<Indexed> {
  return xa_for_each_start(xa, 0);
}

/** Each index and entry that carries the mark. */
export function xa_for_each_marked(xa: xarray, mark: number): Iterable<Indexed> {
  return entriesIn(() => slotsOf(xa), 0, Infinity, mark);
}

function finding(skip: boolean) {
  return (xa: xarray, index: ValuePointer<number>, last: Integer, filter: number): VoidPointer => {
    const first = exactSize(resultPointer(index).$get(0) as Integer);
    return firstOf(
      entriesIn(() => slotsOf(xa), skip ? after(first) : first, exactSize(last), filter),
      index,
    );
  };
}

/** The first entry from `index.value` to `last` that passes the filter, or null. It moves `index` there. */
export const xa_find = finding(false);
/** `xa_find`, which starts after `index.value`. */
export const xa_find_after = finding(true);

/** Whether the entry at an index carries the mark. */
export function xa_get_mark(xa: xarray, index: Integer, mark: number): boolean {
  return (((slotsOf(xa).slot(exactSize(index))?.marks ?? 0) >> mark) & 1) === 1;
}

/** Whether any entry carries the mark. */
export function xa_marked(xa: xarray, mark: number): boolean {
  const [found] = xa_for_each_marked(xa, mark);
  return found !== undefined;
}
