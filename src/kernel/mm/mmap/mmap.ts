// The mmap and munmap system calls, and a process's loads and stores through what they map.

import type { Blocking } from "../../core/context.ts";
import { EACCES, EINVAL, ENODEV, ENOMEM, EOVERFLOW } from "../../core/errno.ts";
import { call } from "../../core/symbol.ts";
import { addLongs } from "../../data/integer.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { requireTable } from "../../data/table.ts";
import { withFile } from "../../fs/descriptors.ts";
import type { File } from "../../fs/file.ts";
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
import { mappingAt, mappings, mappingsWithin, unmap } from "./address-space.ts";
import { accessPage } from "./page-fault.ts";
import { VM_MAYEXEC, VM_MAYREAD, VM_MAYSHARE, VM_MAYWRITE, VM_SHARED } from "./vm-flags.ts";
import { vm_area_struct, vm_operations_struct } from "./vma.ts";

/** The protections have the values of VM_READ and VM_WRITE. */
export const PROT_READ = 1;
export const PROT_WRITE = 2;
export const MAP_SHARED = 1;
const MAP_PRIVATE = 2;

/** Below 2 ** 31, so that a driver's `&` and `>>` work on them, and below a process's buffers. */
const FIRST_ADDRESS = 0x0040_0000;
const ADDRESS_END = 0x4000_0000;

function freeAddress(size: number): number {
  const taken = [...mappings()].sort((a, b) => a.vm_start - b.vm_start);
  let address = FIRST_ADDRESS;
  for (const vma of taken) if (address + size > vma.vm_start) address = vma.vm_end;
  return address + size <= ADDRESS_END ? address : -ENOMEM;
}

function* mapFile(
  file: File,
  length: number,
  protection: number,
  shared: boolean,
  offset: number,
  address: number | undefined,
): Blocking<number> {
  if (length === 0) return -EINVAL;
  const size = PAGE_ALIGN(length);
  const start = address ?? freeAddress(size);
  // A store to a private mapping goes to a copy of the page, and never to the file.
  const writable = !shared || (file.f_mode & FMODE_WRITE) !== 0;
  if (start < 0) return start;
  // A character device has no largest size.
  if (file.f_inode.type !== S_IFCHR && addLongs(offset, size) < 0) return -EOVERFLOW;
  if ((protection & PROT_WRITE && !writable) || !(file.f_mode & FMODE_READ)) return -EACCES;
  if (!file.f_op.mmap) return -ENODEV;

  const sharing = shared ? VM_MAYSHARE | (writable ? VM_SHARED : 0) : 0;
  const flags = protection | VM_MAYREAD | VM_MAYEXEC | sharing | (writable ? VM_MAYWRITE : 0);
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
  mappings().add(vma);
  return start;
}

/** Gives the address of a new mapping. A real program has chosen its `address` already. */
export const sys_mmap = defineSyscall(
  "mmap",
  function* (
    length: number,
    protection: number,
    flags: number,
    fd: number,
    offset: number,
    address?: number,
  ) {
    if (offset < 0 || !PAGE_ALIGNED(offset)) return -EINVAL;
    if (flags !== MAP_SHARED && flags !== MAP_PRIVATE) return -EINVAL;
    return yield* withFile(fd, (file) =>
      mapFile(file, length, protection, flags === MAP_SHARED, offset, address),
    );
  },
);

export const sys_munmap = defineSyscall("munmap", function* (address: number, length: number) {
  if (length === 0 || address % PAGE_SIZE !== 0) return -EINVAL;
  for (const vma of yield* mappingsWithin(address, address + PAGE_ALIGN(length))) yield* unmap(vma);
  return 0;
});

function* access(address: number, bytes: Uint8Array, write: boolean): Blocking<number> {
  for (let done = 0; done < bytes.length; ) {
    const at = address + done;
    const vma = mappingAt(at);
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
