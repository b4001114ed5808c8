// One mapping in a process's address space, and the ways in which a driver puts pages into it.

import { EBUSY, EFAULT, EINVAL } from "../../core/errno.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { requirePointer } from "../../data/cast.ts";
import { big } from "../../data/integer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Pointer } from "../../data/pointer.ts";
import { ptr } from "../../data/reference.ts";
import { uint, ulong } from "../../data/scalar.ts";
import { lengthArgument, PAGE_SIZE, type Size, sizeArgument } from "../../data/sizes.ts";
import type { File } from "../../fs/file.ts";
import { PAGE_ALIGNED, PFN_DOWN, PFN_UP } from "../../lib/math/alignment.ts";
import { requireInstance } from "../../objects/arguments.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { type page, page_to_pfn, pfn_to_page, runOf } from "../page.ts";
import { Slab } from "../slab-cache.ts";
import { VmArea } from "../vmalloc.ts";
import { PageTable } from "./page-table.ts";
import {
  VM_DONTDUMP,
  VM_DONTEXPAND,
  VM_FAULT_NOPAGE,
  VM_FAULT_SIGBUS,
  VM_IO,
  VM_MIXEDMAP,
  VM_PFNMAP,
} from "./vm-flags.ts";

/** What a driver does for its mappings. */
export interface vm_operations_struct {
  /** Runs for a copy of a mapping, and not for the first: `mmap` makes that call itself. */
  open?(vma: vm_area_struct): void;
  /** Runs when the mapping goes, before its file is released. */
  close?(vma: vm_area_struct): void;
  /** Supplies a missing page: sets `vmf.page`, with `get_page`, and returns 0. Or VM_FAULT_SIGBUS. */
  fault?(vmf: vm_fault): number;
}
export const vm_operations_struct = kernelStruct<vm_operations_struct>(
  "struct vm_operations_struct",
  128,
  {
    ...pointerMembers("open", "close", "may_split", "mremap", "mprotect", "fault", "huge_fault"),
    ...pointerMembers("map_pages", "pagesize", "page_mkwrite", "pfn_mkwrite", "access", "name"),
    ...pointerMembers("set_policy", "get_policy", "find_special_page"),
  },
  { values: "literals" },
);

/** An access to a page that a mapping does not have yet. */
export interface vm_fault {
  readonly vma: vm_area_struct;
  /** The page's place in the file, and its address in the process. */
  readonly pgoff: number;
  readonly address: number;
  /** `FAULT_FLAG_WRITE` for a store. */
  readonly flags: number;
  page: page | null;
}
export const vm_fault = kernelStruct<vm_fault>(
  "struct vm_fault",
  112,
  {
    vma: ptr<vm_area_struct>(),
    pgoff: ulong,
    address: ulong,
    flags: uint,
    page: ptr<page | null>(),
  },
  { values: "objects" },
);

/** A mapping, from `vm_start` up to `vm_end`, of its file from page `vm_pgoff` on. */
export class vm_area_struct {
  /** Never set: it carries the type that `Ptr` gives. */
  declare static readonly target?: vm_area_struct;
  vm_ops: vm_operations_struct | null = null;
  /** The driver's own. */
  vm_private_data: VoidPointer = null;
  vm_page_prot = 0;
  /** The mapping's part of the page table. */
  readonly $state = new PageTable();

  constructor(
    readonly vm_file: File,
    readonly vm_start: number,
    readonly vm_end: number,
    public vm_pgoff: number,
    /** Change them with `vm_flags_set` and `vm_flags_clear`. */
    readonly vm_flags: number,
  ) {}
}

// The class has the name, and serves in `ptr(vm_area_struct)`.
kernelStruct<vm_area_struct>(
  "struct vm_area_struct",
  176,
  {
    vm_start: ulong,
    vm_end: ulong,
    vm_page_prot: ulong,
    vm_flags: ulong,
    vm_ops: ptr(vm_operations_struct),
    vm_pgoff: ulong,
    vm_file: ptr<File>(),
    vm_private_data: ptr(),
  },
  { values: "objects" },
);

function requireVma(vma: unknown): vm_area_struct & { vm_flags: number } {
  return requireInstance(vm_area_struct, vma, "struct vm_area_struct");
}

/** How many pages a mapping covers. */
export function vma_pages(vma: vm_area_struct): number {
  return (requireVma(vma).vm_end - vma.vm_start) / PAGE_SIZE;
}

/** Sets flags of a mapping. */
export function vm_flags_set(vma: vm_area_struct, flags: number): void {
  const mapping = requireVma(vma);
  mapping.vm_flags = ulong.wrap(big(mapping.vm_flags) | big(flags));
}

/** Clears flags of a mapping. */
export function vm_flags_clear(vma: vm_area_struct, flags: number): void {
  const mapping = requireVma(vma);
  mapping.vm_flags = ulong.wrap(big(mapping.vm_flags) & ~big(flags));
}

/** Turns caching off in a `vm_page_prot`, for a device's registers. No caches are modelled. */
export function pgprot_noncached(protection: number): number {
  return ulong.wrap(big(protection) | 0x10n);
}

/** Lets writes be combined in a `vm_page_prot`, for a frame buffer. No caches are modelled. */
export function pgprot_writecombine(protection: number): number {
  return ulong.wrap(big(protection) | 0x8n);
}

/**
 * Maps `size` bytes of physical memory, from frame `pfn` on, at `address` in the mapping. It takes
 * no reference: the memory has to outlast the mapping. It returns 0, or -EINVAL for a range that is
 * not whole pages inside the mapping. May sleep.
 */
export function remap_pfn_range(
  vma: vm_area_struct,
  address: number,
  pfn: Size,
  size: Size,
  _protection: number,
): number {
  address = lengthArgument(address);
  const { vm_start, vm_end, $state: pageTable } = requireVma(vma);
  const first = sizeArgument(pfn);
  const count = PFN_UP(sizeArgument(size));
  might_sleep();
  if (!PAGE_ALIGNED(address) || count === 0) return -EINVAL;
  if (address < vm_start || address + count * PAGE_SIZE > vm_end) return -EINVAL;
  for (let i = 0; i < count; i++) pageTable.map(address + i * PAGE_SIZE, first + i, false);
  vm_flags_set(vma, VM_IO | VM_PFNMAP | VM_DONTEXPAND | VM_DONTDUMP);
  return 0;
}

/** The same as `remap_pfn_range`, for a device's registers. May sleep. */
export const io_remap_pfn_range = remap_pfn_range;

/** Maps the part of a physical range that the mapping asks for. It returns 0 or -EINVAL. May sleep. */
export function vm_iomap_memory(vma: vm_area_struct, start: Size, size: Size): number {
  const first = PFN_DOWN(sizeArgument(start)) + sizeArgument(requireVma(vma).vm_pgoff);
  if (first + vma_pages(vma) > PFN_UP(sizeArgument(start) + sizeArgument(size))) return -EINVAL;
  return remap_pfn_range(vma, vma.vm_start, first, vma.vm_end - vma.vm_start, vma.vm_page_prot);
}

/**
 * Maps one page at `address`, and holds a reference to it. It returns 0, -EFAULT outside the
 * mapping, -EBUSY if a page is there, or -EINVAL for a page of a slab. May sleep.
 */
export function vm_insert_page(vma: vm_area_struct, address: number, target: page): number {
  const { vm_start, vm_end, $state: pageTable } = requireVma(vma);
  const run = runOf(target);
  const start = PFN_DOWN(address) * PAGE_SIZE;
  might_sleep();
  if (address < vm_start || address >= vm_end) return -EFAULT;
  if (run.source instanceof Slab) return -EINVAL;
  if (pageTable.entries.has(start)) return -EBUSY;
  run.references++;
  pageTable.map(start, page_to_pfn(target), true);
  vm_flags_set(vma, VM_MIXEDMAP);
  return 0;
}

/** As `vm_insert_page`, with the result that a fault handler returns. May sleep. */
export function vmf_insert_page(vma: vm_area_struct, address: number, target: page): number {
  const error = vm_insert_page(vma, address, target);
  return error === 0 || error === -EBUSY ? VM_FAULT_NOPAGE : VM_FAULT_SIGBUS;
}

/** Maps one frame, with the result that a fault handler returns. May sleep. */
export function vmf_insert_pfn(vma: vm_area_struct, address: number, pfn: Size): number {
  const error = remap_pfn_range(vma, PFN_DOWN(address) * PAGE_SIZE, pfn, PAGE_SIZE, 0);
  return error ? VM_FAULT_SIGBUS : VM_FAULT_NOPAGE;
}

/**
 * Fills the mapping from page `pgoff` of memory from `vmalloc_user`. It returns 0, or -EINVAL for
 * any other memory, or for a mapping that would pass its end. May sleep.
 */
export function remap_vmalloc_range(vma: vm_area_struct, memory: Pointer, pgoff: number): number {
  const pages = vma_pages(vma);
  const { $block, $offset } = requirePointer(memory);
  const area = $block.source;
  const start = $offset + sizeArgument(pgoff) * PAGE_SIZE;
  if ($block.freed) memory.$check($offset, 1, false);
  if (!(area instanceof VmArea) || !area.mappable || !PAGE_ALIGNED(memory)) return -EINVAL;
  if (start < 0 || start + pages * PAGE_SIZE > area.footprint) return -EINVAL;
  for (let i = 0; i < pages; i++) {
    const target = pfn_to_page(area.pfnAt(start + i * PAGE_SIZE) as number);
    const error = vm_insert_page(vma, vma.vm_start + i * PAGE_SIZE, target);
    if (error) return error;
  }
  vm_flags_set(vma, VM_DONTEXPAND | VM_DONTDUMP);
  return 0;
}
