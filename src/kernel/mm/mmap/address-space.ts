// A process's mappings, and what fork, munmap and mprotect do to them. Linux: mm/vma.c.
import { type Blocking, running } from "../../core/context.ts";
import { EACCES } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { fput } from "../../fs/file.ts";
import { perTask } from "../../sched/task.ts";
import { VM_DONTCOPY, VM_EXEC, VM_READ, VM_WRITE } from "./vm-flags.ts";
import { vm_area_struct } from "./vma.ts";

export type AddressSpace = Set<vm_area_struct>;

const PROTECTIONS = VM_READ | VM_WRITE | VM_EXEC;
/** Each VM_MAY flag is its protection's, shifted this far. */
const MAY_SHIFT = 4;

/** A task has its own, unless it is given one to share with other threads. */
export const memoryOf = perTask((): { mappings: AddressSpace } => ({ mappings: new Set() }));

export function mappings(): AddressSpace {
  return memoryOf(running.task).mappings;
}

export function mappingAt(address: number): vm_area_struct | undefined {
  return [...mappings()].find((vma) => address >= vma.vm_start && address < vma.vm_end);
}

export function* unmap(vma: vm_area_struct): Blocking<void> {
  mappings().delete(vma);
  try {
    vma.$state.clear();
    if (vma.vm_ops?.close) yield* call(vma.vm_ops.close, vma);
  } finally {
    yield* fput(vma.vm_file);
  }
}

/** Adds a copy of part of a mapping to `space`, and tells the driver. */
function* duplicate(
  vma: vm_area_struct,
  start: number,
  end: number,
  space: AddressSpace,
): Blocking<vm_area_struct> {
  const pgoff = Number(vma.vm_pgoff) + (start - vma.vm_start) / PAGE_SIZE;
  const copy = new vm_area_struct(vma.vm_file, start, end, pgoff, vma.vm_flags);
  const { vm_ops, vm_private_data, vm_page_prot } = vma;
  Object.assign(copy, { vm_ops, vm_private_data, vm_page_prot });
  copy.$state.copyFrom(vma.$state, start, end);
  vma.vm_file.references++;
  space.add(copy);
  if (vm_ops?.open) yield* call(vm_ops.open, copy);
  return copy;
}

/** Fills the address space of a child. */
export function* copyMappings(child: AddressSpace): Blocking<void> {
  for (const vma of [...mappings()]) {
    if (!(vma.vm_flags & VM_DONTCOPY)) yield* duplicate(vma, vma.vm_start, vma.vm_end, child);
  }
}

function* splitAt(address: number): Blocking<void> {
  const vma = mappingAt(address);
  if (!vma || vma.vm_start === address) return;
  yield* duplicate(vma, address, vma.vm_end, mappings());
  vma.$state.clear(address);
  Object.assign(vma, { vm_end: address });
}

/** The mappings in a range, once those that cross its ends have been split there. */
export function* mappingsWithin(start: number, end: number): Blocking<vm_area_struct[]> {
  yield* splitAt(start);
  yield* splitAt(end);
  return [...mappings()].filter((vma) => vma.vm_start >= start && vma.vm_end <= end);
}

/** The body of mprotect. Gives 0, or -EACCES for more than the file or its driver allows. */
export function* protect(start: number, end: number, protection: number): Blocking<number> {
  const touched = [...mappings()].filter((vma) => vma.vm_start < end && start < vma.vm_end);
  if (touched.some((vma) => protection & PROTECTIONS & ~(vma.vm_flags >> MAY_SHIFT)))
    return -EACCES;
  if (touched.every((vma) => (vma.vm_flags & PROTECTIONS) === protection)) return 0;
  for (const vma of yield* mappingsWithin(start, end)) {
    Object.assign(vma, { vm_flags: (vma.vm_flags & ~PROTECTIONS) | (protection & PROTECTIONS) });
  }
  return 0;
}
