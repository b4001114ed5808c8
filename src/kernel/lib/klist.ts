// A list with its own lock, whose nodes are counted, so that a walk may sleep between its steps
// while others delete. Linux: lib/klist.c.
import { type Blocking, perKernel } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { marked } from "../data/accesses.ts";
import { container_of, requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { type Ptr, samePointer } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { bool } from "../data/scalar.ts";
import {
  refcount_dec_and_test,
  refcount_inc,
  refcount_inc_not_zero,
  refcount_set,
} from "../locking/atomic/refcount.ts";
import { kref } from "../locking/kref.ts";
import {
  spin_lock_init,
  spin_lock_irqsave,
  spin_unlock_irqrestore,
  spinlock_t,
} from "../locking/spinlock.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { INIT_LIST_HEAD, list_add, list_add_tail, list_del } from "./lists/list.ts";
import { list_head } from "./lists/list-links.ts";

type Hook = ((node: klist_node) => void) | null;

/** The head of a klist. Call `klist_init` before use. */
export const klist = kernelStruct("struct klist", 40, {
  k_lock: spinlock_t,
  k_list: list_head,
  get: ptr<unknown>(),
  put: ptr<unknown>(),
});
export type klist = Ptr<typeof klist>;

/** Embed it in what goes on a klist. */
export const klist_node = kernelStruct("struct klist_node", 32, {
  n_klist: ptr(klist),
  n_node: list_head,
  n_ref: kref,
  $deleted: bool,
});
export type klist_node = Ptr<typeof klist_node>;

/** A walk over a klist. It holds a reference to the node that it has come to. */
export const klist_iter = kernelStruct("struct klist_iter", 16, {
  i_klist: ptr(klist),
  i_cur: ptr(klist_node),
});
export type klist_iter = Ptr<typeof klist_iter>;

const removers = perKernel(() => new WaitQueue());

function* locked<Result>(list: klist, work: () => Result): Blocking<Result> {
  const flags = yield* call(spin_lock_irqsave, list.k_lock);
  const result = work();
  yield* call(spin_unlock_irqrestore, list.k_lock, flags);
  return result;
}

function listOf(node: klist_node): klist {
  return requireStruct(klist_node, node).n_klist ?? badArgument("this node is on no klist");
}

/** Makes an empty klist. `get` is called as a node joins it, and `put` once it has left. Either may be null. */
export function klist_init(list: klist, get: Hook, put: Hook): void {
  const self = requireStruct(klist, list);
  spin_lock_init(self.k_lock);
  INIT_LIST_HEAD(self.k_list);
  self.get = get;
  self.put = put;
}

function* add(
  given: klist_node,
  list: klist,
  link: typeof list_add,
  at: list_head,
): Blocking<void> {
  const node = requireStruct(klist_node, given);
  node.n_klist = list;
  node.$deleted = false;
  refcount_set(node.n_ref.refcount, 1);
  if (list.get) yield* call(list.get as NonNullable<Hook>, node);
  yield* locked(list, () => link(node.n_node, at));
}

/** Adds a node at the front. Never sleeps, unless `get` does. */
export const klist_add_head = exportSymbol((node: klist_node, list: klist) =>
  add(node, requireStruct(klist, list), list_add, list.k_list),
);
/** Adds a node at the end. Never sleeps, unless `get` does. */
export const klist_add_tail = exportSymbol((node: klist_node, list: klist) =>
  add(node, requireStruct(klist, list), list_add_tail, list.k_list),
);
/** Adds a node after another. Never sleeps, unless `get` does. */
export const klist_add_behind = exportSymbol((node: klist_node, other: klist_node) =>
  add(node, listOf(other), list_add, other.n_node),
);
/** Adds a node before another. Never sleeps, unless `get` does. */
export const klist_add_before = exportSymbol((node: klist_node, other: klist_node) =>
  add(node, listOf(other), list_add_tail, other.n_node),
);

/** Drops a reference. The last one takes the node off its list. */
function* drop(node: klist_node, deleting: boolean): Blocking<void> {
  const list = listOf(node);
  const put = list.put as Hook;
  const gone = yield* locked(list, () => {
    if (deleting && node.$deleted) badArgument("this node has been deleted already");
    node.$deleted ||= deleting;
    if (!refcount_dec_and_test(node.n_ref.refcount)) return false;
    list_del(node.n_node);
    marked(() => {
      node.n_klist = null;
    });
    removers().wakeAll();
    return true;
  });
  if (gone && put) yield* call(put, node);
}

/** Hides a node from walks. It leaves the list once no walk stands on it. Never sleeps, unless `put` does. */
export const klist_del = exportSymbol((node: klist_node) => drop(node, true));

/** `klist_del`, which waits until the node has left. May sleep. */
export const klist_remove = exportSymbol(function* (node: klist_node): Blocking<void> {
  might_sleep();
  yield* drop(node, true);
  const reason = { what: "a walk to move off a klist's node" };
  yield* removers().waitUntil(() => !klist_node_attached(node), reason);
});

/** Whether the node is on a klist. */
export function klist_node_attached(node: klist_node): boolean {
  return marked(() => requireStruct(klist_node, node).n_klist !== null);
}

/** Begins a walk that goes on from `node`, or from the head if that is null. End it with `klist_iter_exit`. */
export function klist_iter_init_node(list: klist, walk: klist_iter, node: klist_node | null): void {
  requireStruct(klist_iter, walk).i_klist = list;
  walk.i_cur = node && refcount_inc_not_zero(node.n_ref.refcount) ? node : null;
}

/** Begins a walk at the head. End it with `klist_iter_exit`. */
export function klist_iter_init(list: klist, walk: klist_iter): void {
  klist_iter_init_node(list, walk, null);
}

function* moveTo(walk: klist_iter, node: klist_node | null): Blocking<klist_node | null> {
  const left = requireStruct(klist_iter, walk).i_cur;
  walk.i_cur = node;
  if (left) yield* drop(left, false);
  return node;
}

/** Ends a walk, and drops its reference. Never sleeps, unless `put` does. */
export const klist_iter_exit = exportSymbol(function* (walk: klist_iter): Blocking<void> {
  yield* moveTo(walk, null);
});

function stepping(way: "next" | "prev") {
  return exportSymbol(function* (walk: klist_iter): Blocking<klist_node | null> {
    const list = requireStruct(klist, requireStruct(klist_iter, walk).i_klist);
    const found = yield* locked(list, () => {
      const from = walk.i_cur?.n_node ?? list.k_list;
      for (let link = from[way]; !samePointer(link, list.k_list); link = link[way]) {
        const node = container_of(link, klist_node, "n_node");
        if (node.$deleted) continue;
        refcount_inc(node.n_ref.refcount);
        return node;
      }
      return null;
    });
    return yield* moveTo(walk, found);
  });
}

/** The walk's next node, or null at the end. Never sleeps, unless `put` does. */
export const klist_next = stepping("next");
/** As `klist_next`, backwards. Never sleeps, unless `put` does. */
export const klist_prev = stepping("prev");
