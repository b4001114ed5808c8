// The shape of a red-black tree. No red node has a red child, and every path down passes the same
// number of black ones, so no path is more than twice as long as another.
import { here, oops } from "../../core/report.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { type CType, type Pointer, type Ptr, samePointer } from "../../data/pointer.ts";
import { ptr, type Reference } from "../../data/reference.ts";
import type { StructType } from "../../data/struct.ts";
import { RBTREE_CORRUPTION } from "./findings.ts";

/** Linux packs both into one word, with the colour in the pointer's lowest bit. */
interface ParentAndColor {
  readonly parent: rb_node | null;
  readonly black: boolean;
}

export interface rb_node extends Pointer {
  readonly [index: number]: rb_node;
  __rb_parent_color: ParentAndColor | null;
  rb_right: rb_node | null;
  rb_left: rb_node | null;
}

export const childLink = ptr((): CType => rb_node) as Reference<rb_node | null>;

/** The node that puts a struct in a red-black tree. */
export const rb_node: StructType<{
  __rb_parent_color: Reference<ParentAndColor | null>;
  rb_right: typeof childLink;
  rb_left: typeof childLink;
}> = kernelStruct("struct rb_node", 24, {
  __rb_parent_color: ptr<ParentAndColor | null>(),
  rb_right: childLink,
  rb_left: childLink,
});

/** The root of a red-black tree. All zeros is an empty one. */
export const rb_root = kernelStruct("struct rb_root", 8, { rb_node: childLink });
export type rb_root = Ptr<typeof rb_root>;

export type Side = "rb_left" | "rb_right";

export function opposite(side: Side): Side {
  return side === "rb_left" ? "rb_right" : "rb_left";
}

export function parentOf(node: rb_node): rb_node | null {
  return node.__rb_parent_color?.parent ?? null;
}

/** A missing child counts as black. */
function isBlack(node: rb_node | null): boolean {
  return node === null || node.__rb_parent_color?.black === true;
}

function paint(node: rb_node, black: boolean): void {
  node.__rb_parent_color = { parent: parentOf(node), black };
}

function setParent(node: rb_node | null, parent: rb_node | null): void {
  if (node) node.__rb_parent_color = { parent, black: isBlack(node) };
}

function setChild(parent: rb_node, side: Side, child: rb_node | null): void {
  parent[side] = child;
  setParent(child, parent);
}

export function sideOf(child: rb_node | null, parent: rb_node): Side {
  return samePointer(parent.rb_left, child) ? "rb_left" : "rb_right";
}

/** No balanced tree that fits in memory is this deep. */
const MAX_DEPTH = 128;

/** The last node on a way up or down, which `step` ends by giving null. */
export function follow(from: rb_node, step: (node: rb_node) => rb_node | null): rb_node {
  let node = from;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const next = step(node);
    if (!next) return node;
    node = next;
  }
  oops(RBTREE_CORRUPTION, {
    message:
      "the tree has a path with no end: a node was inserted twice, or rb_insert_color() was left out",
    sites: [here("noticed here")],
  });
}

/** The last node on the way down one side. */
export function outermost(from: rb_node, side: Side): rb_node {
  return follow(from, (node) => node[side]);
}

/** Makes what led to `old` lead to `node`. */
function takePlace(old: rb_node, node: rb_node | null, root: rb_root): void {
  const parent = parentOf(old);
  if (parent) parent[sideOf(old, parent)] = node;
  else root.rb_node = node;
  setParent(node, parent);
}

/** Puts `node` exactly where `old` is, with its children and its colour. */
export function substitute(old: rb_node, node: rb_node, root: rb_root): void {
  node.__rb_parent_color = old.__rb_parent_color;
  takePlace(old, node, root);
  setChild(node, "rb_left", old.rb_left);
  setChild(node, "rb_right", old.rb_right);
}

/** Moves `node` down to one side, and its child on the other side up. */
function rotate(node: rb_node, down: Side, root: rb_root): void {
  const riser = node[opposite(down)] as rb_node;
  takePlace(node, riser, root);
  setChild(node, opposite(down), riser[down]);
  setChild(riser, down, node);
}

/** Mends the tree above a new red leaf. */
export function balanceAfterInsert(leaf: rb_node, root: rb_root): void {
  let node = leaf;
  for (let parent = parentOf(node); parent; parent = parentOf(node)) {
    if (isBlack(parent)) return;
    const grandparent = parentOf(parent);
    if (!grandparent) {
      paint(parent, true);
      return;
    }
    const side = sideOf(parent, grandparent);
    const uncle = grandparent[opposite(side)];
    paint(grandparent, false);
    if (isBlack(uncle)) {
      const inner = sideOf(node, parent) !== side;
      if (inner) rotate(parent, side, root);
      paint(inner ? node : parent, true);
      rotate(grandparent, opposite(side), root);
      return;
    }
    paint(parent, true);
    paint(uncle as rb_node, true);
    node = grandparent;
  }
  paint(node, true);
}

/** Mends the tree when the paths through `start`, a child of `above`, have lost a black node. */
function balanceAfterErase(start: rb_node | null, above: rb_node | null, root: rb_root): void {
  let node = start;
  for (let parent = above; parent && isBlack(node); parent = parentOf(parent)) {
    const near = sideOf(node, parent);
    const far = opposite(near);
    if (!isBlack(parent[far])) {
      paint(parent[far] as rb_node, true);
      paint(parent, false);
      rotate(parent, near, root);
    }
    const sibling = parent[far] as rb_node;
    if (isBlack(sibling.rb_left) && isBlack(sibling.rb_right)) {
      paint(sibling, false);
      node = parent;
      continue;
    }
    if (isBlack(sibling[far])) rotate(sibling, far, root);
    const top = parent[far] as rb_node;
    paint(top, isBlack(parent));
    paint(top[far] as rb_node, true);
    paint(parent, true);
    rotate(parent, near, root);
    return;
  }
  if (node) paint(node, true);
}

/** Takes a node out. One with two children gives its place to the next in order. */
export function erase(node: rb_node, root: rb_root): void {
  const { rb_left: left, rb_right: right } = node;
  const leaving = left && right ? outermost(right, "rb_left") : node;
  const orphan = leaving.rb_left ?? leaving.rb_right;
  const wasBlack = isBlack(leaving);
  const parent = parentOf(leaving);
  takePlace(leaving, orphan, root);
  if (leaving !== node) substitute(node, leaving, root);
  if (wasBlack) balanceAfterErase(orphan, samePointer(parent, node) ? leaving : parent, root);
}
