// Circular, doubly linked lists. None of this locks: the caller does.
import { marked } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { samePointer } from "../../data/pointer.ts";
import { initializer, staticVariable } from "../../data/variable.ts";
import {
  LIST_POISON1,
  LIST_POISON2,
  linkBetween,
  list_head,
  poison,
  unlink,
} from "./list-links.ts";
import { walk } from "./walk.ts";

function node(pointer: list_head): list_head {
  return requireStruct(list_head, pointer);
}

/** Makes an empty list, or marks an entry as being on none. */
export function INIT_LIST_HEAD(head: list_head): void {
  const self = node(head);
  self.next = self;
  self.prev = self;
}

/** Declares an empty list: `const queue = LIST_HEAD()`. */
export function LIST_HEAD(_name?: string): list_head {
  const head = staticVariable(list_head);
  INIT_LIST_HEAD(head);
  return head;
}

/** An empty list, as the initial value of a field: `variable(queue, { items: LIST_HEAD_INIT() })`. */
export function LIST_HEAD_INIT(_name?: unknown): list_head {
  return initializer(list_head, INIT_LIST_HEAD);
}

/** Adds `entry` after `head`: at the front, as on a stack. */
export function list_add(entry: list_head, head: list_head): void {
  linkBetween(node(entry), node(head), node(head).next);
}

/** Adds `entry` before `head`: at the back, as in a queue. */
export function list_add_tail(entry: list_head, head: list_head): void {
  linkBetween(node(entry), node(head).prev, node(head));
}

/** Takes `entry` off its list and poisons its links, so that following them is a finding. */
export function list_del(entry: list_head): void {
  const self = node(entry);
  if (!unlink(self)) return;
  self.next = poison(LIST_POISON1);
  self.prev = poison(LIST_POISON2);
}

/** Takes `entry` off its list and leaves it empty, so that deleting it again does no harm. */
export function list_del_init(entry: list_head): void {
  unlink(node(entry));
  INIT_LIST_HEAD(entry);
}

/** Puts `entry` in the place of `old`, whose links stay as they were. */
export function list_replace(old: list_head, entry: list_head): void {
  const self = node(entry);
  self.next = node(old).next;
  self.next.prev = self;
  self.prev = node(old).prev;
  self.prev.next = self;
}

/** Puts `entry` in the place of `old`, and leaves `old` empty. */
export function list_replace_init(old: list_head, entry: list_head): void {
  list_replace(old, entry);
  INIT_LIST_HEAD(old);
}

/** Makes two entries change places. */
export function list_swap(a: list_head, b: list_head): void {
  const before = node(b).prev;
  list_del(b);
  list_replace(a, b);
  list_add(a, samePointer(before, a) ? b : before);
}

/** Takes `entry` off its list, and adds it at the front of `head`. */
export function list_move(entry: list_head, head: list_head): void {
  if (unlink(node(entry))) list_add(entry, head);
}

/** Takes `entry` off its list, and adds it at the back of `head`. */
export function list_move_tail(entry: list_head, head: list_head): void {
  if (unlink(node(entry))) list_add_tail(entry, head);
}

/** Whether `entry` is the first on the list. */
export function list_is_first(entry: list_head, head: list_head): boolean {
  return samePointer(node(entry).prev, head);
}

/** Whether `entry` is the last on the list. */
export function list_is_last(entry: list_head, head: list_head): boolean {
  return samePointer(node(entry).next, head);
}

/** Whether `entry` is the list's head, and so no entry. */
export function list_is_head(entry: list_head, head: list_head): boolean {
  return samePointer(entry, head);
}

/** Whether the list has no entries. It may be asked without the lock, as a hint. */
export function list_empty(head: list_head): boolean {
  return marked(() => samePointer(node(head).next, head));
}

/** Whether the list is empty, and nobody is half way through changing it. */
export function list_empty_careful(head: list_head): boolean {
  return list_empty(head) && marked(() => samePointer(node(head).prev, head));
}

/** Whether the list has exactly one entry. */
export function list_is_singular(head: list_head): boolean {
  return !list_empty(head) && samePointer(node(head).next, node(head).prev);
}

/** Moves the first entry to the back. */
export function list_rotate_left(head: list_head): void {
  if (!list_empty(head)) list_move_tail(node(head).next, head);
}

/** Turns the list until `entry` is its first. */
export function list_rotate_to_front(entry: list_head, head: list_head): void {
  list_move_tail(head, entry);
}

/** Puts the run from `first` to `last` between two neighbours. */
function insertRun(first: list_head, last: list_head, prev: list_head, next: list_head): void {
  first.prev = prev;
  prev.next = first;
  last.next = next;
  next.prev = last;
}

/** Moves the entries of `head` that come before `entry` to `list`, which loses what it held. */
export function list_cut_before(list: list_head, head: list_head, entry: list_head): void {
  const from = node(head);
  const kept = node(entry);
  if (samePointer(from.next, kept)) {
    INIT_LIST_HEAD(list);
    return;
  }
  insertRun(from.next, kept.prev, node(list), node(list));
  from.next = kept;
  kept.prev = from;
}

/** Moves the entries of `head` up to and including `entry` to `list`, which loses what it held. */
export function list_cut_position(list: list_head, head: list_head, entry: list_head): void {
  if (!list_empty(head)) list_cut_before(list, head, node(entry).next);
}

/** Adds all of `list` at the front of `head`. `list` must be set up again before it is used. */
export function list_splice(list: list_head, head: list_head): void {
  if (!list_empty(list)) insertRun(node(list).next, node(list).prev, node(head), node(head).next);
}

/** Adds all of `list` at the back of `head`. `list` must be set up again before it is used. */
export function list_splice_tail(list: list_head, head: list_head): void {
  if (!list_empty(list)) list_splice(list, node(head).prev);
}

/** Moves all of `list` to the front of `head`, and leaves `list` empty. */
export function list_splice_init(list: list_head, head: list_head): void {
  if (list_empty(list)) return;
  list_splice(list, head);
  INIT_LIST_HEAD(list);
}

/** Moves all of `list` to the back of `head`, and leaves `list` empty. */
export function list_splice_tail_init(list: list_head, head: list_head): void {
  if (!list_empty(list)) list_splice_init(list, node(head).prev);
}

function nodes(direction: "next" | "prev", safe: boolean) {
  return (head: list_head): Iterable<list_head> =>
    walk(node(head)[direction], head, (at) => at[direction], safe);
}

/** Each node, from the front: `for (const pos of list_for_each(head))`. See `list_entry`. */
export const list_for_each = nodes("next", false);
/** Each node, from the back. */
export const list_for_each_prev = nodes("prev", false);
/** Each node, from the front. The loop may delete and free the current one. */
export const list_for_each_safe = nodes("next", true);
/** Each node, from the back. The loop may delete and free the current one. */
export const list_for_each_prev_safe = nodes("prev", true);

/** How many entries the list has. It walks them all. */
export function list_count_nodes(head: list_head): number {
  let count = 0;
  for (const _ of list_for_each(head)) count++;
  return count;
}
