// What the allocators hold, as a tree of numbers with dotted names: "slab.kmalloc-64.active".
import { ENOENT } from "../core/errno.ts";
import { loadedModules } from "../core/module.ts";
import type { Block, BlockSource } from "../data/block.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { liveBlocks } from "./heap.ts";
import { memory } from "./physical.ts";
import { allCaches } from "./slab.ts";
import type { SlabCache } from "./slab-cache.ts";

export interface StatisticsTree {
  readonly [name: string]: number | StatisticsTree;
}

/** Live allocations: how many, the bytes that were asked for, and those that they take up. */
export type Usage = { objects: number; requested: number; allocated: number };

function noUsage(): Usage {
  return { objects: 0, requested: 0, allocated: 0 };
}

function count(usage: Usage | undefined, block: Block): void {
  if (!usage) return;
  usage.objects++;
  usage.requested += block.size;
  usage.allocated += (block.source as BlockSource).footprint;
}

export function cacheStatistics(cache: SlabCache) {
  const slabs = [...cache.slabs];
  return {
    object_size: cache.objectSize,
    slot_size: cache.slotSize,
    active: cache.allocations - cache.frees,
    slots: slabs.reduce((sum, slab) => sum + slab.capacity, 0),
    slabs: slabs.length,
    bytes: slabs.reduce((sum, slab) => sum + slab.run.size, 0),
    allocations: cache.allocations,
    frees: cache.frees,
  };
}

/** Two caches may have one name; the later ones are numbered. */
function cachesByName() {
  const named = new Map<string, ReturnType<typeof cacheStatistics>>();
  for (const cache of allCaches()) {
    let name = cache.name;
    for (let copy = 2; named.has(name); copy++) name = `${cache.name}-${copy}`;
    named.set(name, cacheStatistics(cache));
  }
  return Object.fromEntries(named);
}

/** The whole tree, as plain data. Sizes are in bytes. */
export function memoryStatistics() {
  const state = memory();
  const { totalPages, freePages } = state.buddy;
  const live = noUsage();
  const allocators = { kmalloc: noUsage(), cache: noUsage(), pages: noUsage(), vmalloc: noUsage() };
  const modules = new Map([...loadedModules().values()].map((module) => [module, noUsage()]));
  for (const block of liveBlocks()) {
    count(live, block);
    count(allocators[(block.source as BlockSource).allocator], block);
    count(block.owner && modules.get(block.owner), block);
  }
  return {
    memory: {
      total: totalPages * PAGE_SIZE,
      used: (totalPages - freePages) * PAGE_SIZE,
      free: freePages * PAGE_SIZE,
      peak: state.peakPages * PAGE_SIZE,
      reserved: state.reservedPages * PAGE_SIZE,
    },
    calls: { allocations: state.allocations, frees: state.frees, failures: state.failures },
    live,
    ...allocators,
    modules: Object.fromEntries([...modules].map(([module, usage]) => [module.name, usage])),
    slab: cachesByName(),
    buddy: Object.fromEntries(state.buddy.freeRuns().map((runs, order) => [order, runs])),
  } satisfies StatisticsTree;
}

function lookUp(tree: StatisticsTree, name: string): number | StatisticsTree | undefined {
  // A cache's name may hold dots itself, so the name is matched rather than split.
  for (const [key, value] of Object.entries(tree)) {
    if (key === name) return value;
    if (typeof value === "number" || !name.startsWith(`${key}.`)) continue;
    const found = lookUp(value, name.slice(key.length + 1));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** The number or the branch with a dotted name, if there is one. */
export function memoryStatistic(name: string): number | StatisticsTree | undefined {
  return lookUp(memoryStatistics(), name);
}

/**
 * Reads one of the numbers that `kmod mem` lists, such as "memory.free" or
 * "slab.kmalloc-64.active". It returns -ENOENT if no number has that name. Not in Linux.
 */
export function mem_stat(name: CString): number {
  const value = memoryStatistic(stringOf(name));
  return typeof value === "number" ? value : -ENOENT;
}

/** How many pages of RAM the machine has. */
export function totalram_pages(): number {
  return memory().buddy.totalPages;
}
