// The mmap and munmap system calls, and a process's loads and stores through what they map.

import { type Blocking, running } from "../../core/context.ts";
import { EACCES, EINVAL, ENODEV, ENOMEM, EOVERFLOW } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { addLongs } from "../../data/integer.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { requireTable } from "../../data/table.ts";
import { withFile } from "../../fs/descriptors.ts";
import { type File, fput } from "../../fs/file.ts";
import { FMODE_READ, FMODE_WRITE, S_IFCHR } from "../../fs/flags.ts";
import { integerResult } from "../../fs/results.ts";
import {
  ALIGN_DOWN,
  offset_in_page,
  PAGE_ALIGN,
  PAGE_ALIGNED,
  PFN_DOWN,
} from "../../lib/math/alignment.ts";
import { SIGSEGV } from "../../process/signal.ts";
import { defineSyscall } from "../../sched/syscall.ts";
import { perTask } from "../../sched/task.ts";
import { accessPage } from "./page-fault.ts";
import { VM_MAYEXEC, VM_MAYREAD, VM_MAYSHARE, VM_MAYWRITE, VM_SHARED } from "./vm-flags.ts";
import { vm_area_struct, vm_operations_struct } from "./vma.ts";

/** The protections have the values of VM_READ and VM_WRITE. */
export const PROT_READ = 1;
export const PROT_WRITE = 2;
export const MAP_SHARED = 1;

/** Below 2 ** 31, so that a driver's `&` and `>>` work on them, and below a process's buffers. */
const FIRST_ADDRESS = 0x0040_0000;
const ADDRESS_END = 0x4000_0000;

const mappings = perTask(() => new Set<vm_area_struct>());

function freeAddress(size: number): number {
  const taken = [...mappings(running.task)].sort((a, b) => a.vm_start - b.vm_start);
  let address = FIRST_ADDRESS;
  for (const vma of taken) if (address + size > vma.vm_start) address = vma.vm_end;
  return address + size <= ADDRESS_END ? address : -ENOMEM;
}

function* mapFile(
  file: File,
  length: number,
  protection: number,
  offset: number,
): Blocking<number> {
  if (length === 0) return -EINVAL;
  const size = PAGE_ALIGN(length);
  const start = freeAddress(size);
  const writable = (file.f_mode & FMODE_WRITE) !== 0;
  if (start < 0) return start;
  // A character device has no largest size.
  if (file.f_inode.type !== S_IFCHR && addLongs(offset, size) < 0) return -EOVERFLOW;
  if ((protection & PROT_WRITE && !writable) || !(file.f_mode & FMODE_READ)) return -EACCES;
  if (!file.f_op.mmap) return -ENODEV;

  const flags =
    protection | VM_MAYREAD | VM_MAYEXEC | VM_MAYSHARE | (writable ? VM_SHARED | VM_MAYWRITE : 0);
  const vma = new vm_area_struct(file, start, start + size, PFN_DOWN(offset), flags);
  let mapped = false;
  try {
    const error = integerResult("mmap", yield* call(file.f_op.mmap, file, vma));
    mapped = error === 0;
    if (!mapped) return error < 0 ? error : -EINVAL;
  } finally {
    if (!mapped) vma.$state.clear();
  }
  if (vma.vm_ops) requireTable(vm_operations_struct, vma.vm_ops);
  vma.$state.live = true;
  file.references++;
  mappings(running.task).add(vma);
  return start;
}

function* unmap(vma: vm_area_struct): Blocking<void> {
  mappings(running.task).delete(vma);
  try {
    vma.$state.clear();
    if (vma.vm_ops?.close) yield* call(vma.vm_ops.close, vma);
  } finally {
    yield* fput(vma.vm_file);
  }
}

/** Gives the address of a new mapping. Only shared ones exist here. */
export const sys_mmap = defineSyscall(
  "mmap",
  function* (length: number, protection: number, flags: number, fd: number, offset: number) {
    if (offset < 0 || !PAGE_ALIGNED(offset) || flags !== MAP_SHARED) return -EINVAL;
    return yield* withFile(fd, (file) => mapFile(file, length, protection, offset));
  },
);

/** Removes the mappings in a range. It cannot split one. */
export const sys_munmap = defineSyscall("munmap", function* (address: number, length: number) {
  const end = address + PAGE_ALIGN(length);
  const inside = [...mappings(running.task)].filter(
    (vma) => vma.vm_start < end && address < vma.vm_end,
  );
  if (length === 0 || address % PAGE_SIZE !== 0) return -EINVAL;
  if (inside.some((vma) => vma.vm_start < address || vma.vm_end > end)) return -EINVAL;
  for (const vma of inside) yield* unmap(vma);
  return 0;
});

/** The work of removing each mapping of a process that is ending. */
export function exitMappings(): Blocking<void>[] {
  return [...mappings(running.task)].map(unmap);
}

function* access(address: number, bytes: Uint8Array, write: boolean): Blocking<number> {
  for (let done = 0; done < bytes.length; ) {
    const at = address + done;
    const vma = [...mappings(running.task)].find((near) => at >= near.vm_start && at < near.vm_end);
    if (!vma || !(vma.vm_flags & (write ? PROT_WRITE : PROT_READ | PROT_WRITE))) return SIGSEGV;
    const offset = offset_in_page(at);
    const part = bytes.subarray(done, done + PAGE_SIZE - offset);
    const signal = yield* accessPage(vma, ALIGN_DOWN(at, PAGE_SIZE), offset, part, write);
    if (signal) return signal;
    done += part.length;
  }
  return 0;
}

/** The process stores bytes. Gives 0, or the signal that ends it. */
export function storeMapped(address: number, bytes: Uint8Array): Blocking<number> {
  return access(address, bytes, true);
}

/** The process loads bytes. Gives them, or the signal that ends it. */
export function* loadMapped(address: number, length: number): Blocking<Uint8Array | number> {
  const bytes = new Uint8Array(length);
  return (yield* access(address, bytes, false)) || bytes;
}
