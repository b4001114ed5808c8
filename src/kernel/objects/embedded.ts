// The kernel's containers hold nodes that are embedded in a module's structs. This goes from one
// to the other.
import { badArgument } from "../core/exceptions.ts";
import { container_of, type MemberName, offsetof, requirePointer } from "../data/cast.ts";
import { objectAt } from "../data/mirror.ts";
import { type CType, type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import type { Fields, StructType } from "../data/struct.ts";

export type Entry<F extends Fields> = Ptr<StructType<F>>;

/** `&entry->member`, where the member is a node of `nodeType`. */
export function nodeIn<Type extends CType>(
  entry: Pointer,
  member: string,
  nodeType: Type,
): Ptr<Type> {
  const { $element, $block, $offset } = requirePointer(entry);
  return pointerTo(nodeType, $block, $offset + offsetof($element as StructType, member));
}

/** `container_of`, which passes null through. */
export function entryOrNull<F extends Fields>(
  node: Pointer | null,
  type: StructType<F>,
  member: MemberName<F>,
): Entry<F> | null {
  return node ? container_of(node, type, member) : null;
}

/** The struct around each of the nodes. */
export function* entriesOf<F extends Fields>(
  nodes: Iterable<Pointer>,
  type: StructType<F>,
  member: MemberName<F>,
): Generator<Entry<F>, void, void> {
  if (typeof member !== "string")
    badArgument("it takes the struct's type, then the member's name as a string");
  const offset = offsetof(type, member);
  for (const { $block, $offset } of nodes) {
    const entry = pointerTo(type, $block, $offset - offset);
    yield $block.mirror ? (objectAt(entry) as Entry<F>) : entry;
  }
}

/** Makes a loop over entries from one over their nodes. */
export function overEntries<Start>(nodes: (start: Start) => Iterable<Pointer>) {
  return <F extends Fields>(
    start: Start,
    type: StructType<F>,
    member: MemberName<F>,
  ): Iterable<Entry<F>> => entriesOf(nodes(start), type, member);
}
