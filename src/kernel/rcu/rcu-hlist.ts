// Hlists and hash tables that readers walk under RCU: see rculist.ts.
import { marked } from "../data/accesses.ts";
import { cast, type MemberName, requireStruct } from "../data/cast.ts";
import type { Fields, StructType } from "../data/struct.ts";
import {
  hash_add,
  type hash_for_each,
  overAllBuckets,
  overOneBucket,
} from "../lib/lists/hashtable.ts";
import {
  hlist_add_before,
  hlist_add_behind,
  hlist_add_head,
  hlist_for_each,
  hlist_head,
  type hlist_node,
  hlist_unhashed,
  unhash,
} from "../lib/lists/hlist.ts";
import { LIST_POISON2, poison } from "../lib/lists/list-links.ts";
import { walk } from "../lib/lists/walk.ts";
import { type Entry, entriesOf } from "../objects/embedded.ts";
import { requireReadSection } from "./rcu.ts";

/** Publishes `entry`, whose fields must be set already, at the front. */
export const hlist_add_head_rcu = hlist_add_head;
/** Publishes `entry` before `next`. */
export const hlist_add_before_rcu = hlist_add_before;
/** Publishes `entry` after `previous`. */
export const hlist_add_behind_rcu = hlist_add_behind;
/** Publishes a node in its key's bucket. */
export const hash_add_rcu = hash_add;

/** Publishes `entry` at the back, after walking the whole hlist. */
export function hlist_add_tail_rcu(entry: hlist_node, head: hlist_head): void {
  const last = [...hlist_for_each(head)].at(-1);
  if (last) hlist_add_behind(entry, last);
  else hlist_add_head(entry, head);
}

/** Takes `entry` off its hlist. Readers may still have it, so free it only after a grace period. */
export function hlist_del_rcu(entry: hlist_node): void {
  if (unhash(entry)) entry.pprev = poison(LIST_POISON2);
}

/** As `hlist_del_rcu`, if it is on an hlist, and marks it as being on none. */
export function hlist_del_init_rcu(entry: hlist_node): void {
  if (!hlist_unhashed(entry) && unhash(entry)) entry.pprev = null;
}

/** Takes a node out of its table. Free it only after a grace period. */
export const hash_del_rcu = hlist_del_init_rcu;

/** Puts `entry` in the place of `old`: a reader sees one or the other. Free `old` as if deleted. */
export function hlist_replace_rcu(old: hlist_node, entry: hlist_node): void {
  const { pprev } = old;
  if (!unhash(old) || !pprev) return;
  // A node's forward pointer is at its start, as a head's is.
  hlist_add_head(entry, cast(hlist_head, pprev));
  old.pprev = poison(LIST_POISON2);
}

/** Each entry, in a read section. An updater passes `lockdep_is_held(lock)` as the `condition`. */
export function hlist_for_each_entry_rcu<F extends Fields>(
  head: hlist_head,
  type: StructType<F>,
  member: MemberName<F>,
  condition?: unknown,
): Iterable<Entry<F>> {
  requireReadSection(condition);
  const first = marked(() => requireStruct(hlist_head, head).first);
  return entriesOf(
    walk(first, null, (node) => marked(() => node.next), false),
    type,
    member,
  );
}

/** `hash_for_each`, in a read section. */
export const hash_for_each_rcu: typeof hash_for_each = overAllBuckets(hlist_for_each_entry_rcu);
/** `hash_for_each_possible`, in a read section. */
export const hash_for_each_possible_rcu = overOneBucket(hlist_for_each_entry_rcu);
