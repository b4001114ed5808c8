// kmalloc and its family. A size is rounded up to a class, and each class is a slab cache.
import { perKernel } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { Block, type BlockSource, SET, UNSET, ZERO_SIZE_ADDRESS } from "../data/block.ts";
import { requirePointer } from "../data/cast.ts";
import { type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import {
  arrayBytes,
  get_order,
  MAX_PAGE_ORDER,
  PAGE_SIZE,
  type Size,
  sizeArgument,
} from "../data/sizes.ts";
import {
  __GFP_RECLAIM,
  __GFP_ZERO,
  GFP_ATOMIC,
  GFP_KERNEL,
  type gfp_t,
  mayAllocate,
  might_alloc,
  zeroing,
} from "./gfp.ts";
import { blockToFree, freeBlock, mismatchedFree, moveTo, ZERO_OR_NULL_PTR } from "./heap.ts";
import { pagesFailed } from "./physical.ts";
import { Slab, SlabCache, slabCaches } from "./slab-cache.ts";
import { allocateWholePages } from "./whole-pages.ts";

/** The most that `kmalloc` gives: 4 MiB. */
export const KMALLOC_MAX_SIZE: number = PAGE_SIZE << MAX_PAGE_ORDER;
/** The largest size class. Above it, `kmalloc` takes whole pages. */
export const KMALLOC_MAX_CACHE_SIZE: number = 2 * PAGE_SIZE;
/** The alignment that every `kmalloc` has at least. */
export const ARCH_KMALLOC_MINALIGN: number = 8;

function noBytes(): Ptr<typeof u8> {
  return pointerTo(u8, new Block("heap", ZERO_SIZE_ADDRESS, 0));
}

/** What an allocation of 0 bytes gives. It is not null; it can be freed, but not used. */
export const ZERO_SIZE_PTR: Ptr<typeof u8> = noBytes();

/** The powers of two from 8, with 96 and 192 between them. */
function sizeClass(size: number): number {
  if (size <= 8) return 8;
  const power = 1 << (32 - Math.clz32(size - 1));
  const between = (power >> 2) * 3;
  return (power === 128 || power === 256) && size <= between ? between : power;
}

/** By size class / 8. */
const kmallocCaches = perKernel((): (SlabCache | undefined)[] => []);

function cacheFor(size: number): SlabCache {
  const slot = sizeClass(size);
  const caches = kmallocCaches();
  let cache = caches[slot >> 3];
  if (cache === undefined) {
    const name = `kmalloc-${slot < 1024 ? slot : `${slot / 1024}k`}`;
    cache = new SlabCache(name, slot, slot, "kmalloc");
    caches[slot >> 3] = cache;
  }
  return cache;
}

/** The modules' caches, newest first, and then every size class, largest first. */
export function allCaches(): SlabCache[] {
  const sizes = [8192, 4096, 2048, 1024, 512, 256, 192, 128, 96, 64, 32, 16, 8];
  const own = [...slabCaches()].filter((cache) => cache.allocator === "cache");
  return [...own.reverse(), ...sizes.map(cacheFor)];
}

/**
 * Allocates `size` bytes, which are not initialised, or gives null. The memory is physically
 * contiguous, and aligned to the largest power of two that divides the size. At most 4 MiB.
 * May sleep with `GFP_KERNEL`; in atomic context use `GFP_ATOMIC`.
 */
export function kmalloc(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = sizeArgument(size);
  if ((flags & __GFP_RECLAIM) === 0 && (bytes === GFP_KERNEL || bytes === GFP_ATOMIC)) {
    badArgument("the size comes first, and the GFP flags after it");
  }
  if (bytes === 0) {
    might_alloc(flags);
    return noBytes();
  }
  return mayAllocate(flags) ? allocateContiguous(bytes, flags) : null;
}

export function allocateContiguous(bytes: number, flags: gfp_t): Ptr<typeof u8> | null {
  const block =
    bytes > KMALLOC_MAX_CACHE_SIZE
      ? allocateWholePages("kmalloc", get_order(bytes), bytes, flags)?.block
      : (cacheFor(bytes).allocate(bytes, flags) ?? pagesFailed(get_order(bytes), flags));
  return block ? (new u8.Pointer(block, 0, 0, bytes) as Ptr<typeof u8>) : null;
}

/** As `kmalloc`, with the memory set to zeros. May sleep, depending on the flags. */
export function kzalloc(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  return kmalloc(size, zeroing(flags));
}

/**
 * As `kmalloc`, for `count` elements. It gives null if the product overflows. May sleep, depending
 * on the flags.
 */
export function kmalloc_array(count: Size, size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = arrayBytes(count, size);
  return bytes === undefined ? null : kmalloc(bytes, flags);
}

/** As `kmalloc_array`, with the memory set to zeros. May sleep, depending on the flags. */
export function kcalloc(count: Size, size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  return kmalloc_array(count, size, zeroing(flags));
}

/** The live kmalloc block at `pointer`. Anything else is reported. */
function kmallocBlock(pointer: unknown): Block | undefined {
  const block = blockToFree(pointer);
  const allocator = block?.source?.allocator;
  if (block && allocator !== "kmalloc" && allocator !== "cache") mismatchedFree(block);
  return block;
}

/** Frees memory from `kmalloc` or a slab cache. Null and `ZERO_SIZE_PTR` are fine. Never sleeps. */
export function kfree(pointer: Pointer | null | undefined): void {
  if (ZERO_OR_NULL_PTR(pointer)) return;
  const block = kmallocBlock(pointer);
  if (block) freeBlock(block);
}

/** As `kfree`, but wipes the memory first: for keys and passwords. */
export function kfree_sensitive(pointer: Pointer | null | undefined): void {
  const block = pointer?.$block;
  if (block?.source && pointer?.$offset === 0) block.bytes(0, block.size).fill(0);
  kfree(pointer);
}

function usableSize(source: BlockSource): number {
  return source instanceof Slab ? source.cache.objectSize : source.footprint;
}

/**
 * The size of the slot that holds an allocation; 0 for null and `ZERO_SIZE_PTR`. The bytes past
 * the size that was asked for are still out of bounds: `krealloc` claims them without moving.
 */
export function ksize(pointer: Pointer | null): number {
  if (ZERO_OR_NULL_PTR(pointer)) return 0;
  const { $block: block } = requirePointer(pointer);
  if (!block.accessible) pointer?.$check(0, 1, false);
  if (!block.source || block.source.allocator === "vmalloc" || block.source.allocator === "pages") {
    badArgument(`${block.describe()} did not come from kmalloc or a slab cache`);
  }
  return usableSize(block.source);
}

/** The size class that `kmalloc` would use for `size`. */
export function kmalloc_size_roundup(size: Size): number {
  const bytes = sizeArgument(size);
  if (bytes === 0 || bytes > KMALLOC_MAX_SIZE) return bytes;
  return bytes > KMALLOC_MAX_CACHE_SIZE ? PAGE_SIZE << get_order(bytes) : sizeClass(bytes);
}

/**
 * Resizes an allocation and keeps its contents. It moves only if it outgrows its size class, and
 * the old pointer is then freed. On failure it gives null and leaves the old memory as it was, so
 * do not assign the result over the only pointer. May sleep, depending on the flags.
 */
export function krealloc(pointer: Pointer | null, size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = sizeArgument(size);
  if (ZERO_OR_NULL_PTR(pointer)) return kmalloc(bytes, flags);
  if (bytes === 0) {
    kfree(pointer);
    return noBytes();
  }
  might_alloc(flags);
  const old = kmallocBlock(pointer);
  if (!old?.source) return null;
  if (bytes > usableSize(old.source)) return moveTo(kmalloc(bytes, flags), old);
  if (bytes > old.size) {
    old.storage.reset(old.base + old.size, bytes - old.size, flags & __GFP_ZERO ? SET : UNSET);
  }
  old.resize(bytes);
  return pointerTo(u8, old);
}

/**
 * As `krealloc`, for `count` elements. It gives null if the product overflows. May sleep, depending
 * on the flags.
 */
export function krealloc_array(
  pointer: Pointer | null,
  count: Size,
  size: Size,
  flags: gfp_t,
): Ptr<typeof u8> | null {
  const bytes = arrayBytes(count, size);
  return bytes === undefined ? null : krealloc(pointer, bytes, flags);
}
