// Lists that readers walk with no lock while an updater changes them. Updaters still need a lock
// against each other. A deleted entry keeps its `next`, since a reader may be standing on it.
import { marked } from "../data/accesses.ts";
import { container_of, type MemberName, requireStruct } from "../data/cast.ts";
import { type Pointer, samePointer } from "../data/pointer.ts";
import type { Fields, StructType } from "../data/struct.ts";
import { list_add, list_add_tail, list_replace } from "../lib/lists/list.ts";
import { LIST_POISON2, list_head, poison, unlink } from "../lib/lists/list-links.ts";
import { walk } from "../lib/lists/walk.ts";
import { type Entry, entriesOf, nodeIn } from "../objects/embedded.ts";
import { protectedByRcu, requireReadSection } from "./rcu.ts";

function after(node: list_head): list_head {
  return protectedByRcu(marked(() => requireStruct(list_head, node).next));
}

/** Publishes `entry`, whose fields must be set already, at the front of the list. */
export function list_add_rcu(entry: list_head, head: list_head): void {
  list_add(entry, head);
}

/** Publishes `entry`, whose fields must be set already, at the back of the list. */
export function list_add_tail_rcu(entry: list_head, head: list_head): void {
  list_add_tail(entry, head);
}

/** Takes `entry` off its list. Readers may still have it, so free it only after a grace period. */
export function list_del_rcu(entry: list_head): void {
  const node = requireStruct(list_head, entry);
  if (unlink(node)) node.prev = poison(LIST_POISON2);
}

/** Puts `entry` in the place of `old`: a reader sees one or the other. Free `old` as if deleted. */
export function list_replace_rcu(old: list_head, entry: list_head): void {
  list_replace(old, entry);
  old.prev = poison(LIST_POISON2);
}

/**
 * Each entry, in a read section: `for (const item of list_for_each_entry_rcu(head, type, "node"))`.
 * An updater may use it too, passing `lockdep_is_held(lock)` as the `condition`.
 */
export function list_for_each_entry_rcu<F extends Fields>(
  head: list_head,
  type: StructType<F>,
  member: MemberName<F>,
  condition?: unknown,
): Iterable<Entry<F>> {
  requireReadSection(condition);
  return entriesOf(walk(after(head), head, after, false), type, member);
}

/** Each entry after `entry`, in a read section. */
export function list_for_each_entry_continue_rcu<Struct extends Pointer>(
  entry: Struct,
  head: list_head,
  member: keyof Struct & string,
): Iterable<Struct> {
  const nodes = walk(after(nodeIn(entry, member, list_head)), head, after, false);
  return entriesOf(nodes, entry.$element as StructType, member) as never;
}

/** The entry after the node `node`, or null at the end of the list. */
export function list_next_or_null_rcu<F extends Fields>(
  head: list_head,
  node: list_head,
  type: StructType<F>,
  member: MemberName<F>,
): Entry<F> | null {
  const next = after(node);
  return samePointer(next, head) ? null : container_of(next, type, member);
}

/** The first entry, or null. Unlike a test of `list_empty` and then a look, it reads the head once. */
export function list_first_or_null_rcu<F extends Fields>(
  head: list_head,
  type: StructType<F>,
  member: MemberName<F>,
): Entry<F> | null {
  return list_next_or_null_rcu(head, head, type, member);
}
