// A scatterlist presents several buffers as one. Each entry names its buffer by its page, so the
// memory must be of the kind that has one at a known place: from kmalloc, or whole pages.

import { badArgument } from "../core/exceptions.ts";
import { requirePointer, requireStruct } from "../data/cast.ts";
import { type CString, readable } from "../data/cstring.ts";
import { uintArgument } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { bool, uint } from "../data/scalar.ts";
import { lengthArgument } from "../data/sizes.ts";
import { offset_in_page } from "../lib/math/alignment.ts";
import { type BytePointer, bytesAt, memmove, memset } from "../lib/string/memory.ts";
import { type page, page_address, virt_to_page, virt_to_phys } from "../mm/page.ts";

/** One buffer of a list. A list is an array of these, set up by `sg_init_table`. */
export const scatterlist = kernelStruct("struct scatterlist", 32, {
  $buffer: ptr<BytePointer>(),
  offset: uint,
  length: uint,
  $last: bool,
});
export type scatterlist = Ptr<typeof scatterlist>;

/** An array of entries serves as its first. */
export type ScatterList = Pointer;

function entry(sg: ScatterList): scatterlist {
  return requireStruct(scatterlist, sg);
}

/** Makes this entry the last of its list. */
export function sg_mark_end(sg: ScatterList): void {
  entry(sg).$last = true;
}

/** Whether this entry is the last of its list. */
export function sg_is_last(sg: ScatterList): boolean {
  return entry(sg).$last;
}

/** Empties `count` entries, and makes them a list. */
export function sg_init_table(list: ScatterList, count: number): void {
  count = uintArgument(count);
  memset(entry(list), 0, count * scatterlist.size);
  sg_mark_end(entry(list).add(count - 1));
}

function aim(sg: ScatterList, buffer: BytePointer, length: number): void {
  const target = entry(sg);
  target.$buffer = buffer;
  target.offset = offset_in_page(buffer);
  target.length = length;
}

/** Points an entry at a buffer. One on the stack, in a static variable or from vmalloc is a finding. */
export function sg_set_buf(sg: ScatterList, buffer: CString, length: number): void {
  const bytes = bytesAt(readable(buffer));
  virt_to_phys(bytes);
  aim(sg, bytes, length);
}

/** Points an entry at `length` bytes, `offset` into a page. */
export function sg_set_page(sg: ScatterList, memory: page, length: number, offset: number): void {
  aim(sg, page_address(memory).add(offset), length);
}

/** Makes a list of one entry: see `sg_set_buf`. */
export function sg_init_one(sg: ScatterList, buffer: CString, length: number): void {
  sg_init_table(sg, 1);
  sg_set_buf(sg, buffer, length);
}

/** A pointer to an entry's buffer. */
export function sg_virt(sg: ScatterList): BytePointer {
  return entry(sg).$buffer;
}

/** The page in which an entry's buffer starts. */
export function sg_page(sg: ScatterList): page {
  return virt_to_page(sg_virt(sg));
}

/** The entry after this one, or null after the last. */
export function sg_next(sg: ScatterList): scatterlist | null {
  return sg_is_last(sg) ? null : entry(sg).add(1);
}

/** The first `count` entries of a list: `for (const sg of for_each_sg(list, count))`. */
export function* for_each_sg(list: ScatterList, count = Infinity): Iterable<scatterlist> {
  let sg: scatterlist | null = entry(list);
  for (let i = 0; sg && i < count; i++, sg = i < count ? sg_next(sg) : null) yield sg;
}

/** How many entries a list has. */
export function sg_nents(list: ScatterList): number {
  return [...for_each_sg(list)].length;
}

/** Visits the pieces of a list that hold `length` bytes after `skip`. Gives how many they held. */
function visit(
  list: ScatterList,
  count: number,
  skip: number,
  length: number,
  act: (piece: BytePointer, done: number, size: number) => void,
): number {
  let done = 0;
  let toSkip = skip;
  for (const sg of for_each_sg(list, count)) {
    const size = Math.min(sg.length - toSkip, length - done);
    if (size > 0) act(sg.$buffer.add(toSkip), done, size);
    done += Math.max(size, 0);
    toSkip = Math.max(toSkip - sg.length, 0);
    if (done === length) break;
  }
  return done;
}

/** As `sg_copy_to_buffer`, from `skip` bytes into the list. */
export function sg_pcopy_to_buffer(
  list: ScatterList,
  count: number,
  to: Pointer,
  length: number,
  skip: number,
): number {
  const copy = (piece: Pointer, done: number, size: number) =>
    memmove(bytesAt(requirePointer(to), done), piece, size);
  return visit(list, count, lengthArgument(skip), lengthArgument(length), copy);
}

/** As `sg_copy_from_buffer`, to `skip` bytes into the list. */
export function sg_pcopy_from_buffer(
  list: ScatterList,
  count: number,
  from: CString,
  length: number,
  skip: number,
): number {
  const source = readable(from);
  const copy = (piece: Pointer, done: number, size: number) =>
    memmove(piece, bytesAt(source, done), size);
  return visit(list, count, lengthArgument(skip), lengthArgument(length), copy);
}

/** Copies up to `length` bytes out of a list's first `count` entries. Gives how many it copied. */
export function sg_copy_to_buffer(list: ScatterList, count: number, to: Pointer, length: number) {
  return sg_pcopy_to_buffer(list, count, to, length, 0);
}

/** Copies up to `length` bytes into a list's first `count` entries. Gives how many it copied. */
export function sg_copy_from_buffer(
  list: ScatterList,
  count: number,
  from: CString,
  length: number,
) {
  return sg_pcopy_from_buffer(list, count, from, length, 0);
}

/** As `visit`, over a list that has to hold all `length` bytes. */
export function visitExactly(
  list: ScatterList,
  length: number,
  act: (piece: BytePointer, done: number, size: number) => void,
): void {
  const held = visit(list, Infinity, 0, length, act);
  if (held < length) badArgument(`a scatterlist holds ${held} of the request's ${length} bytes`);
}
