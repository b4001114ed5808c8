// Red-black trees. The tree keeps itself balanced; the order is the caller's, who walks down to
// find a node or the place for one. None of this locks.
import { type Blocking, running } from "../../core/context.ts";
import { here, report } from "../../core/report.ts";
import { call, exportSymbol, liveValue } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { address_of, container_of, type MemberName, requireStruct } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type Ptr, samePointer } from "../../data/pointer.ts";
import type { ValuePointer } from "../../data/scalar.ts";
import type { Fields, StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { type Entry, entriesOf, entryOrNull } from "../../objects/embedded.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { RBTREE_CORRUPTION } from "./findings.ts";
import {
  balanceAfterInsert,
  childLink,
  erase,
  follow,
  opposite,
  outermost,
  parentOf,
  rb_node,
  rb_root,
  type Side,
  sideOf,
  substitute,
} from "./rbtree-balance.ts";
import { walk } from "./walk.ts";

/** A tree's root that also remembers its first node. */
export const rb_root_cached = kernelStruct("struct rb_root_cached", 16, {
  rb_root,
  rb_leftmost: childLink,
});
export type rb_root_cached = Ptr<typeof rb_root_cached>;

/** A new empty tree at each use: `const tree = RB_ROOT`, or `device.tree = RB_ROOT`. */
export const RB_ROOT: rb_root = liveValue(() => staticVariable(rb_root));
/** A new empty `rb_root_cached` at each use. */
export const RB_ROOT_CACHED: rb_root_cached = liveValue(() => staticVariable(rb_root_cached));

const asNode = (node: rb_node): rb_node => requireStruct(rb_node, node);
const asRoot = (root: rb_root): rb_root => requireStruct(rb_root, root);

/** The struct that a tree node is embedded in: `rb_entry(node, item, "node")`. */
export const rb_entry = container_of;
/** `rb_entry`, which gives null for null. */
export const rb_entry_safe = entryOrNull;

/** The node above this one, or null for the top one. */
export function rb_parent(node: rb_node): rb_node | null {
  return parentOf(asNode(node));
}

/** Whether the tree has no nodes. It may be asked without the lock, as a hint. */
export function RB_EMPTY_ROOT(root: rb_root): boolean {
  return marked(() => asRoot(root).rb_node === null);
}

/** Marks a node as being in no tree. `rb_erase` does not. */
export function RB_CLEAR_NODE(node: rb_node): void {
  asNode(node).__rb_parent_color = { parent: asNode(node), black: false };
}

/** Whether `RB_CLEAR_NODE` has marked the node as being in no tree. */
export function RB_EMPTY_NODE(node: rb_node): boolean {
  return samePointer(rb_parent(node), node);
}

function corrupted(message: string): false {
  report(RBTREE_CORRUPTION, { message, sites: [here("noticed here")] });
  return false;
}

function isInTree(node: rb_node, root: rb_root): boolean {
  const top = follow(asNode(node), (child) => {
    const parent = parentOf(child);
    return parent && samePointer(parent[sideOf(child, parent)], child) ? parent : null;
  });
  if (samePointer(asRoot(root).rb_node, top)) return true;
  return corrupted(
    `${running.site?.callee ?? "the call"}() was given a node that is not in this tree`,
  );
}

/** Hangs a node at an empty link, such as `address_of(parent, "rb_left")`. Then call `rb_insert_color`. */
export function rb_link_node(
  node: rb_node,
  parent: rb_node | null,
  link: ValuePointer<rb_node | null>,
): void {
  if (resultPointer(link).$get(0) !== null) {
    corrupted("the link holds a node already, which would be lost with all below it");
    return;
  }
  const leaf = asNode(node);
  leaf.__rb_parent_color = { parent: parent && asNode(parent), black: false };
  leaf.rb_left = null;
  leaf.rb_right = null;
  link.value = leaf;
}

/** Rebalances the tree after `rb_link_node`. */
export function rb_insert_color(node: rb_node, root: rb_root): void {
  if (isInTree(node, root)) balanceAfterInsert(asNode(node), asRoot(root));
}

/** Takes a node out of the tree. It may reshape the rest, but keeps their order. */
export function rb_erase(node: rb_node, root: rb_root): void {
  if (isInTree(node, root)) erase(asNode(node), asRoot(root));
}

/** Puts `node` in the place of `old`, with no rebalancing. It must sort as `old` did. */
export function rb_replace_node(old: rb_node, node: rb_node, root: rb_root): void {
  if (isInTree(old, root)) substitute(asNode(old), asNode(node), asRoot(root));
}

function end(side: Side) {
  return (root: rb_root): rb_node | null => {
    const top = asRoot(root).rb_node;
    return top && outermost(top, side);
  };
}

/** The first node in order, or null. */
export const rb_first = end("rb_left");
/** The last node in order, or null. */
export const rb_last = end("rb_right");

function neighbour(side: Side) {
  return (from: rb_node): rb_node | null => {
    const node = asNode(from);
    if (RB_EMPTY_NODE(node)) return null;
    const child = node[side];
    if (child) return outermost(child, opposite(side));
    const finished = follow(node, (at) =>
      samePointer(parentOf(at)?.[side], at) ? parentOf(at) : null,
    );
    return parentOf(finished);
  };
}

/** The next node in order, or null. */
export const rb_next = neighbour("rb_right");
/** The node before in order, or null. */
export const rb_prev = neighbour("rb_left");

function firstLeaf(from: rb_node): rb_node {
  return follow(from, (node) => node.rb_left ?? node.rb_right);
}

/** The first node when children come before their parent, or null. */
export function rb_first_postorder(root: rb_root): rb_node | null {
  const top = asRoot(root).rb_node;
  return top && firstLeaf(top);
}

/** The next node when children come before their parent, or null. */
export function rb_next_postorder(node: rb_node): rb_node | null {
  const parent = rb_parent(node);
  return parent?.rb_right && samePointer(parent.rb_left, node)
    ? firstLeaf(parent.rb_right)
    : parent;
}

/** Each entry, children first. The loop may free each one, but must not call `rb_erase`. */
export function rbtree_postorder_for_each_entry_safe<F extends Fields>(
  root: rb_root,
  type: StructType<F>,
  member: MemberName<F>,
): Iterable<Entry<F>> {
  return entriesOf(walk(rb_first_postorder(root), null, rb_next_postorder, true), type, member);
}

/** The first node in order, or null, with no walk. */
export function rb_first_cached(root: rb_root_cached): rb_node | null {
  return requireStruct(rb_root_cached, root).rb_leftmost;
}

/** `rb_insert_color`. `leftmost` says whether the way down went only to the left. */
export function rb_insert_color_cached(
  node: rb_node,
  root: rb_root_cached,
  leftmost: boolean,
): void {
  if (leftmost) requireStruct(rb_root_cached, root).rb_leftmost = node;
  rb_insert_color(node, root.rb_root);
}

/** `rb_erase`. Returns the new first node if this one was first, and otherwise null. */
export function rb_erase_cached(node: rb_node, root: rb_root_cached): rb_node | null {
  const wasFirst = samePointer(rb_first_cached(root), node);
  if (wasFirst) root.rb_leftmost = rb_next(node);
  rb_erase(node, root.rb_root);
  return wasFirst ? root.rb_leftmost : null;
}

interface Position {
  readonly parent: rb_node | null;
  /** It holds the node that matched, or null. */
  readonly link: ValuePointer<rb_node | null>;
}

/** Walks down, to the left while `direction` is below zero, until that is zero or the tree ends. */
function* descend(
  root: rb_root,
  direction: (node: rb_node) => Blocking<number>,
): Blocking<Position> {
  let parent: rb_node | null = null;
  let link = address_of(asRoot(root), "rb_node");
  for (let node = link.value; node; node = link.value) {
    const way = yield* direction(node);
    if (way === 0) break;
    parent = node;
    link = address_of(node, way < 0 ? "rb_left" : "rb_right");
  }
  return { parent, link };
}

function insertAt({ parent, link }: Position, node: rb_node, root: rb_root): void {
  rb_link_node(node, parent, link);
  rb_insert_color(node, root);
}

type Less = (a: rb_node, b: rb_node) => boolean;

/** Never zero, so that a node goes after any that equal it. */
function* sideFor(node: rb_node, other: rb_node, less: Less): Blocking<number> {
  return (yield* call(less, node, other)) ? -1 : 1;
}

/** Inserts a node in the order that `less` gives, after any that equal it. Never sleeps. */
export const rb_add = exportSymbol(function* (
  node: rb_node,
  root: rb_root,
  less: Less,
): Blocking<void> {
  const position = yield* descend(root, (other) => sideFor(node, other, less));
  insertAt(position, node, root);
});

/**
 * `rb_add` for a cached root. Returns the node if it is now the first, and otherwise null. Never
 * sleeps.
 */
export const rb_add_cached = exportSymbol(function* (
  node: rb_node,
  root: rb_root_cached,
  less: Less,
): Blocking<rb_node | null> {
  yield* call(rb_add, node, requireStruct(rb_root_cached, root).rb_root, less);
  root.rb_leftmost = rb_first(root.rb_root);
  return samePointer(root.rb_leftmost, node) ? node : null;
});

/**
 * Inserts a node and returns null, unless `compare` finds an equal one, which it returns. Never
 * sleeps.
 */
export const rb_find_add = exportSymbol(function* (
  node: rb_node,
  root: rb_root,
  compare: (a: rb_node, b: rb_node) => number,
): Blocking<rb_node | null> {
  const position = yield* descend(root, (other) => call(compare, node, other));
  const equal = position.link.value;
  if (!equal) insertAt(position, node, root);
  return equal;
});

/** The node for which `compare(key, node)` is 0, or null. Never sleeps. */
export const rb_find = exportSymbol(function* <Key>(
  key: Key,
  root: rb_root,
  compare: (key: Key, node: rb_node) => number,
): Blocking<rb_node | null> {
  return (yield* descend(root, (node) => call(compare, key, node))).link.value;
});
