// Lists, seen as the structs that are on them.

import { marked } from "../../data/accesses.ts";
import { Block } from "../../data/block.ts";
import { container_of, type MemberName, requirePointer, requireStruct } from "../../data/cast.ts";
import type { ObjectStruct } from "../../data/kernel-struct.ts";
import { type Pointer, pointerTo, samePointer } from "../../data/pointer.ts";
import type { Fields, StructType } from "../../data/struct.ts";
import { type Entry, entriesOf, nodeIn, overEntries } from "../../objects/embedded.ts";
import {
  list_empty,
  list_for_each,
  list_for_each_prev,
  list_for_each_prev_safe,
  list_for_each_safe,
} from "./list.ts";
import { list_head } from "./list-links.ts";
import { walk } from "./walk.ts";

type Direction = "next" | "prev";

/** The struct that a list node is embedded in: `list_entry(pos, item, "node")`. */
export const list_entry = container_of;

function endEntry(direction: Direction) {
  return <F extends Fields>(
    head: list_head,
    type: StructType<F>,
    member: MemberName<F>,
  ): Entry<F> => {
    const node = requireStruct(list_head, head)[direction];
    if (!samePointer(node, head)) return container_of(node, type, member);
    // C gives an address near the head, which may be compared but is no entry.
    const nowhere = new Block("wild", head.$block.address + head.$offset, 0);
    nowhere.name = `the ${direction === "next" ? "first" : "last"} entry of an empty list`;
    return container_of(pointerTo(list_head, nowhere), type, member);
  };
}

/** The first entry. The list must not be empty: see `list_first_entry_or_null`. */
export const list_first_entry = endEntry("next");
/** The last entry. The list must not be empty. */
export const list_last_entry = endEntry("prev");

/** The first entry, or null if the list is empty. */
export function list_first_entry_or_null<F extends Fields>(
  head: list_head,
  type: StructType<F>,
  member: MemberName<F>,
): Entry<F> | null {
  return list_empty(head) ? null : marked(() => list_first_entry(head, type, member));
}

/** A member's name, with or without the struct's type before it. */
type MemberArguments = [member: string] | [type: StructType<never> | object, member: string];

function typeOf(entry: Pointer): StructType {
  return requirePointer(entry).$element as StructType;
}

function neighbour(direction: Direction) {
  return <Struct extends Pointer>(entry: Struct, ...args: MemberArguments): Struct => {
    const member = args.at(-1) as string;
    return container_of(
      nodeIn(entry, member, list_head)[direction],
      typeOf(entry),
      member,
    ) as never;
  };
}

/** The entry after this one: `list_next_entry(item, "node")`. After the last comes the head. */
export const list_next_entry = neighbour("next");
/** The entry before this one. Before the first comes the head. */
export const list_prev_entry = neighbour("prev");

function circularNeighbour(direction: Direction) {
  return <Struct extends Pointer>(entry: Struct, head: list_head, member: string): Struct => {
    const node = nodeIn(entry, member, list_head)[direction];
    return container_of(
      samePointer(node, head) ? node[direction] : node,
      typeOf(entry),
      member,
    ) as never;
  };
}

/** The entry after this one; after the last, the first. */
export const list_next_entry_circular = circularNeighbour("next");
/** The entry before this one; before the first, the last. */
export const list_prev_entry_circular = circularNeighbour("prev");

/** Whether stepping from entry to entry has come round to the head. */
export function list_entry_is_head(entry: Pointer, head: list_head, member: string): boolean {
  return samePointer(nodeIn(entry, member, list_head), head);
}

/**
 * Each entry, from the front: `for (const item of list_for_each_entry(head, type, "node"))`. The
 * loop must not go on after deleting the current one: see `list_for_each_entry_safe`.
 */
export const list_for_each_entry = overEntries(list_for_each) as EachEntry;
/** Each entry, from the back. */
export const list_for_each_entry_reverse = overEntries(list_for_each_prev);
/** Each entry, from the front. The loop may delete and free the current one, but not the next. */
export const list_for_each_entry_safe = overEntries(list_for_each_safe);
/** Each entry, from the back. The loop may delete and free the current one. */
export const list_for_each_entry_safe_reverse = overEntries(list_for_each_prev_safe);

function entriesFrom(direction: Direction, safe: boolean, start: "at" | "after") {
  return <Struct extends Pointer>(
    entry: Struct,
    head: list_head,
    ...args: MemberArguments
  ): Iterable<Struct> => {
    const member = args.at(-1) as string;
    const own = nodeIn(entry, member, list_head);
    const first = start === "at" ? own : own[direction];
    const nodes = walk<list_head>(first, head, (node) => node[direction], safe);
    return entriesOf(nodes, typeOf(entry), member) as never;
  };
}

/** Each entry after `entry`: `list_for_each_entry_continue(entry, head, "node")`. */
export const list_for_each_entry_continue = entriesFrom("next", false, "after");
/** Each entry before `entry`, towards the front. */
export const list_for_each_entry_continue_reverse = entriesFrom("prev", false, "after");
/** `entry` and each one after it. */
export const list_for_each_entry_from = entriesFrom("next", false, "at");
/** `entry` and each one before it, towards the front. */
export const list_for_each_entry_from_reverse = entriesFrom("prev", false, "at");
/** Each entry after `entry`. The loop may delete and free the current one. */
export const list_for_each_entry_safe_continue = entriesFrom("next", true, "after");
/** `entry` and each one after it. The loop may delete and free the current one. */
export const list_for_each_entry_safe_from = entriesFrom("next", true, "at");

interface EachEntry {
  <F extends Fields>(
    head: list_head,
    type: StructType<F>,
    member: MemberName<F>,
  ): Iterable<Entry<F>>;
  /** A list of the kernel's own objects, as a task's `children` is. */
  <Value>(
    head: list_head,
    type: ObjectStruct<Value>,
    member: keyof Value & string,
  ): Iterable<Value>;
}
