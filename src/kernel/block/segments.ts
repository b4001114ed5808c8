// Walking a bio's memory. A segment is the part of a vector that lies in one page.
import { badArgument } from "../core/exceptions.ts";
import { requireStruct } from "../data/cast.ts";
import { isPointer, type Pointer, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { PAGE_SIZE, sizeArgument } from "../data/sizes.ts";
import { staticVariable } from "../data/variable.ts";
import { type BytePointer, memmove, memset } from "../lib/string/memory.ts";
import { nth_page, type page, page_address } from "../mm/page.ts";
import { bio_has_data, requireBio } from "./bio.ts";
import { SECTOR_SIZE } from "./constants.ts";
import { type bio, bio_vec, bvec_iter } from "./types.ts";

function vectorAt(source: bio, iter: bvec_iter, onePage: boolean, into?: bio_vec): bio_vec {
  const { bv_page, bv_len, bv_offset } = source.bi_io_vec.$get(iter.bi_idx) as bio_vec;
  if (iter.bi_idx >= source.bi_vcnt) {
    badArgument("the bio's bi_size is more than the bytes that bio_add_page has put in it");
  }
  const done = iter.bi_bvec_done;
  const start = bv_offset + done;
  const offset = start % PAGE_SIZE;
  const vector = into ?? staticVariable(bio_vec);
  vector.bv_page = start < PAGE_SIZE ? bv_page : nth_page(bv_page, Math.floor(start / PAGE_SIZE));
  vector.bv_len = Math.min(iter.bi_size, bv_len - done, onePage ? PAGE_SIZE - offset : Infinity);
  vector.bv_offset = offset;
  return vector;
}

/** Moves an iterator `bytes` further into a bio. */
export function bio_advance_iter(source: bio, position: bvec_iter, bytes: number): void {
  const iter = requireStruct(bvec_iter, position);
  const { bi_io_vec, bi_vcnt } = requireBio(source);
  const step = Math.min(sizeArgument(bytes), iter.bi_size);
  let index = iter.bi_idx;
  let done = iter.bi_bvec_done + step;
  for (; index < bi_vcnt; index++) {
    const length = (bi_io_vec.$get(index) as bio_vec).bv_len;
    if (done < length) break;
    done -= length;
  }
  iter.bi_sector += Math.floor(step / SECTOR_SIZE);
  iter.bi_size -= step;
  iter.bi_idx = index;
  iter.bi_bvec_done = done;
}

/** Marks the first `bytes` of a bio as done. If that is all of them, its sector stays as it is. */
export function bio_advance(source: bio, bytes: number): void {
  const { bi_iter } = requireBio(source);
  if (sizeArgument(bytes) === bi_iter.bi_size) bi_iter.bi_size = 0;
  else bio_advance_iter(source, bi_iter, bytes);
}

export function* walk(
  source: bio,
  iter: bvec_iter,
  onePage: boolean,
  into?: bio_vec,
): Iterable<bio_vec> {
  bvec_iter.store(iter, iter.$offset, source.bi_iter);
  while (iter.bi_size > 0) {
    // A discard has no vectors, so this faults as it would in C.
    const vector = vectorAt(source, iter, onePage, into);
    const length = vector.bv_len;
    yield vector;
    // C's loop goes on by its own variable's length, so its body can take a segment in parts.
    bio_advance_iter(source, iter, into?.bv_len ?? length);
  }
}

/** An iteration macro, which takes C's own arguments too: the first is then set at each turn. */
export interface ForEachVector<Source, Iterator> {
  (source: Source, iter?: Iterator): Iterable<bio_vec>;
  (bvec: bio_vec, source: Source, iter: Iterator): Iterable<bio_vec>;
}

export function forEachVector<Source, Iterator>(
  iterate: (source: Source, iter: Iterator | undefined, into?: bio_vec) => Iterable<bio_vec>,
): ForEachVector<Source, Iterator> {
  return (first: unknown, second?: unknown, third?: unknown) =>
    isPointer(first) && first.$type === bio_vec
      ? iterate(second as Source, third as Iterator, first as bio_vec)
      : iterate(first as Source, second as Iterator);
}

function overBio(onePage: boolean): ForEachVector<bio, bvec_iter> {
  return forEachVector<bio, bvec_iter>((source, iter = staticVariable(bvec_iter), into) =>
    walk(requireBio(source), requireStruct(bvec_iter, iter), onePage, into),
  );
}

/**
 * A bio's memory, at most a page at a time: `for (const bvec of bio_for_each_segment(bio, iter))`.
 * With `iter = variable(bvec_iter)`, `iter.bi_sector` is the sector of each segment.
 */
export const bio_for_each_segment = overBio(true);
/** As `bio_for_each_segment`, but a vector that spans pages comes whole. */
export const bio_for_each_bvec = overBio(false);

/** The segment at an iterator. */
export function bio_iter_iovec(source: bio, iter: bvec_iter): bio_vec {
  return vectorAt(requireBio(source), requireStruct(bvec_iter, iter), true);
}

/** The first segment that is not yet done. */
export function bio_iovec(source: bio): bio_vec {
  return bio_iter_iovec(source, requireBio(source).bi_iter);
}

/** The page of that segment. */
export function bio_page(source: bio): page {
  return bio_iovec(source).bv_page;
}

/** Where that segment starts in its page. */
export function bio_offset(source: bio): number {
  return bio_iovec(source).bv_offset;
}

/** The length of that segment, or of the whole bio if it carries no data. */
export function currentBytes(source: bio): number {
  return bio_has_data(source) ? bio_iovec(source).bv_len : source.bi_iter.bi_size;
}

/** A pointer to the bytes of that segment alone, or null if the bio carries no data. */
export function bio_data(source: bio): BytePointer | null {
  return bio_has_data(source) ? bvec_virt(bio_iovec(source)) : null;
}

/** How many segments are left in a bio. */
export function bio_segments(source: bio): number {
  return bio_has_data(source) ? [...bio_for_each_segment(source)].length : 0;
}

/** A pointer to a vector's bytes, which reaches no others. */
export function bvec_virt(vector: bio_vec): BytePointer {
  const { bv_page, bv_len, bv_offset } = requireStruct(bio_vec, vector);
  const { $block, $offset } = page_address(bv_page);
  const start = $offset + bv_offset;
  return pointerTo(u8, $block, start, start, start + bv_len);
}

/** The same as `bvec_virt`, until `kunmap_local`. */
export const bvec_kmap_local = bvec_virt;

/** Copies a segment's `bv_len` bytes out of it: what a write needs. */
export function memcpy_from_bvec(to: Pointer, vector: bio_vec): void {
  memmove(to, bvec_virt(vector), vector.bv_len);
}

/** Fills a segment with `bv_len` bytes: what a read needs. */
export function memcpy_to_bvec(vector: bio_vec, from: Pointer): void {
  memmove(bvec_virt(vector), from, vector.bv_len);
}

/** Fills a segment with zeros. */
export function memzero_bvec(vector: bio_vec): void {
  memset(bvec_virt(vector), 0, vector.bv_len);
}

/** Fills all of a bio's memory with zeros. */
export function zero_fill_bio(source: bio): void {
  for (const vector of bio_for_each_segment(source)) memzero_bvec(vector);
}
