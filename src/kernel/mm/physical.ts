// The machine's memory. Every allocator gets its pages here, so `options.memory` bounds them all.
import { perKernel, running } from "../core/context.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { Notifier } from "../core/notifier.ts";
import { here, oops } from "../core/report.ts";
import { DIRECT_MAP_START } from "../data/addresses.ts";
import { Block, type BlockSource } from "../data/block.ts";
import { MAX_PAGE_ORDER, PAGE_SIZE } from "../data/sizes.ts";
import { type Storage, storageForPages } from "../data/storage.ts";
import { BuddyAllocator } from "./buddy.ts";
import { OUT_OF_MEMORY } from "./findings.ts";
import {
  __GFP_HIGH,
  __GFP_MEMALLOC,
  __GFP_NOMEMALLOC,
  __GFP_NOWARN,
  type gfp_t,
  mustNotFail,
} from "./gfp.ts";

/** Each allocation costs the host some 300 bytes of history, however small it is. */
const MAX_LIVE_BLOCKS = 2 ** 21;

export class Memory {
  readonly buddy: BuddyAllocator;
  /** The pages that only `__GFP_HIGH` and `__GFP_MEMALLOC` may use. */
  readonly reservedPages: number;
  /** The runs that are in use, by first frame. */
  readonly runs = new Map<number, PageRun>();
  /** All that may hold live blocks. */
  readonly sources = new Set<BlockSource>();
  allocations = 0;
  frees = 0;
  failures = 0;
  peakPages = 0;

  constructor(bytes: number) {
    this.buddy = new BuddyAllocator(Math.floor(bytes / PAGE_SIZE));
    this.reservedPages = Math.min(Math.floor(this.buddy.totalPages / 64), 1024);
  }

  get tooManyBlocks(): boolean {
    return this.allocations - this.frees >= MAX_LIVE_BLOCKS;
  }

  /** The free pages that an allocation with these flags may have. */
  availablePages(flags: gfp_t): number {
    const { freePages } = this.buddy;
    if ((flags & (__GFP_MEMALLOC | __GFP_NOMEMALLOC)) === __GFP_MEMALLOC) return freePages;
    return freePages - (flags & __GFP_HIGH ? this.reservedPages >> 1 : this.reservedPages);
  }
}

export const memory = perKernel(() => new Memory(running.kernel.options.memory));

/** Fires before an allocation fails, so that caches can give back what they do not need. */
export const memoryLow = new Notifier<[]>();

/** 2 ** order pages in a row, from their allocation until the last reference is dropped. */
export class PageRun {
  references = 1;
  readonly allocatedAt = running.site;
  /** Who allocated it, until they free it. */
  source: BlockSource | undefined = undefined;
  /** Its bytes as `page_address` gives them, and its `struct page`s. Both are made on demand. */
  contents: Block | undefined = undefined;
  descriptors: Block | undefined = undefined;

  constructor(
    readonly pfn: number,
    readonly order: number,
    readonly storage: Storage = storageForPages(PAGE_SIZE << order),
    readonly base: number = storage.take(PAGE_SIZE << order),
  ) {
    memory().runs.set(pfn, this);
  }

  get size(): number {
    return PAGE_SIZE << this.order;
  }

  /** Where it is in the direct map, which shows all of physical memory in order. */
  get address(): number {
    return DIRECT_MAP_START + this.pfn * PAGE_SIZE;
  }

  /** A new block over some of its bytes. */
  cut(offset: number, size: number): Block {
    return new Block("heap", this.address + offset, size, this.storage, this.base + offset);
  }

  put(): void {
    if (--this.references > 0) return;
    if (this.contents && !this.contents.freed) this.contents.free();
    this.descriptors?.free();
    const { runs, buddy } = memory();
    runs.delete(this.pfn);
    buddy.free(this.pfn, this.order);
  }
}

/** The first frame of 2 ** order free pages, or -1. */
export function takeFrames(order: number, flags: gfp_t): number {
  const state = memory();
  const { buddy } = state;
  const attempt = (): number =>
    state.availablePages(flags) >= 2 ** order ? buddy.allocate(order) : -1;
  let pfn = attempt();
  if (pfn < 0) {
    memoryLow.notify();
    pfn = attempt();
  }
  state.peakPages = Math.max(state.peakPages, buddy.totalPages - buddy.freePages);
  return pfn;
}

export function takeRun(order: number, flags: gfp_t): PageRun | undefined {
  const pfn = order > MAX_PAGE_ORDER ? -1 : takeFrames(order, flags);
  return pfn < 0 ? undefined : new PageRun(pfn, order);
}

/** The run that a frame belongs to, if it is in use. */
export function runAt(pfn: number): PageRun | undefined {
  const { runs } = memory();
  for (let order = 0; order <= MAX_PAGE_ORDER; order++) {
    const run = runs.get(pfn - (pfn % (1 << order)));
    if (run && run.order >= order) return run;
  }
  return undefined;
}

const warnings = perKernel(() => ({ since: 0, count: 0 }));

/** Gives the null of an allocation that found no memory, and logs `what` as the flags ask. */
export function allocationFailed(what: string, flags: gfp_t): null {
  memory().failures++;
  if (mustNotFail(flags)) {
    oops(OUT_OF_MEMORY, {
      message: `an allocation with __GFP_NOFAIL cannot be met (${what})`,
      sites: [here("allocated here")],
    });
  }
  if (flags & __GFP_NOWARN) return null;
  const recent = warnings();
  const { now } = running.kernel.clock;
  if (now - recent.since > 10e9) Object.assign(recent, { since: now, count: 0 });
  if (recent.count++ === 0) {
    logLine(LOGLEVEL_WARNING, `${running.task.comm}: ${what}, mode:0x${flags.toString(16)}`);
  }
  return null;
}

export function pagesFailed(order: number, flags: gfp_t): null {
  return allocationFailed(`page allocation failure: order:${order}`, flags);
}
