// A real program's mappings of files. Its supervisor chooses the addresses, and numbers the address
// spaces. The bytes themselves are shared through host/shared-frames.ts.

import * as z from "zod/mini";
import { type Blocking, running } from "../../kernel/core/context.ts";
import { PAGE_SIZE } from "../../kernel/data/sizes.ts";
import {
  type AddressSpace,
  copyMappings,
  mappingAt,
  memoryOf,
  protect,
} from "../../kernel/mm/mmap/address-space.ts";
import { sys_mmap, sys_munmap } from "../../kernel/mm/mmap/mmap.ts";
import { populate } from "../../kernel/mm/mmap/page-fault.ts";
import type { vm_area_struct } from "../../kernel/mm/mmap/vma.ts";
import { SIGSEGV } from "../../kernel/process/signal.ts";
import { decimal, defineCall, integerOf, whole } from "./call.ts";
import { descriptor, onFile } from "./file-calls.ts";
import type { Guest } from "./guest.ts";

/** The frame behind each page that a mapping has, by its address. It is null if that is not RAM. */
export type Pages = [address: number, frame: number | null][];

function pagesOf(vma: vm_area_struct | undefined): Pages {
  return Array.from(vma?.$state.entries ?? [], ([address, { pfn, ram }]) => [
    address,
    ram ? pfn : null,
  ]);
}

function spaceOf(guest: Guest, id: number): AddressSpace {
  const space = guest.spaces.get(id) ?? new Set();
  guest.spaces.set(id, space);
  return space;
}

/** The task only borrows the space: it is the process's, and other threads share it. */
function* within<Result>(guest: Guest, id: number, work: Blocking<Result>): Blocking<Result> {
  const memory = memoryOf(running.task);
  const own = memory.mappings;
  memory.mappings = spaceOf(guest, id);
  try {
    return yield* work;
  } finally {
    memory.mappings = own;
    if (guest.spaces.get(id)?.size === 0) guest.spaces.delete(id);
  }
}

const range = { space: whole, address: whole, length: whole };

export const mappingCalls = {
  map: defineCall(
    { ...descriptor, ...range, protection: whole, flags: whole, offset: decimal },
    (request, guest) => {
      const { fd, space, address, length, protection, flags, offset } = request;
      const work = onFile(guest, request, function* () {
        const result = yield* sys_mmap(length, protection, flags, fd, integerOf(offset), address);
        return result < 0 ? result : { result, details: pagesOf(mappingAt(address)) };
      });
      return within(guest, space, work);
    },
  ),

  unmap: defineCall(range, ({ space, address, length }, guest) =>
    within(guest, space, sys_munmap(address, length)),
  ),

  protect: defineCall(
    { ...range, protection: whole },
    ({ space, address, length, protection }, guest) =>
      within(guest, space, protect(address, address + length, protection)),
  ),

  /** Gives 0 or a signal. */
  fault: defineCall(
    { space: whole, address: whole, write: z.boolean() },
    ({ space, address, write }, guest) => {
      function* work() {
        const vma = mappingAt(address);
        const result = vma ? yield* populate(vma, address - (address % PAGE_SIZE), write) : SIGSEGV;
        return { result, details: pagesOf(vma) };
      }
      return within(guest, space, work());
    },
  ),

  fork: defineCall({ space: whole, child: whole }, function* ({ space, child }, guest) {
    yield* within(guest, space, copyMappings(spaceOf(guest, child)));
    return 0;
  }),
};
