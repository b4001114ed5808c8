// Making a bio, and asking what it is for.

import { badArgument } from "../core/exceptions.ts";
import { cast, describeValue, requireStruct } from "../data/cast.ts";
import { uintArgument } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { __GFP_NOFAIL, type gfp_t, gfpflags_allow_blocking } from "../mm/gfp.ts";
import { page, page_to_phys } from "../mm/page.ts";
import { kfree, kzalloc } from "../mm/slab.ts";
import { requireInteger } from "../objects/arguments.ts";
import {
  op_is_write,
  READ,
  REQ_OP_DISCARD,
  REQ_OP_MASK,
  REQ_OP_SECURE_ERASE,
  REQ_OP_WRITE_ZEROES,
  SECTOR_SIZE,
  WRITE,
} from "./constants.ts";
import { bio, bio_vec, block_device } from "./types.ts";

/** The most pages that one bio can be allocated for. */
export const BIO_MAX_VECS: number = 256;

export function requireBio(value: unknown): bio {
  return requireStruct(bio, value);
}

/**
 * Allocates a bio with room for `vectors` calls of `bio_add_page`. With flags that may sleep it
 * never fails; with others it may give null. Free it with `bio_put`. May sleep, depending on the
 * flags.
 */
export function bio_alloc(
  bdev: block_device | null,
  vectors: number,
  opf: number,
  flags: gfp_t,
): bio | null {
  vectors = uintArgument(vectors);
  const device = bdev === null ? null : requireStruct(block_device, bdev);
  if (!Number.isInteger(vectors) || vectors < 0 || vectors > BIO_MAX_VECS) {
    badArgument(`a bio holds 0 to ${BIO_MAX_VECS} vectors, not ${describeValue(vectors)}`);
  }
  const operation = requireInteger(opf, "the operation");
  const insisting = gfpflags_allow_blocking(flags) ? flags | __GFP_NOFAIL : flags;
  const made = cast(bio, kzalloc(bio.size + vectors * bio_vec.size, insisting));
  if (!made) return null;
  made.$block.name = "bio";
  made.bi_bdev = device as block_device;
  made.bi_opf = operation;
  made.bi_max_vecs = vectors;
  return made;
}

/** Frees a bio from `bio_alloc`, but not its pages. Never one that the block layer handed over. */
export function bio_put(target: bio): void {
  kfree(requireBio(target));
}

/** Aims a bio at a disk or a partition. */
export function bio_set_dev(target: bio, bdev: block_device): void {
  requireBio(target).bi_bdev = requireStruct(block_device, bdev);
}

/** The bio must have room for it. */
export function appendVector(target: bio, memory: page, length: number, offset: number): void {
  const vector = target.bi_io_vec.$get(target.bi_vcnt++) as bio_vec;
  vector.bv_page = memory;
  vector.bv_len = length;
  vector.bv_offset = offset;
  target.bi_iter.bi_size += length;
}

/** Whether the bytes at `offset` in a page come straight after a vector, in the same allocation. */
function continues({ bv_page, bv_offset, bv_len }: bio_vec, memory: page, offset: number): boolean {
  const end = page_to_phys(bv_page) + bv_offset + bv_len;
  return bv_page.$block === memory.$block && end === page_to_phys(memory) + offset;
}

/**
 * Adds `length` bytes of a page to a bio. Bytes that continue its last vector join that one. Gives
 * `length`, or 0 if the bio is full.
 */
export function bio_add_page(target: bio, memory: page, length: number, offset: number): number {
  const { bi_vcnt, bi_max_vecs, bi_io_vec, bi_iter } = requireBio(target);
  const added = requireStruct(page, memory);
  const bytes = requireInteger(length, "the length");
  const start = requireInteger(offset, "the offset");
  const last = bi_vcnt > 0 ? (bi_io_vec.$get(bi_vcnt - 1) as bio_vec) : undefined;
  if (last && continues(last, added, start)) {
    last.bv_len += bytes;
    bi_iter.bi_size += bytes;
    return bytes;
  }
  if (bi_vcnt >= bi_max_vecs) return 0;
  appendVector(target, added, bytes, start);
  return bytes;
}

/** What the bio asks for: one of the `REQ_OP_` values. */
export function bio_op(target: bio): number {
  return requireBio(target).bi_opf & REQ_OP_MASK;
}

/** `WRITE` if the bio changes the device, and otherwise `READ`. */
export function bio_data_dir(target: bio): number {
  return op_is_write(bio_op(target)) ? WRITE : READ;
}

/** How many sectors are left in the bio. */
export function bio_sectors(target: bio): number {
  return Math.floor(requireBio(target).bi_iter.bi_size / SECTOR_SIZE);
}

/** The first sector after the bio. */
export function bio_end_sector(target: bio): number {
  return requireBio(target).bi_iter.bi_sector + bio_sectors(target);
}

const WITHOUT_DATA = [REQ_OP_DISCARD, REQ_OP_SECURE_ERASE, REQ_OP_WRITE_ZEROES];

/** Whether the bio has memory to read or fill. A discard has a size, but none. */
export function bio_has_data(target: bio | null): boolean {
  if (!target || WITHOUT_DATA.includes(bio_op(target))) return false;
  return target.bi_iter.bi_size > 0;
}

/** A queue of bios, linked through `bi_next`. It starts empty if it is zeroed, and has no lock. */
export const bio_list = kernelStruct("struct bio_list", 16, {
  head: ptr<bio | null>(),
  tail: ptr<bio | null>(),
});
export type bio_list = Ptr<typeof bio_list>;

/** Empties a list. */
export function bio_list_init(list: bio_list): void {
  requireStruct(bio_list, list).head = null;
  list.tail = null;
}

/** Whether a list has no bio. */
export function bio_list_empty(list: bio_list): boolean {
  return requireStruct(bio_list, list).head === null;
}

/** Puts a bio at the end of a list. */
export function bio_list_add(list: bio_list, last: bio): void {
  const { tail } = requireStruct(bio_list, list);
  requireBio(last).bi_next = null;
  if (tail) tail.bi_next = last;
  else list.head = last;
  list.tail = last;
}

/** Takes the first bio off a list, or gives null. */
export function bio_list_pop(list: bio_list): bio | null {
  const { head } = requireStruct(bio_list, list);
  if (!head) return null;
  list.head = head.bi_next;
  if (!list.head) list.tail = null;
  head.bi_next = null;
  return head;
}
