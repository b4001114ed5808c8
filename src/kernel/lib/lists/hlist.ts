// Lists whose head is a single pointer: half the size, for the buckets of a hash table. A node
// points back at whichever pointer leads to it, so the first needs no special case.

import { marked } from "../../data/accesses.ts";
import { container_of, requireStruct } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type CType, type Pointer, type Ptr, pointerTo, samePointer } from "../../data/pointer.ts";
import { ptr, type Reference } from "../../data/reference.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import type { StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { entryOrNull, overEntries } from "../../objects/embedded.ts";
import {
  corrupted,
  deletedAt,
  isPoison,
  LIST_POISON1,
  LIST_POISON2,
  poison,
} from "./list-links.ts";
import { walk } from "./walk.ts";

type Link = ValuePointer<hlist_node | null>;

export interface hlist_node extends Pointer {
  readonly [index: number]: hlist_node;
  next: hlist_node | null;
  pprev: Link | null;
}

const link = ptr((): CType => hlist_node) as Reference<hlist_node | null>;
const backLink = ptr(link);

/** The node that puts a struct on an hlist, or in a hash table. */
export const hlist_node: StructType<{ next: typeof link; pprev: Reference<Link | null> }> =
  kernelStruct("struct hlist_node", 16, { next: link, pprev: backLink });

/** The head of an hlist. All zeros is an empty one. */
export const hlist_head = kernelStruct("struct hlist_head", 8, { first: link });
export type hlist_head = Ptr<typeof hlist_head>;

function node(pointer: hlist_node): hlist_node {
  return requireStruct(hlist_node, pointer);
}

/** The forward pointer of a head or a node, which both keep at their start. */
function linkOf({ $block, $offset, $start, $end }: Pointer): Link {
  return pointerTo(link, $block, $offset, $start, $end);
}

/** Declares an empty hlist: `const bucket = HLIST_HEAD()`. */
export function HLIST_HEAD(_name?: string): hlist_head {
  return staticVariable(hlist_head);
}

/** Makes an hlist empty. */
export function INIT_HLIST_HEAD(head: hlist_head): void {
  requireStruct(hlist_head, head).first = null;
}

/** Marks a node as being on no list. */
export function INIT_HLIST_NODE(entry: hlist_node): void {
  node(entry).next = null;
  node(entry).pprev = null;
}

/** Whether the node is on no list. After `hlist_del` it still seems to be: see `hlist_del_init`. */
export function hlist_unhashed(entry: hlist_node): boolean {
  return node(entry).pprev === null;
}

/** Whether the hlist has no entries. It may be asked without the lock, as a hint. */
export function hlist_empty(head: hlist_head): boolean {
  return marked(() => requireStruct(hlist_head, head).first === null);
}

function insertAt(at: Link, entry: hlist_node): void {
  const next = at.value;
  if (samePointer(next, entry)) {
    corrupted("hlist_add double add", "the entry is on the list already");
    return;
  }
  entry.next = next;
  entry.pprev = at;
  if (next) next.pprev = linkOf(entry);
  at.value = entry;
}

/** Adds `entry` at the front. */
export function hlist_add_head(entry: hlist_node, head: hlist_head): void {
  insertAt(linkOf(requireStruct(hlist_head, head)), node(entry));
}

/** Adds `entry` before `next`, which is on a list. */
export function hlist_add_before(entry: hlist_node, next: hlist_node): void {
  insertAt(node(next).pprev as Link, node(entry));
}

/** Adds `entry` after `previous`, which is on a list. */
export function hlist_add_behind(entry: hlist_node, previous: hlist_node): void {
  insertAt(linkOf(node(previous)), node(entry));
}

/** Closes the gap, and leaves the entry's own links as they are. False if it is on no list. */
export function unhash(entry: hlist_node): boolean {
  const { next, pprev } = node(entry);
  const headline = "hlist_del corruption";
  if (!pprev) return corrupted(headline, "the entry is on no list");
  if (isPoison(pprev)) return corrupted(headline, "the entry was deleted twice", deletedAt(pprev));
  if (!samePointer(pprev.value, entry))
    return corrupted(
      headline,
      "the entry is not where its links say: it was added twice, copied or overwritten",
    );
  pprev.value = next;
  if (next) next.pprev = pprev;
  return true;
}

/** Takes `entry` off its list and poisons its links, so that following them is a finding. */
export function hlist_del(entry: hlist_node): void {
  if (!unhash(entry)) return;
  node(entry).next = poison(LIST_POISON1);
  node(entry).pprev = poison(LIST_POISON2);
}

/** Takes `entry` off its list, if it is on one, and marks it as being on none. */
export function hlist_del_init(entry: hlist_node): void {
  if (!hlist_unhashed(entry) && unhash(entry)) INIT_HLIST_NODE(entry);
}

/** Moves all of `from` to `to`, which loses what it held. */
export function hlist_move_list(from: hlist_head, to: hlist_head): void {
  const { first } = requireStruct(hlist_head, from);
  requireStruct(hlist_head, to).first = first;
  if (first) first.pprev = linkOf(to);
  INIT_HLIST_HEAD(from);
}

/** The struct that an hlist node is embedded in. */
export const hlist_entry = container_of;
/** `hlist_entry`, which gives null for null. */
export const hlist_entry_safe = entryOrNull;

function nodes(safe: boolean) {
  return (head: hlist_head): Iterable<hlist_node> =>
    walk(requireStruct(hlist_head, head).first, null, (at) => at.next, safe);
}

/** Each node, from the front. */
export const hlist_for_each = nodes(false);
/** Each node, from the front. The loop may delete and free the current one. */
export const hlist_for_each_safe = nodes(true);

/** Each entry: `for (const item of hlist_for_each_entry(head, type, "node"))`. */
export const hlist_for_each_entry = overEntries(hlist_for_each);
/** Each entry. The loop may delete and free the current one. */
export const hlist_for_each_entry_safe = overEntries(hlist_for_each_safe);

/** How many entries the hlist has. It walks them all. */
export function hlist_count_nodes(head: hlist_head): number {
  return [...hlist_for_each(head)].length;
}
