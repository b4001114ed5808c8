// An allocation that has a run of pages to itself: alloc_pages, or a kmalloc too large for a slab.
import { type Block, type BlockSource, SET, UNSET } from "../data/block.ts";
import { __GFP_ZERO, type gfp_t } from "./gfp.ts";
import { allocated } from "./heap.ts";
import { memory, type PageRun, pagesFailed, takeRun } from "./physical.ts";

export class WholePages implements BlockSource {
  block: Block;

  constructor(
    readonly allocator: "kmalloc" | "pages",
    readonly run: PageRun,
    size: number,
    flags: gfp_t,
  ) {
    this.block = allocated(run.cut(0, size), this);
    if (flags & __GFP_ZERO) run.storage.shadow.fill(SET, run.base, run.base + run.size);
    run.source = this;
    run.contents = this.block;
    memory().sources.add(this);
  }

  get footprint(): number {
    return this.run.size;
  }

  liveBlocks(): Block[] {
    return [this.block];
  }

  release(block: Block): void {
    memory().sources.delete(this);
    this.run.source = undefined;
    block.free();
    this.run.put();
  }

  renew(block: Block): Block {
    const { run } = this;
    block.free();
    run.storage.reset(run.base, run.size, UNSET);
    this.block = run.cut(0, block.size);
    this.block.source = this;
    run.contents = this.block;
    return this.block;
  }
}

export function allocateWholePages(
  allocator: "kmalloc" | "pages",
  order: number,
  size: number,
  flags: gfp_t,
): WholePages | null {
  const run = memory().tooManyBlocks ? undefined : takeRun(order, flags);
  return run ? new WholePages(allocator, run, size, flags) : pagesFailed(order, flags);
}
