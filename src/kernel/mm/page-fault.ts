// What happens when a process touches one page of a mapping.
import { type Blocking, running } from "../core/context.ts";
import { call } from "../core/symbol.ts";
import { oops, report } from "../debug/report.ts";
import { BAD_RESULT, INFO_LEAK } from "../fs/findings.ts";
import { integerResult } from "../fs/results.ts";
import { SET, UNSET } from "./block.ts";
import { BAD_MAPPING } from "./findings.ts";
import { memorySpace } from "./io-space.ts";
import { pfn_valid } from "./page.ts";
import type { PageRun } from "./physical.ts";
import { PAGE_SIZE } from "./sizes.ts";
import {
  FAULT_FLAG_WRITE,
  VM_FAULT_NOPAGE,
  VM_FAULT_OOM,
  VM_FAULT_SIGBUS,
  VM_FAULT_SIGSEGV,
} from "./vm-flags.ts";
import { installPage, type MappedFrames, type vm_area_struct, type vm_fault } from "./vma.ts";

const SIGBUS = 7;
const SIGKILL = 9;
export const SIGSEGV = 11;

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
  const pgoff = vma.vm_pgoff + (address - vma.vm_start) / PAGE_SIZE;
  const vmf: vm_fault = { vma, pgoff, address, flags: write ? FAULT_FLAG_WRITE : 0, page: null };
  const result = integerResult("fault", yield* call(vma.vm_ops.fault, vmf));
  if (result < 0) badFault(`fault returned the errno ${result}, not a VM_FAULT_ code`);
  if (result & VM_FAULT_OOM) return SIGKILL;
  if (result & VM_FAULT_SIGBUS) return SIGBUS;
  if (result & VM_FAULT_SIGSEGV) return SIGSEGV;
  if (result & VM_FAULT_NOPAGE) {
    return vma.$frames.has(address)
      ? 0
      : badFault("fault returned VM_FAULT_NOPAGE, but mapped no page");
  }
  if (!vmf.page) badFault("fault returned 0, but did not set vmf.page");
  const { site } = running;
  running.site = running.task.returnedAt;
  installPage(vma, address, vmf.page);
  running.site = site;
  return 0;
}

function accessRam(
  frames: MappedFrames,
  run: PageRun,
  offset: number,
  bytes: Uint8Array,
  write: boolean,
): void {
  const { storage } = run;
  const at = run.base + offset;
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
      ["mapped here", frames.site],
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
  const signal = vma.$frames.has(address) ? 0 : yield* fault(vma, address, write);
  if (signal) return signal;
  const frames = vma.$frames.get(address) as MappedFrames;
  const pfn = frames.pfn + (address - frames.address) / PAGE_SIZE;
  const run = frames.runs.get(pfn);
  if (run && run.references > 0) {
    accessRam(frames, run, (pfn - run.pfn) * PAGE_SIZE + offset, bytes, write);
  } else if (pfn_valid(pfn)) {
    const why = run ? "has been freed" : "the driver never allocated";
    report(BAD_MAPPING, {
      message: `a process ${write ? "wrote to" : "read"} page ${(address - vma.vm_start) / PAGE_SIZE} of its mapping, which ${why}`,
      sites: [
        ["mapped here", frames.site],
        ["freed here", run?.contents?.freedAt],
        ["allocated here", run?.allocatedAt],
      ],
    });
  } else {
    accessDevice(pfn * PAGE_SIZE + offset, bytes, write);
  }
  return 0;
}
