// Whole pages for modules, as a `struct page` or as an address, and their reference counts.

import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { here, report } from "../core/report.ts";
import { acquire, release } from "../data/accesses.ts";
import { addressOf } from "../data/addresses.ts";
import type { Block } from "../data/block.ts";
import { describeValue } from "../data/cast.ts";
import { uintArgument } from "../data/integer.ts";
import { isPointer, type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { get_order, PAGE_SIZE, type Size, sizeArgument } from "../data/sizes.ts";
import { type Address, PAGE_ALIGN, u64_to_ptr } from "../lib/math/alignment.ts";
import { PAGE_COUNT_UNDERFLOW } from "./findings.ts";
import { GFP_KERNEL, type gfp_t, mayAllocate, zeroing } from "./gfp.ts";
import { blockToFree, freeBlock, mismatchedFree } from "./heap.ts";
import { page, page_address, page_to_pfn, pfn_to_page, runOf } from "./page.ts";
import type { PageRun } from "./physical.ts";
import { allocateWholePages, WholePages } from "./whole-pages.ts";

function allocate(flags: gfp_t, order: number, size = PAGE_SIZE * 2 ** order): WholePages | null {
  if (!Number.isInteger(order) || order < 0) badArgument(`${describeValue(order)} is no order`);
  if (order >= GFP_KERNEL >> 1) badArgument("the GFP flags come first, and the order after them");
  return mayAllocate(flags) ? allocateWholePages("pages", order, size, flags) : null;
}

/**
 * Allocates 2 ** `order` contiguous pages, aligned to their size, and gives the first, or null. A
 * high order can fail while plenty of scattered pages are free. May sleep, depending on the flags.
 */
export function alloc_pages(flags: gfp_t, order: number): page | null {
  const pages = allocate(flags, uintArgument(order));
  return pages && pfn_to_page(pages.run.pfn);
}

/** Allocates one page, or gives null. May sleep, depending on the flags. */
export function alloc_page(flags: gfp_t): page | null {
  return alloc_pages(flags, 0);
}

/**
 * As `alloc_pages`, but gives the address as a number, or 0. `ulong_to_ptr` makes it a pointer. May
 * sleep, depending on the flags.
 */
export function __get_free_pages(flags: gfp_t, order: number): number {
  const pages = allocate(flags, uintArgument(order));
  return pages ? addressOf(pointerTo(u8, pages.block)) : 0;
}

/** The address of one new page, or 0. May sleep, depending on the flags. */
export function __get_free_page(flags: gfp_t): number {
  return __get_free_pages(flags, 0);
}

/** The address of one new page of zeros, or 0. May sleep, depending on the flags. */
export function get_zeroed_page(flags: gfp_t): number {
  return __get_free_pages(zeroing(flags), 0);
}

/** Allocates contiguous pages for `size` bytes, or gives null. May sleep, depending on the flags. */
export function alloc_pages_exact(size: Size, flags: gfp_t): Ptr<typeof u8> | null {
  const bytes = PAGE_ALIGN(sizeArgument(size));
  const pages = allocate(flags, get_order(bytes), bytes);
  return pages && pointerTo(u8, pages.block);
}

/** Drops one reference to a run. The last one frees pages that were allocated as pages. */
export function putRun(run: PageRun): void {
  const { source } = run;
  release(run);
  if (run.references === 1) acquire(run);
  if (run.references > 1 || !source) {
    run.put();
  } else if (source instanceof WholePages && source.allocator === "pages") {
    freeBlock(source.block);
  } else {
    report(PAGE_COUNT_UNDERFLOW, {
      message: `a reference that nobody had taken was dropped from a page of ${source.allocator} memory`,
      sites: [here("dropped here"), ["allocated here", run.allocatedAt]],
      headline: `BUG: Bad page state in process ${running.task.comm}  pfn:${run.pfn.toString(16).padStart(5, "0")}`,
    });
  }
}

function freeRun(block: Block | undefined, order: number): void {
  if (!block) return;
  const { source } = block;
  if (!(source instanceof WholePages) || source.allocator !== "pages") {
    mismatchedFree(block);
    freeBlock(block);
    return;
  }
  const { run } = source;
  if (order !== run.order) {
    const problem = `order ${order}, but the pages were allocated with order ${run.order}`;
    mismatchedFree(block, problem, "Keep the order with the pages, and pass it when freeing them.");
  }
  putRun(run);
}

/** Frees the pages from `alloc_pages`, with the same order, once nobody else holds them. */
export function __free_pages(first: page | null, order: number): void {
  const pfn = page_to_pfn(first as page);
  const { $block } = first as page;
  freeRun(blockToFree($block.freed ? first : page_address(pfn_to_page(pfn))), order);
}

/** Frees the page from `alloc_page`. */
export function __free_page(target: page | null): void {
  __free_pages(target, 0);
}

/** Frees the pages from `__get_free_pages`, with the same order. An address of 0 is fine. */
export function free_pages(address: Address, order: number): void {
  const pointer = typeof address === "object" ? address : u64_to_ptr(address);
  if (isPointer(pointer) && pointer.$element === page) {
    badArgument("expected an address, but got a struct page (__free_pages takes one)");
  }
  if (pointer !== null) freeRun(blockToFree(pointer), order);
}

/** Frees the page from `__get_free_page` or `get_zeroed_page`. An address of 0 is fine. */
export function free_page(address: Address): void {
  free_pages(address, 0);
}

/** Frees the pages from `alloc_pages_exact`, with the same size. */
export function free_pages_exact(address: Pointer | null, size: Size): void {
  free_pages(address, get_order(size));
}

/** Takes a reference that keeps a page, and those that were allocated with it, from being freed. */
export function get_page(target: page): void {
  runOf(target).references++;
}

/** Drops a reference to a page. The last one frees it. */
export function put_page(target: page): void {
  putRun(runOf(target));
}

/** How many references a page has. */
export function page_count(target: page): number {
  return runOf(target).references;
}

/** The same as `page_count`. */
export const page_ref_count = page_count;
