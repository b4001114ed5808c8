// Sorting and searching with a module's own comparison.
import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { requirePointer } from "../../data/cast.ts";
import type { Pointer } from "../../data/pointer.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { bytesAt, swapBytes } from "../string/memory.ts";
import { INIT_LIST_HEAD, list_add_tail, list_for_each } from "./list.ts";
import type { list_head } from "./list-links.ts";

/** Below 0 if `a` comes first, above 0 if `b` does. Each is a pointer to an element. */
type Compare<Extra extends unknown[]> = (a: VoidPointer, b: VoidPointer, ...extra: Extra) => number;
type Swap<Extra extends unknown[]> = (
  a: VoidPointer,
  b: VoidPointer,
  size: number,
  ...extra: Extra
) => void;

/** An element has the array's own type if that is its size, and is otherwise bytes. */
function elementAt(base: Pointer, size: number, index: number): Pointer {
  return requirePointer(base).$element.size === size
    ? base.add(index)
    : bytesAt(base, index * size);
}

/**
 * Bottom-up heapsort, which needs no memory and has no bad case. It is not stable: it makes the
 * comparisons and swaps that Linux makes, so that equal elements end in the same order.
 */
class Heapsort<Extra extends unknown[]> {
  constructor(
    private readonly base: Pointer,
    private readonly size: number,
    private readonly compare: Compare<Extra>,
    private readonly swap: Swap<Extra> | null,
    private readonly extra: Extra,
  ) {}

  *run(count: number): Blocking<void> {
    const { base, size } = this;
    let end = size === 0 ? 0 : sizeArgument(count);
    if (end < 2) return;
    requirePointer(base).$check(base.$offset, end * size, true);
    for (let parent = Math.floor(end / 2) - 1; parent >= 0; parent--) yield* this.sink(parent, end);
    // The second greatest is a child of the greatest, so each round takes two.
    while (end > 3) {
      yield* this.exchange(0, --end);
      const second = (yield* this.order(1, 2)) > 0 ? 1 : 2;
      yield* this.exchange(second, --end);
      yield* this.sink(second, end);
      yield* this.sink(0, end);
    }
    yield* this.exchange(0, --end);
    if (end === 2 && (yield* this.order(0, 1)) > 0) yield* this.exchange(0, 1);
  }

  /** Follows the greater children to a leaf, and climbs back to where the element at `top` fits. */
  private *sink(top: number, end: number): Blocking<void> {
    const ancestors: number[] = [];
    let place = top;
    for (let left = 2 * top + 1; left < end; left = 2 * place + 1) {
      const leftWins = left + 1 === end || (yield* this.order(left, left + 1)) > 0;
      ancestors.push(place);
      place = leftWins ? left : left + 1;
    }
    while (place !== top && (yield* this.order(top, place)) >= 0) place = ancestors.pop() as number;
    for (const ancestor of ancestors.reverse()) yield* this.exchange(ancestor, place);
  }

  private order(a: number, b: number): Blocking<number> {
    return call(this.compare, this.at(a), this.at(b), ...this.extra);
  }

  private *exchange(a: number, b: number): Blocking<void> {
    if (this.swap) yield* call(this.swap, this.at(a), this.at(b), this.size, ...this.extra);
    else swapBytes(this.at(a), this.at(b), this.size);
  }

  private at(index: number): Pointer {
    return elementAt(this.base, this.size, index);
  }
}

/**
 * Sorts `count` elements of `size` bytes in place. Equal ones may change order. `swap` may be null.
 * Never sleeps, unless its callback does.
 */
export const sort = exportSymbol(
  (
    base: Pointer,
    count: number,
    size: number,
    compare: Compare<[]>,
    swap: Swap<[]> | null = null,
  ) => new Heapsort<[]>(base, sizeArgument(size), compare, swap, []).run(count),
);

/** `sort`, which passes `data` on to both callbacks. Never sleeps, unless its callback does. */
export const sort_r = exportSymbol(
  <Data>(
    base: Pointer,
    count: number,
    size: number,
    compare: Compare<[Data]>,
    swap: Swap<[Data]> | null,
    data: Data,
  ) => new Heapsort<[Data]>(base, sizeArgument(size), compare, swap, [data]).run(count),
);

/**
 * The element of a sorted array for which `compare(key, element)` is 0, or null. Never sleeps,
 * unless its callback does.
 */
export const bsearch = exportSymbol(function* (
  key: unknown,
  base: Pointer,
  count: number,
  size: number,
  compare: Compare<[]>,
): Blocking<VoidPointer> {
  for (let low = 0, high = sizeArgument(count); low < high; ) {
    const middle = Math.floor((low + high) / 2);
    const element = elementAt(base, sizeArgument(size), middle);
    const order = yield* call(compare, key, element);
    if (order > 0) low = middle + 1;
    else if (order < 0) high = middle;
    else return element;
  }
  return null;
});

function* mergeSort<Item>(
  items: Item[],
  after: (a: Item, b: Item) => Blocking<number | boolean>,
): Blocking<Item[]> {
  if (items.length < 2) return items;
  const left = yield* mergeSort(items.slice(0, items.length >> 1), after);
  const right = yield* mergeSort(items.slice(items.length >> 1), after);
  const merged: Item[] = [];
  let [i, j] = [0, 0];
  while (i < left.length && j < right.length) {
    const rightFirst = Number(yield* after(left[i] as Item, right[j] as Item)) > 0;
    merged.push((rightFirst ? right[j++] : left[i++]) as Item);
  }
  return merged.concat(left.slice(i), right.slice(j));
}

/**
 * Sorts a list, keeping equal entries in order. `compare` gives above 0, or true, if `a` comes
 * after `b`. Never sleeps, unless its callback does.
 */
export const list_sort = exportSymbol(function* <Data>(
  data: Data,
  head: list_head,
  compare: (data: Data, a: list_head, b: list_head) => number | boolean,
): Blocking<void> {
  const sorted = yield* mergeSort([...list_for_each(head)], (a, b) => call(compare, data, a, b));
  INIT_LIST_HEAD(head);
  for (const node of sorted) list_add_tail(node, head);
});
