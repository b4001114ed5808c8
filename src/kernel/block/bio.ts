// Making a bio, and asking what it is for.
import { badArgument } from "../debug/exceptions.ts";
import { cast, requireStruct } from "../mm/cast.ts";
import type { gfp_t } from "../mm/gfp.ts";
import { __GFP_NOFAIL, gfpflags_allow_blocking } from "../mm/gfp.ts";
import { page } from "../mm/page.ts";
import type { Ptr } from "../mm/pointer.ts";
import { ptr } from "../mm/reference.ts";
import { kfree, kzalloc } from "../mm/slab.ts";
import { kernelStruct } from "../mm/struct.ts";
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
import { bio, bio_vec, type block_device } from "./types.ts";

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
  if (!(vectors >= 0 && vectors <= BIO_MAX_VECS)) {
    badArgument(`a bio holds 0 to ${BIO_MAX_VECS} vectors, not ${vectors}`);
  }
  const insisting = gfpflags_allow_blocking(flags) ? flags | __GFP_NOFAIL : flags;
  const made = cast(bio, kzalloc(bio.size + vectors * bio_vec.size, insisting));
  if (!made) return null;
  made.$block.name = "bio";
  made.bi_bdev = bdev as block_device;
  made.bi_opf = opf;
  made.bi_max_vecs = vectors;
  return made;
}

/** Frees a bio from `bio_alloc`, but not its pages. Never one that the block layer handed over. */
export function bio_put(target: bio): void {
  kfree(requireBio(target));
}

/** Aims a bio at a disk or a partition. */
export function bio_set_dev(target: bio, bdev: block_device): void {
  requireBio(target).bi_bdev = bdev;
}

/** Adds `length` bytes of a page to a bio. Gives `length`, or 0 if the bio is full. */
export function bio_add_page(target: bio, memory: page, length: number, offset: number): number {
  const { bi_vcnt, bi_max_vecs, bi_io_vec, bi_iter } = requireBio(target);
  if (bi_vcnt >= bi_max_vecs) return 0;
  const vector = bi_io_vec.$get(bi_vcnt) as bio_vec;
  vector.bv_page = requireStruct(page, memory);
  vector.bv_len = length;
  vector.bv_offset = offset;
  target.bi_vcnt = bi_vcnt + 1;
  bi_iter.bi_size += length;
  return length;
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
