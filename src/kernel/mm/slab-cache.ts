// The slab allocator. A cache serves objects of one size. It takes a few pages at a time, a slab,
// and cuts them into slots, so that most allocations never reach the page allocator.
import { perKernel } from "../core/context.ts";
import { type Block, type BlockSource, SET, UNSET } from "../data/block.ts";
import { get_order, PAGE_SIZE } from "../data/sizes.ts";
import { __GFP_ZERO, type gfp_t } from "./gfp.ts";
import { allocated } from "./heap.ts";
import { memory, memoryLow, type PageRun, takeRun } from "./physical.ts";

/** SLUB's choices for a machine with two CPUs. */
const WANTED_OBJECTS = 12;
const LARGEST_CHEAP_ORDER = 3;

/** The smallest order that holds enough objects and wastes little at its end. */
function slabOrder(slotSize: number): number {
  const smallest = Math.min(get_order(slotSize * WANTED_OBJECTS), LARGEST_CHEAP_ORDER);
  for (let fraction = 16; fraction > 1; fraction /= 2) {
    for (let order = smallest; order <= LARGEST_CHEAP_ORDER; order++) {
      const bytes = PAGE_SIZE << order;
      if (bytes >= slotSize && bytes % slotSize <= bytes / fraction) return order;
    }
  }
  return get_order(slotSize);
}

export class Slab implements BlockSource {
  readonly capacity: number;
  inUse = 0;
  /** The live block in each slot that has ever been used. */
  private readonly slots: (Block | undefined)[] = [];
  /** The slot that was freed last is used first, while the CPU still has it cached. */
  private readonly freeSlots: number[] = [];

  constructor(
    readonly cache: SlabCache,
    readonly run: PageRun,
  ) {
    this.capacity = Math.floor(run.size / cache.slotSize);
    run.source = this;
  }

  get allocator(): "kmalloc" | "cache" {
    return this.cache.allocator;
  }

  get footprint(): number {
    return this.cache.slotSize;
  }

  liveBlocks(): Block[] {
    return this.slots.filter((block) => block !== undefined);
  }

  /** The live block whose slot holds the byte at `offset`. */
  blockAt(offset: number): Block | undefined {
    return this.slots[Math.floor(offset / this.cache.slotSize)];
  }

  allocate(size: number, flags: gfp_t): Block {
    const slot = this.freeSlots.pop() ?? this.slots.length;
    const block = this.prepare(slot, size, flags);
    this.slots[slot] = block;
    this.inUse++;
    return allocated(block, this);
  }

  release(block: Block): void {
    const slot = this.slotOf(block);
    this.vacate(block);
    this.slots[slot] = undefined;
    this.freeSlots.push(slot);
    this.inUse--;
    this.cache.slotFreed(this);
  }

  renew(block: Block): Block {
    const slot = this.slotOf(block);
    this.vacate(block);
    const next = this.prepare(slot, block.size, 0);
    next.source = this;
    this.slots[slot] = next;
    return next;
  }

  protected vacate(block: Block): void {
    block.free();
  }

  protected slotOf(block: Block): number {
    return ((block.base - this.run.base) / this.cache.slotSize) | 0;
  }

  /** Each use of a slot is a new block, which is how a stale pointer is told from a fresh one. */
  protected prepare(slot: number, size: number, flags: gfp_t): Block {
    const { slotSize } = this.cache;
    const block = this.run.cut(slot * slotSize, size);
    block.storage.reset(block.base, slotSize, flags & __GFP_ZERO ? SET : UNSET);
    return block;
  }
}

/** Every cache of this kernel, oldest first. */
export const slabCaches = perKernel(() => new Set<SlabCache>());

export class SlabCache {
  readonly order: number;
  readonly slabs = new Set<Slab>();
  /** Where objects come from until it is full. It is the only slab that is kept while empty. */
  private current: Slab | undefined = undefined;
  /** The other slabs that have room. */
  private readonly partial = new Set<Slab>();
  allocations = 0;
  frees = 0;

  constructor(
    readonly name: string,
    readonly objectSize: number,
    /** The object's size with the padding that aligns the next. */
    readonly slotSize: number,
    readonly allocator: "kmalloc" | "cache",
  ) {
    this.order = slabOrder(slotSize);
    slabCaches().add(this);
  }

  /** A block of `size` bytes, or undefined if there is no memory. */
  allocate(size: number, flags: gfp_t): Block | undefined {
    if (memory().tooManyBlocks) return undefined;
    const slab = this.slabWithRoom() ?? this.grow(flags);
    if (!slab) return undefined;
    this.allocations++;
    return slab.allocate(size, flags);
  }

  slabWithRoom(): Slab | undefined {
    const { current } = this;
    if (current !== undefined && current.inUse < current.capacity) return current;
    const [next] = this.partial;
    if (next) this.partial.delete(next);
    this.current = next;
    return next;
  }

  /** Pages for a new slab. When memory is fragmented, a smaller slab will do. */
  takePages(flags: gfp_t): PageRun | undefined {
    return takeRun(this.order, flags) ?? takeRun(get_order(this.slotSize), flags);
  }

  add(slab: Slab): Slab {
    this.slabs.add(slab);
    memory().sources.add(slab);
    if (this.slabWithRoom()) this.partial.add(slab);
    else this.current = slab;
    return slab;
  }

  slotFreed(slab: Slab): void {
    this.frees++;
    if (slab === this.current) return;
    if (slab.inUse === 0) this.discard(slab);
    else this.partial.add(slab);
  }

  /** Gives back the pages that hold no object. */
  shrink(): void {
    if (this.current?.inUse === 0) this.discard(this.current);
  }

  /** Ends the cache. A slab that still holds objects goes when the last of them does. */
  retire(): void {
    this.shrink();
    this.current = undefined;
    slabCaches().delete(this);
  }

  private grow(flags: gfp_t): Slab | undefined {
    const run = this.takePages(flags);
    return run && this.add(new Slab(this, run));
  }

  private discard(slab: Slab): void {
    if (slab === this.current) this.current = undefined;
    this.partial.delete(slab);
    this.slabs.delete(slab);
    memory().sources.delete(slab);
    slab.run.source = undefined;
    slab.run.put();
  }
}

/** Makes the caches give back their empty slabs when memory is low. */
export function initSlabShrinker(): void {
  memoryLow.subscribe(() => {
    for (const cache of slabCaches()) cache.shrink();
  });
}
