// A `start` and a `next` for records that are kept in a list.
import { list_head, requireLive } from "../../lib/list-links.ts";
import { requireStruct } from "../../mm/cast.ts";
import { samePointer } from "../../mm/pointer.ts";
import type { ValuePointer } from "../../mm/scalar.ts";
import { requireInteger } from "../../sched/kernel-object.ts";

function following(link: list_head, head: list_head): list_head | null {
  const { next } = requireStruct(list_head, link);
  requireLive(next);
  return samePointer(next, head) ? null : next;
}

/** The link at position `pos` of a list, or null. Pass `pos.value`; `list_entry` gives the record. */
export function seq_list_start(head: list_head, pos: number): list_head | null {
  let link = following(head, head);
  for (let left = requireInteger(pos, "the position"); link && left !== 0; left--) {
    link = following(link, head);
  }
  return link;
}

/** As `seq_list_start`, with the head itself at position 0, to stand for a header line. */
export function seq_list_start_head(head: list_head, pos: number): list_head | null {
  const position = requireInteger(pos, "the position");
  return position === 0 ? head : seq_list_start(head, position - 1);
}

/** Advances the position, and gives the link after `v`, or null at the end of the list. */
export function seq_list_next(
  v: list_head,
  head: list_head,
  ppos: ValuePointer<number>,
): list_head | null {
  ppos.value++;
  return following(v, head);
}
