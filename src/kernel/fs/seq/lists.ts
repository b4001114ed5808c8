// A `start` and a `next` for records that are kept in a list.

import type { VoidPointer } from "../../core/void-pointer.ts";
import { marked } from "../../data/accesses.ts";
import { requireStruct } from "../../data/cast.ts";
import { type Pointer, samePointer } from "../../data/pointer.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import { hlist_head, hlist_node } from "../../lib/lists/hlist.ts";
import { list_head } from "../../lib/lists/list-links.ts";
import { requireLive } from "../../lib/lists/walk.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { SEQ_START_TOKEN } from "./open.ts";

/** The three ways to walk one sort of list. `header` is the record that stands before the first. */
function walkers<Head, Link extends Pointer>(
  header: (head: Head) => VoidPointer,
  after: (record: VoidPointer, head: Head) => Link | null,
) {
  function step(record: unknown, head: Head): Link | null {
    const link = after(record, head);
    requireLive(link);
    return link;
  }
  function start(head: Head, pos: number): Link | null {
    let link = step(header(head), head);
    for (let left = requireInteger(pos, "the position"); link && left !== 0; left--) {
      link = step(link, head);
    }
    return link;
  }
  return {
    start,
    startHead: (head: Head, pos: number): Link | null =>
      requireInteger(pos, "the position") === 0 ? header(head) : start(head, Number(pos) - 1),
    next(v: Link, head: Head, ppos: ValuePointer<number>): Link | null {
      ppos.value++;
      return step(v, head);
    },
  };
}

function afterLink(link: list_head, head: list_head): list_head | null {
  const { next } = requireStruct(list_head, link);
  return samePointer(next, head) ? null : next;
}

function afterNode(node: hlist_node, head: hlist_head): hlist_node | null {
  if (samePointer(node, SEQ_START_TOKEN)) return requireStruct(hlist_head, head).first;
  return requireStruct(hlist_node, node).next;
}

const list = walkers((head: list_head) => head, afterLink);
const hlist = walkers<hlist_head, hlist_node>(() => SEQ_START_TOKEN, afterNode);
const rcuList = walkers(
  (head: list_head) => head,
  (link, head) => marked(() => afterLink(link, head)),
);
const rcuHlist = walkers<hlist_head, hlist_node>(
  () => SEQ_START_TOKEN,
  (node, head) => marked(() => afterNode(node, head)),
);

/** The link at position `pos` of a list, or null. Pass `pos.value`; `list_entry` gives the record. */
export const seq_list_start = list.start;
/** As `seq_list_start`, with the head itself at position 0, to stand for a header line. */
export const seq_list_start_head = list.startHead;
/** Advances the position, and gives the link after `v`, or null at the end of the list. */
export const seq_list_next = list.next;
/** The node at position `pos` of an hlist, or null. Pass `pos.value`. */
export const seq_hlist_start = hlist.start;
/** As `seq_hlist_start`, with SEQ_START_TOKEN at position 0. */
export const seq_hlist_start_head = hlist.startHead;
/** Advances the position, and gives the node after `v`, or null at the end of the hlist. */
export const seq_hlist_next = hlist.next;
/** `seq_list_start`, under `rcu_read_lock`. */
export const seq_list_start_rcu = rcuList.start;
/** `seq_list_start_head`, under `rcu_read_lock`. */
export const seq_list_start_head_rcu = rcuList.startHead;
/** `seq_list_next`, under `rcu_read_lock`. */
export const seq_list_next_rcu = rcuList.next;
/** `seq_hlist_start`, under `rcu_read_lock`. */
export const seq_hlist_start_rcu = rcuHlist.start;
/** `seq_hlist_start_head`, under `rcu_read_lock`. */
export const seq_hlist_start_head_rcu = rcuHlist.startHead;
/** `seq_hlist_next`, under `rcu_read_lock`. */
export const seq_hlist_next_rcu = rcuHlist.next;
