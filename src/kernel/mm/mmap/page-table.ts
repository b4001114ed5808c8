// Which frame is behind each page of a mapping, and noticing when one is freed from under it.
import { running } from "../../core/context.ts";
import type { Finding } from "../../core/finding.ts";
import { report } from "../../core/report.ts";
import type { Site } from "../../core/site.ts";
import { origin } from "../../data/bad-access.ts";
import type { Block, BlockUser } from "../../data/block.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { pfn_to_page } from "../page.ts";
import { putRun } from "../page-alloc.ts";
import { type PageRun, runAt } from "../physical.ts";
import { Slab } from "../slab-cache.ts";
import { BAD_MAPPING } from "./findings.ts";

export interface PageTableEntry {
  readonly pfn: number;
  /** Left out unless the frame was allocated RAM when it was mapped. */
  readonly ram?: { readonly run: PageRun; readonly lifetime: Block };
  /** Whether the mapping holds a reference to the page. */
  readonly counted: boolean;
  readonly mappedAt: Site | undefined;
  /** Set once its freeing has been reported. */
  finding?: Finding;
}

/** The block that is freed when a frame stops being the driver's. */
function lifetimeOf(run: PageRun, pfn: number): Block {
  const { source } = run;
  // A slab outlasts its objects. Smaller ones share the page, so no single one stands for it.
  const fillsPage = source instanceof Slab && source.footprint >= PAGE_SIZE;
  const object = fillsPage ? source.blockAt((pfn - run.pfn) * PAGE_SIZE) : undefined;
  return object ?? pfn_to_page(pfn).$block;
}

export class PageTable implements BlockUser {
  /** By the address of each page in the process. */
  readonly entries = new Map<number, PageTableEntry>();
  /** Set once mmap has succeeded. One that is about to fail may free what it has mapped. */
  live = false;
  /** Set for a mapping of /dev/zero: the process's own pages, by address, made when touched. */
  anonymous?: Map<number, Uint8Array>;

  /** If the entry is `counted`, it takes over one reference to the page. */
  map(address: number, pfn: number, counted: boolean): void {
    const run = runAt(pfn);
    const ram = run && { run, lifetime: lifetimeOf(run, pfn) };
    ram?.lifetime.addUser(this);
    this.entries.set(address, { pfn, ram, counted, mappedAt: running.site });
  }

  /** Takes on the pages that another has in a range, with references of its own. */
  copyFrom(other: PageTable, start: number, end: number): void {
    this.live = true;
    for (const [address, entry] of other.entries) {
      if (address < start || address >= end) continue;
      if (entry.counted && entry.ram) entry.ram.run.references++;
      entry.ram?.lifetime.addUser(this);
      this.entries.set(address, { ...entry });
    }
  }

  /** Drops the pages from an address on. */
  clear(from = 0): void {
    const { site } = running;
    if (from === 0) this.live = false;
    for (const [address, { ram, counted, mappedAt }] of this.entries) {
      if (address < from) continue;
      this.entries.delete(address);
      if (from === 0) ram?.lifetime.removeUser(this);
      // No module code is running, so a page that this frees is blamed on the line that mapped it.
      running.site = mappedAt;
      if (counted && ram && ram.run.references > 0) putRun(ram.run);
    }
    running.site = site;
  }

  memoryFreed(block: Block): void {
    const lost = [...this.entries.values()].filter(({ ram }) => ram?.lifetime === block);
    const [first] = lost;
    if (!this.live || !first) return;
    const finding = report(BAD_MAPPING, {
      message: "memory was freed while a process still had it mapped",
      sites: [["freed here", block.freedAt], ["mapped here", first.mappedAt], origin(block)],
      help: first.counted
        ? "Take a reference with get_page for each page that the fault handler returns."
        : "Count the mappings in mmap and vm_ops.close, and free the memory only when none is left.",
    });
    for (const entry of lost) entry.finding = finding;
  }
}
