// A stack that needs no lock: any number of tasks may add, and take all at once.

import { marked } from "../../data/accesses.ts";
import { container_of, requireStruct } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { CType, Pointer, Ptr } from "../../data/pointer.ts";
import { ptr, type Reference } from "../../data/reference.ts";
import type { StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { overEntries } from "../../objects/embedded.ts";
import { walk } from "./walk.ts";

export interface llist_node extends Pointer {
  readonly [index: number]: llist_node;
  next: llist_node | null;
}

const link = ptr((): CType => llist_node) as Reference<llist_node | null>;

/** The node that puts a struct on an llist. */
export const llist_node: StructType<{ next: typeof link }> = kernelStruct("struct llist_node", 8, {
  next: link,
});
/** The head of an llist. All zeros is an empty one. */
export const llist_head = kernelStruct("struct llist_head", 8, { first: link });
export type llist_head = Ptr<typeof llist_head>;

/** Atomically replaces the first node, and returns the old one. */
function exchangeFirst(head: llist_head, next: (old: llist_node | null) => llist_node | null) {
  const list = requireStruct(llist_head, head);
  const old = marked(() => list.first);
  const first = next(old);
  marked(() => {
    list.first = first;
  });
  return old;
}

/** Declares an empty llist: `const pending = LLIST_HEAD()`. */
export function LLIST_HEAD(_name?: string): llist_head {
  return staticVariable(llist_head);
}

/** Makes an llist empty. */
export function init_llist_head(head: llist_head): void {
  requireStruct(llist_head, head).first = null;
}

/** Whether the llist has no entries, which may have changed by the time that the caller looks. */
export function llist_empty(head: llist_head): boolean {
  return marked(() => requireStruct(llist_head, head).first === null);
}

/** Atomically adds a chain of nodes at the front. Returns whether the list was empty. */
export function llist_add_batch(first: llist_node, last: llist_node, head: llist_head): boolean {
  const old = exchangeFirst(head, (rest) => {
    requireStruct(llist_node, last).next = rest;
    return requireStruct(llist_node, first);
  });
  return old === null;
}

/** Atomically adds a node at the front, from any context. Returns whether the list was empty. */
export function llist_add(node: llist_node, head: llist_head): boolean {
  return llist_add_batch(node, node, head);
}

/** Atomically takes every node, and returns the newest, or null. See `llist_reverse_order`. */
export function llist_del_all(head: llist_head): llist_node | null {
  return exchangeFirst(head, () => null);
}

/** Takes the newest node, or gives null. Only one task at a time may take nodes. */
export function llist_del_first(head: llist_head): llist_node | null {
  return exchangeFirst(head, (first) => first && marked(() => first.next));
}

/** The node after this one, or null. */
export function llist_next(node: llist_node): llist_node | null {
  return requireStruct(llist_node, node).next;
}

/** The struct that an llist node is embedded in. */
export const llist_entry = container_of;

function nodes(safe: boolean) {
  return (first: llist_node | null): Iterable<llist_node> =>
    walk(first === null ? null : requireStruct(llist_node, first), null, llist_next, safe);
}

/** Each node of a chain that has been taken off its list. */
export const llist_for_each = nodes(false);
/** `llist_for_each`, where the loop may free the current node. */
export const llist_for_each_safe = nodes(true);

/** Each entry of a chain: `llist_for_each_entry(llist_del_all(head), type, "node")`. */
export const llist_for_each_entry = overEntries(llist_for_each);
/** `llist_for_each_entry`, where the loop may free the current entry. */
export const llist_for_each_entry_safe = overEntries(llist_for_each_safe);

/** Reverses a chain, so that the oldest comes first, and returns that. */
export function llist_reverse_order(first: llist_node | null): llist_node | null {
  let reversed: llist_node | null = null;
  for (const node of llist_for_each_safe(first)) {
    node.next = reversed;
    reversed = node;
  }
  return reversed;
}
