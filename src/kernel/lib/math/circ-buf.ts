// Arithmetic for a ring whose size is a power of two. One slot stays free, to tell full from empty.

import { intArgument } from "../../data/integer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
import { int, u8 } from "../../data/scalar.ts";

/** A ring of bytes: the producer writes at `head`, and the consumer reads at `tail`. */
export const circ_buf = kernelStruct("struct circ_buf", 16, { buf: ptr(u8), head: int, tail: int });
export type circ_buf = Ptr<typeof circ_buf>;

/** How many items the ring holds. */
export function CIRC_CNT(head: number, tail: number, size: number): number {
  return (intArgument(head) - intArgument(tail)) & (intArgument(size) - 1);
}

/** How many more items fit: at most `size - 1`. */
export function CIRC_SPACE(head: number, tail: number, size: number): number {
  return CIRC_CNT(tail, intArgument(head) + 1, size);
}

/** How many items can be read before the ring wraps around. */
export function CIRC_CNT_TO_END(head: number, tail: number, size: number): number {
  tail = intArgument(tail);
  size = intArgument(size);
  return Math.min(CIRC_CNT(head, tail, size), size - tail);
}

/** How many items can be written before the ring wraps around. */
export function CIRC_SPACE_TO_END(head: number, tail: number, size: number): number {
  head = intArgument(head);
  size = intArgument(size);
  return Math.min(CIRC_SPACE(head, tail, size), size - head);
}
