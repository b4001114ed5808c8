// What happens when a process touches one page of a mapping.

import { type Blocking, running } from "../../core/context.ts";
import { oops, report } from "../../core/report.ts";
import { call } from "../../core/symbol.ts";
import { SET, UNSET } from "../../data/block.ts";
import { addLongs } from "../../data/integer.ts";
import { ulong } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { BAD_RESULT } from "../../fs/findings.ts";
import { integerResult } from "../../fs/results.ts";
import { SIGBUS, SIGKILL, SIGSEGV } from "../../process/signal.ts";
import { INFO_LEAK } from "../../uaccess/findings.ts";
import { memorySpace } from "../io/io-space.ts";
import { page_to_pfn, pfn_valid, runOf } from "../page.ts";
import { type PageRun, runAt } from "../physical.ts";
import { BAD_MAPPING } from "./findings.ts";
import type { PageTableEntry } from "./page-table.ts";
import {
  FAULT_FLAG_WRITE,
  VM_FAULT_NOPAGE,
  VM_FAULT_OOM,
  VM_FAULT_SIGBUS,
  VM_FAULT_SIGSEGV,
} from "./vm-flags.ts";
import type { vm_area_struct, vm_fault } from "./vma.ts";

function badFault(message: string): never {
  oops(BAD_RESULT, {
    message,
    sites: [["returned here", running.task.returnedAt]],
    help: "Set vmf.page and return 0, or return a VM_FAULT_ code such as VM_FAULT_SIGBUS.",
  });
}

/** Asks the driver for a missing page. Gives 0, or a signal. */
function* fault(vma: vm_area_struct, address: number, write: boolean): Blocking<number> {
  if (!vma.vm_ops?.fault) return SIGBUS;
  const pgoff = ulong.wrap(addLongs(vma.vm_pgoff, (address - vma.vm_start) / PAGE_SIZE));
  const vmf: vm_fault = { vma, pgoff, address, flags: write ? FAULT_FLAG_WRITE : 0, page: null };
  const result = integerResult("fault", yield* call(vma.vm_ops.fault, vmf));
  if (result < 0) badFault(`fault returned the errno ${result}, not a VM_FAULT_ code`);
  if (result & VM_FAULT_OOM) return SIGKILL;
  if (result & VM_FAULT_SIGBUS) return SIGBUS;
  if (result & VM_FAULT_SIGSEGV) return SIGSEGV;
  if (result & VM_FAULT_NOPAGE) {
    if (vma.$state.entries.has(address)) return 0;
    badFault("fault returned VM_FAULT_NOPAGE, but mapped no page");
  }
  if (!vmf.page) badFault("fault returned 0, but did not set vmf.page");
  // A page that is no good is blamed on the line that returned it.
  const { site } = running;
  running.site = running.task.returnedAt;
  runOf(vmf.page);
  vma.$state.map(address, page_to_pfn(vmf.page), true);
  running.site = site;
  return 0;
}

/** Sees that a mapping has the page at `address`. Gives 0, or a signal. */
export function* populate(vma: vm_area_struct, address: number, write: boolean): Blocking<number> {
  return vma.$state.entries.has(address) ? 0 : yield* fault(vma, address, write);
}

/** A live view of the page that an entry leads to, unless that is no RAM or has been freed. */
export function frameBytes({ pfn, ram }: PageTableEntry): Uint8Array | undefined {
  if (!ram || ram.lifetime.freed) return undefined;
  const at = ram.run.base + (pfn - ram.run.pfn) * PAGE_SIZE;
  return ram.run.storage.bytes.subarray(at, at + PAGE_SIZE);
}

/** A real program has stored bytes in a frame that it has mapped. */
export function storeInFrame(pfn: number, offset: number, bytes: Uint8Array): void {
  const run = runAt(pfn);
  const fits = offset >= 0 && offset + bytes.length <= PAGE_SIZE;
  if (run && fits)
    accessRam({ pfn, counted: false, mappedAt: undefined }, run, offset, bytes, true);
}

function accessRam(
  { pfn, mappedAt }: PageTableEntry,
  run: PageRun,
  offset: number,
  bytes: Uint8Array,
  write: boolean,
): void {
  const { storage } = run;
  const at = run.base + (pfn - run.pfn) * PAGE_SIZE + offset;
  if (write) {
    storage.bytes.set(bytes, at);
    storage.shadow.fill(SET, at, at + bytes.length);
    return;
  }
  bytes.set(storage.bytes.subarray(at, at + bytes.length));
  if (!storage.shadow.subarray(at, at + bytes.length).includes(UNSET)) return;
  report(INFO_LEAK, {
    message: "bytes that nothing had set reached user space through a mapping",
    sites: [
      ["mapped here", mappedAt],
      ["allocated here", run.allocatedAt],
    ],
    help: "A process sees whole pages, so allocate them zeroed: __GFP_ZERO, kzalloc or vmalloc_user.",
  });
}

/** A process's copy moves aligned words where it can, which matters to registers. */
function accessDevice(physical: number, bytes: Uint8Array, write: boolean): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < bytes.length; ) {
    const width = (physical + at) % 4 === 0 && at + 4 <= bytes.length ? 4 : 1;
    if (write) memorySpace().write(physical + at, buffer.readUIntLE(at, width), width);
    else buffer.writeUIntLE(memorySpace().read(physical + at, width), at, width);
    at += width;
  }
}

/** Loads or stores `bytes` at `offset` in the page at `address`. Gives 0, or a signal. */
export function* accessPage(
  vma: vm_area_struct,
  address: number,
  offset: number,
  bytes: Uint8Array,
  write: boolean,
): Blocking<number> {
  const { entries, anonymous } = vma.$state;
  if (anonymous) {
    const page = anonymous.get(address) ?? new Uint8Array(PAGE_SIZE);
    anonymous.set(address, page);
    if (write) page.set(bytes, offset);
    else bytes.set(page.subarray(offset, offset + bytes.length));
    return 0;
  }
  const signal = yield* populate(vma, address, write);
  if (signal) return signal;
  const entry = entries.get(address) as PageTableEntry;
  const { pfn, ram, finding } = entry;
  if (ram && !ram.lifetime.freed) {
    accessRam(entry, ram.run, offset, bytes, write);
  } else if (!pfn_valid(pfn)) {
    accessDevice(pfn * PAGE_SIZE + offset, bytes, write);
  } else if (finding) {
    running.task.findings.add(finding);
  } else {
    const index = (address - vma.vm_start) / PAGE_SIZE;
    const why = ram ? "has been freed" : "the driver never allocated";
    report(BAD_MAPPING, {
      message: `a process ${write ? "wrote to" : "read"} page ${index} of its mapping, which ${why}`,
      sites: [
        ["mapped here", entry.mappedAt],
        ["freed here", ram?.lifetime.freedAt],
        ["allocated here", ram?.lifetime.allocatedAt],
      ],
    });
  }
  return 0;
}
