// Memory that is contiguous only in its addresses, so that fragmentation cannot make it fail.
import { perKernel, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { VMALLOC_END, VMALLOC_START } from "../data/addresses.ts";
import { Block, type BlockSource, SET } from "../data/block.ts";
import { requirePointer } from "../data/cast.ts";
import { type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { MAX_PAGE_ORDER, PAGE_SIZE, type Size, sizeArgument } from "../data/sizes.ts";
import { Storage } from "../data/storage.ts";
import { type Address, numericAddress, PAGE_ALIGN } from "../lib/math/alignment.ts";
import { size_mul } from "../lib/math/overflow.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import {
  __GFP_NOFAIL,
  __GFP_NOWARN,
  __GFP_ZERO,
  GFP_KERNEL,
  type gfp_t,
  gfpflags_allow_blocking,
  mayAllocate,
  zeroing,
} from "./gfp.ts";
import {
  allocated,
  blockToFree,
  freeBlock,
  mismatchedFree,
  moveTo,
  ZERO_OR_NULL_PTR,
} from "./heap.ts";
import { type page, pfn_to_page } from "./page.ts";
import { allocationFailed, memory, memoryLow, PageRun, takeFrames } from "./physical.ts";
import { allocateContiguous, kfree, kmalloc } from "./slab.ts";

/** Larger than this, the host could not back it with one array. */
const MAX_AREA_SIZE = 2 ** 31 - 1;

const space = perKernel(() => ({ next: VMALLOC_START }));

/** Addresses for `size` bytes, with an unmapped guard page after them. */
export function virtualRange(size: number): number {
  const state = space();
  if (state.next + size > VMALLOC_END) state.next = VMALLOC_START;
  const address = state.next;
  state.next += PAGE_ALIGN(size) + PAGE_SIZE;
  return address;
}

export class VmArea implements BlockSource {
  readonly allocator = "vmalloc";
  readonly footprint: number;
  readonly block: Block;
  /** Whether `remap_vmalloc_range` accepts it. */
  mappable = false;
  private readonly runs: PageRun[] = [];

  /** The caller has seen that there are enough free pages. */
  constructor(size: number, flags: gfp_t) {
    this.footprint = PAGE_ALIGN(size);
    const storage = new Storage(this.footprint);
    if (flags & __GFP_ZERO) storage.shadow.fill(SET);
    let order = MAX_PAGE_ORDER;
    for (let at = 0; at < this.footprint; ) {
      const pfn = PAGE_SIZE << order > this.footprint - at ? -1 : takeFrames(order, flags);
      if (pfn < 0) {
        order--;
        continue;
      }
      const run = new PageRun(pfn, order, storage, at);
      run.source = this;
      this.runs.push(run);
      at += run.size;
    }
    this.block = allocated(new Block("heap", virtualRange(size), size, storage, 0), this);
    memory().sources.add(this);
  }

  /** The frame behind the byte at `offset`. */
  pfnAt(offset: number): number | undefined {
    const run = this.runs.find(({ base, size }) => offset >= base && offset < base + size);
    return run && run.pfn + Math.floor((offset - run.base) / PAGE_SIZE);
  }

  liveBlocks(): Block[] {
    return [this.block];
  }

  release(block: Block): void {
    block.free();
    memory().sources.delete(this);
    for (const run of this.runs) {
      run.source = undefined;
      run.put();
    }
  }
}

function allocateVirtual(bytes: number, flags: gfp_t): Ptr<typeof u8> | null {
  const state = memory();
  const fits = (): boolean => bytes <= state.availablePages(flags) * PAGE_SIZE;
  if (!fits()) memoryLow.notify();
  if (bytes === 0 || bytes > MAX_AREA_SIZE || !fits() || state.tooManyBlocks) {
    const tooLarge = bytes > state.buddy.totalPages * PAGE_SIZE;
    const reason = tooLarge ? "exceeds total pages" : "failed to allocate pages";
    return allocationFailed(`vmalloc error: size ${bytes}, ${reason}`, flags);
  }
  return pointerTo(u8, new VmArea(bytes, flags).block);
}

/** As `vmalloc`, with GFP flags. May sleep, whatever they are. */
export function __vmalloc(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = sizeArgument(size);
  might_sleep();
  return mayAllocate(flags) ? allocateVirtual(bytes, flags) : null;
}

/**
 * Allocates `size` bytes, which are not initialised, or gives null, as it does for 0. The memory
 * starts at a page, may be larger than `kmalloc` allows, and is not physically contiguous. Free it
 * with `vfree`. May sleep.
 */
export function vmalloc(size: Size): Ptr<typeof u8> | null {
  return __vmalloc(size, GFP_KERNEL);
}

/** As `vmalloc`, with the memory set to zeros. May sleep. */
export function vzalloc(size: Size): Ptr<typeof u8> | null {
  return __vmalloc(size, GFP_KERNEL | __GFP_ZERO);
}

/** As `vzalloc`, for memory that `remap_vmalloc_range` is to map. May sleep. */
export function vmalloc_user(size: Size): Ptr<typeof u8> | null {
  const pointer = vzalloc(size);
  if (pointer) (pointer.$block.source as VmArea).mappable = true;
  return pointer;
}

/** As `vmalloc`, for `count` elements. It gives null if the product overflows. May sleep. */
export function vmalloc_array(count: Size, size: Size): Ptr<typeof u8> | null {
  return vmalloc(size_mul(count, size));
}

/** As `vmalloc_array`, with the memory set to zeros. May sleep. */
export function vcalloc(count: Size, size: Size): Ptr<typeof u8> | null {
  return vzalloc(size_mul(count, size));
}

/** Frees memory from `vmalloc`. Null is fine. May sleep, except in an interrupt. */
export function vfree(pointer: Pointer | null | undefined): void {
  if (!running.task.inInterrupt) might_sleep();
  if (pointer === null || pointer === undefined) return;
  const block = blockToFree(pointer);
  if (!block) return;
  if (block.source?.allocator !== "vmalloc") mismatchedFree(block);
  freeBlock(block);
}

/** Whether a pointer or an address is in the range that `vmalloc` uses. */
export function is_vmalloc_addr(address: Address): boolean {
  const number = numericAddress(address);
  return number >= VMALLOC_START && number < VMALLOC_END;
}

/** The frame number of the page behind a pointer into vmalloc memory. */
export function vmalloc_to_pfn(address: Pointer): number {
  const { $block, $offset } = requirePointer(address);
  if ($block.accessible && !($block.source instanceof VmArea)) {
    badArgument(`${$block.describe()} is not vmalloc memory (virt_to_page takes kmalloc's)`);
  }
  const pfn = ($block.source as VmArea | undefined)?.pfnAt($offset);
  if (pfn === undefined) address.$check($offset, 1, false);
  return pfn as number;
}

/** The page behind a pointer into vmalloc memory. */
export function vmalloc_to_page(address: Pointer): page {
  return pfn_to_page(vmalloc_to_pfn(address));
}

/**
 * Tries `kmalloc`, and for more than a page falls back on `vmalloc` if the flags may sleep. It
 * gives null on failure, and for 2 GiB or more. Free the memory with `kvfree`. May sleep, depending
 * on the flags.
 */
export function kvmalloc(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = sizeArgument(size);
  if (bytes <= PAGE_SIZE || !gfpflags_allow_blocking(flags)) return kmalloc(bytes, flags);
  if (!mayAllocate(flags)) return null;
  return (
    allocateContiguous(bytes, (flags | __GFP_NOWARN) & ~__GFP_NOFAIL) ??
    allocateVirtual(bytes, flags)
  );
}

/** As `kvmalloc`, with the memory set to zeros. May sleep, depending on the flags. */
export function kvzalloc(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  return kvmalloc(size, zeroing(flags));
}

/**
 * As `kvmalloc`, for `count` elements. It gives null if the product overflows. May sleep, depending
 * on the flags.
 */
export function kvmalloc_array(count: Size, size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  return kvmalloc(size_mul(count, size), flags);
}

/** As `kvmalloc_array`, with the memory set to zeros. May sleep, depending on the flags. */
export function kvcalloc(count: Size, size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  return kvmalloc_array(count, size, zeroing(flags));
}

/** Frees memory from `kvmalloc`, `kmalloc` or `vmalloc`. Null is fine. May sleep, as `vfree` may. */
export function kvfree(pointer: Pointer | null | undefined): void {
  if (pointer?.$block?.source instanceof VmArea) vfree(pointer);
  else kfree(pointer);
}

/**
 * Resizes memory from `kvmalloc`, which here always moves it. On failure it gives null and leaves
 * the old memory as it was. May sleep, depending on the flags.
 */
export function kvrealloc(
  pointer: Pointer | null,
  size: Size,
  flags: gfp_t,
): Ptr<typeof u8> | null {
  if (ZERO_OR_NULL_PTR(pointer)) return kvmalloc(size, flags);
  const old = blockToFree(pointer);
  return old ? moveTo(kvmalloc(size, flags), old) : null;
}
