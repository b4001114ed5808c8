// `struct page`, and the conversions between its four names: a page, a frame number, a physical
// address and a kernel address.

import { badArgument } from "../core/exceptions.ts";
import { here, report } from "../core/report.ts";
import { DIRECT_MAP_START, VMALLOC_START, VMEMMAP_START } from "../data/addresses.ts";
import { origin } from "../data/bad-access.ts";
import { Block } from "../data/block.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { isPointer, type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { ptr } from "../data/reference.ts";
import { u8, ulong } from "../data/scalar.ts";
import { lengthArgument, PAGE_SIZE } from "../data/sizes.ts";
import { list_head } from "../lib/lists/list-links.ts";
import { type Address, numericAddress, PFN_DOWN } from "../lib/math/alignment.ts";
import { requireInteger } from "../objects/arguments.ts";
import { NOT_DIRECT_MAPPED } from "./findings.ts";
import { memory, type PageRun, runAt } from "./physical.ts";
import { Slab } from "./slab-cache.ts";

/** Describes one page of physical memory. `lru`, `index` and `private` are for whoever allocated it. */
export const page = kernelStruct("struct page", 64, {
  flags: ulong,
  lru: list_head,
  mapping: ptr(),
  index: ulong,
  private: ulong,
});
export type page = Ptr<typeof page>;

function nowhere(address: number, what: string): Block {
  const block = new Block("wild", address, 0);
  block.name = what;
  return block;
}

/** Whether a frame number is that of a page of RAM. */
export function pfn_valid(pfn: number): boolean {
  const { firstPfn, totalPages } = memory().buddy;
  return pfn >= firstPfn && pfn < firstPfn + totalPages;
}

/** The page with a frame number. One that is not allocated faults when it is used. */
export function pfn_to_page(pfn: number): page {
  pfn = lengthArgument(pfn);
  const run = runAt(requireInteger(pfn, "the frame number"));
  const address = VMEMMAP_START + (run?.pfn ?? pfn) * page.size;
  if (!run) return pointerTo(page, nowhere(address, "a page that is not allocated"));
  if (!run.descriptors) {
    run.descriptors = new Block("heap", address, page.size << run.order);
    run.descriptors.fill(0, run.descriptors.size, 0);
    run.descriptors.allocatedAt = run.allocatedAt;
    run.descriptors.name = "page";
  }
  return pointerTo(page, run.descriptors, (pfn - run.pfn) * page.size);
}

/** A page's frame number: its physical address / `PAGE_SIZE`. */
export function page_to_pfn(target: page): number {
  const pointer = requireStruct(page, target);
  const pfn = (numericAddress(pointer) - VMEMMAP_START) / page.size;
  if (!Number.isInteger(pfn) || pfn < 0 || pointer.$block.region === "error") {
    badArgument("expected a struct page, but got an address (virt_to_page converts one)");
  }
  return pfn;
}

/** The run that holds a page which is about to be used. */
export function runOf(target: page): PageRun {
  const pfn = page_to_pfn(target);
  const { $block, $offset } = target;
  if (!$block.accessible || $offset < 0 || $offset >= $block.size)
    target.$check($offset, page.size, false);
  return runAt(pfn) as PageRun;
}

/** The page `count` after this one, in a run of several. */
export function nth_page(first: page, count: number): page {
  return requireStruct(page, first).add(count);
}

/** A page's physical address. */
export function page_to_phys(target: page): number {
  return page_to_pfn(target) * PAGE_SIZE;
}

function contentsAt(run: PageRun, offset: number): Ptr<typeof u8> {
  if (!run.contents || run.contents.freed) {
    run.contents = run.cut(0, run.size);
    run.contents.allocatedAt = run.allocatedAt;
  }
  return pointerTo(u8, run.contents, offset);
}

/** A pointer to a page's bytes. It reaches all the pages that were allocated with it. */
export function page_address(target: page): Ptr<typeof u8> {
  const run = runOf(target);
  return contentsAt(run, (page_to_pfn(target) - run.pfn) * PAGE_SIZE);
}

/** The same as `page_address`. */
export const page_to_virt = page_address;

/** A pointer to the bytes of this one page, until `kunmap_local`. Never sleeps, and never fails. */
export function kmap_local_page(target: page): Ptr<typeof u8> {
  const { $block, $offset } = page_address(target);
  return pointerTo(u8, $block, $offset, $offset, Math.min($offset + PAGE_SIZE, $block.size));
}

/** Ends a `kmap_local_page`. On x86-64 all memory is always mapped, so it only checks its argument. */
export function kunmap_local(address: Pointer): void {
  if (!isPointer(address) || address.$element === page) {
    badArgument("expected the pointer that kmap_local_page returned");
  }
}

/** The older form of `kmap_local_page`, which `kunmap` ends. */
export const kmap = kmap_local_page;

/** Ends a `kmap`. It takes the page, not the pointer. */
export function kunmap(target: page): void {
  runOf(target);
}

/** Whether an address has a physical one at a fixed distance: it is from `kmalloc` or pages. */
export function virt_addr_valid(address: Address): boolean {
  return pfn_valid(PFN_DOWN(numericAddress(address) - DIRECT_MAP_START));
}

/** The physical address of memory from `kmalloc` or pages. For any other it is a finding. */
export function virt_to_phys(address: Address): number {
  const number = numericAddress(address);
  if (number < DIRECT_MAP_START || number >= VMALLOC_START) {
    const block = isPointer(address) ? address.$block : undefined;
    let what = block?.accessible ? block.describe() : `0x${number.toString(16)}`;
    if (block?.source?.allocator === "vmalloc") what = "vmalloc memory";
    report(NOT_DIRECT_MAPPED, {
      message: `the physical address of ${what} cannot be worked out from its kernel address`,
      sites: block ? [here("converted here"), origin(block)] : [here("converted here")],
    });
  }
  return number - DIRECT_MAP_START;
}

/** The same as `virt_to_phys`. */
export const __pa = virt_to_phys;

/** The kernel's pointer to a physical address. It faults when used, unless that is allocated. */
export function phys_to_virt(physical: number | bigint): Ptr<typeof u8> {
  const address = DIRECT_MAP_START + Number(physical);
  const run = runAt(PFN_DOWN(physical));
  if (!run) return pointerTo(u8, nowhere(address, "a physical address that is not allocated"));
  const offset = address - run.address;
  const object = run.source instanceof Slab ? run.source.blockAt(offset) : undefined;
  return object ? pointerTo(u8, object, address - object.address) : contentsAt(run, offset);
}

/** The same as `phys_to_virt`. */
export const __va = phys_to_virt;

/** The page that holds memory from `kmalloc` or pages. For vmalloc, see `vmalloc_to_page`. */
export function virt_to_page(address: Address): page {
  return pfn_to_page(virt_to_pfn(address));
}

/** The frame number of memory from `kmalloc` or pages. */
export function virt_to_pfn(address: Address): number {
  return PFN_DOWN(virt_to_phys(address));
}

const PG_RESERVED = 1 << 13;

/** Marks a page as not to be managed. Older drivers do so before they map it; none needs to. */
export function SetPageReserved(target: page): void {
  requireStruct(page, target).flags |= PG_RESERVED;
}

/** Undoes `SetPageReserved`. */
export function ClearPageReserved(target: page): void {
  requireStruct(page, target).flags &= ~PG_RESERVED;
}

/** Whether `SetPageReserved` has marked the page. */
export function PageReserved(target: page): boolean {
  return (requireStruct(page, target).flags & PG_RESERVED) !== 0;
}
