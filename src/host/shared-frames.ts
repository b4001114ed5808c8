// Keeps the kernel's pages that real programs have mapped in step with a file that they all share.
// Only bytes that have changed are copied, either way, so neither side undoes the other's stores.
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { PAGE_SIZE } from "../kernel/data/sizes.ts";
import { frameBytes } from "../kernel/mm/mmap/page-fault.ts";
import type { ProgramEvent } from "../user/programs/events.ts";
import type { Guest } from "../user/programs/guest.ts";

/** The stretches in which two pages differ. */
function* differences(now: Uint8Array, before: Uint8Array): Iterable<[start: number, end: number]> {
  if (Buffer.compare(now, before) === 0) return;
  for (let start = 0; start < PAGE_SIZE; start++) {
    if (now[start] === before[start]) continue;
    let end = start;
    while (end < PAGE_SIZE && now[end] !== before[end]) end++;
    yield [start, end];
    start = end;
  }
}

export class SharedFrames {
  /** What each frame held when the two were last the same. */
  private agreed = new Map<number, Uint8Array>();
  private readonly fd: number;
  private readonly page = Buffer.alloc(PAGE_SIZE);

  constructor(path: string) {
    this.fd = openSync(path, "w+", 0o600);
  }

  get inUse(): boolean {
    return this.agreed.size > 0;
  }

  /** What programs have stored since the last time. */
  *collect(): Iterable<ProgramEvent> {
    for (const [frame, agreed] of this.agreed) {
      readSync(this.fd, this.page, 0, PAGE_SIZE, frame * PAGE_SIZE);
      for (const [start, end] of [...differences(this.page, agreed)]) {
        agreed.set(this.page.subarray(start, end), start);
        yield {
          kind: "store",
          frame,
          offset: start,
          bytes: this.page.toString("base64", start, end),
        };
      }
    }
  }

  /** Lets the programs see what the kernel has stored. Call it inside the kernel. */
  publish({ spaces }: Guest): void {
    const before = this.agreed;
    this.agreed = new Map();
    for (const vma of [...spaces.values()].flatMap((space) => [...space])) {
      for (const entry of vma.$state.entries.values()) {
        const bytes = frameBytes(entry);
        if (!bytes || this.agreed.has(entry.pfn)) continue;
        const agreed = before.get(entry.pfn);
        const stretches = agreed ? [...differences(bytes, agreed)] : [[0, PAGE_SIZE] as const];
        for (const [start, end] of stretches) {
          writeSync(this.fd, bytes, start, end - start, entry.pfn * PAGE_SIZE + start);
        }
        this.agreed.set(
          entry.pfn,
          agreed && stretches.length === 0 ? agreed : Uint8Array.from(bytes),
        );
      }
    }
  }

  close(): void {
    closeSync(this.fd);
  }
}
