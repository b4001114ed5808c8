// Slab caches of a module's own.
import { type Blocking, running } from "../core/context.ts";
import { badArgument, nullArgument } from "../core/exceptions.ts";
import { currentFunction, here, oops, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { describeValue } from "../data/cast.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { USE_AFTER_FREE } from "../data/findings.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { objectAt } from "../data/mirror.ts";
import { type CType, isPointer, type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { u8 } from "../data/scalar.ts";
import { L1_CACHE_BYTES, type Size, sizeArgument } from "../data/sizes.ts";
import { ALIGN, requireAlignment } from "../lib/math/alignment.ts";
import { type Registration, register } from "../objects/registration.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { ConstructedSlab } from "./constructed-slab.ts";
import { CACHE_NOT_EMPTY } from "./findings.ts";
import { __GFP_NOFAIL, GFP_KERNEL, type gfp_t, mayAllocate, zeroing } from "./gfp.ts";
import { blockToFree, freeBlock, ignoreLeak, mismatchedFree } from "./heap.ts";
import { memory, pagesFailed } from "./physical.ts";
import { KMALLOC_MAX_SIZE } from "./slab.ts";
import { Slab, SlabCache } from "./slab-cache.ts";

/** Asks for a guard after each object. Every overflow is caught here, with or without it. */
export const SLAB_RED_ZONE: number = 0x2;
/** Asks for free objects to be poisoned. Every stale use is caught here, with or without it. */
export const SLAB_POISON: number = 0x4;
/** Aligns objects to cache lines, or to the fraction of one that holds a small object. */
export const SLAB_HWCACHE_ALIGN: number = 0x10;
/** Says that creating the cache must not fail: fault injection spares it. */
export const SLAB_PANIC: number = 0x100;
/** Keeps the cache apart from others of its size, as every cache is here. */
export const SLAB_NO_MERGE: number = 0x1000;
/** Charges the objects to the task's cgroup. It has no effect here. */
export const SLAB_ACCOUNT: number = 0x2000;
/** Says that a shrinker could free the objects. It has no effect here. */
export const SLAB_RECLAIM_ACCOUNT: number = 0x10000;

type Constructor = (object: Ptr<typeof u8>) => void;

/** A slab cache, from `kmem_cache_create`. */
export class kmem_cache {
  /** Never set: it carries the type that `Ptr` gives. */
  declare static readonly target?: kmem_cache;
  readonly createdAt: Site | undefined = running.site;
  destroyed: { at: Site | undefined } | undefined;
  readonly registration: Registration;

  constructor(
    readonly slabs: SlabCache,
    readonly construct: Constructor | null | undefined,
  ) {
    this.registration = register({
      what: `slab cache "${slabs.name}"`,
      undo: "kmem_cache_destroy",
      revoke: () => this.destroy(),
    });
  }

  destroy(): void {
    this.destroyed = { at: running.site };
    this.slabs.retire();
  }
}

// Its members, and so its size, are private to the allocator on Linux too.
const cacheStruct = kernelStruct<kmem_cache>("struct kmem_cache", 0, {}, { values: "objects" });

function requireCache(given: unknown): kmem_cache {
  // A mempool hands its cache on as a `void *`.
  const cache = isPointer(given) ? objectAt(pointerTo(cacheStruct, given.$block) as never) : given;
  if (cache === null || cache === undefined) nullArgument();
  if (!(cache instanceof kmem_cache))
    badArgument(`expected a kmem_cache, but got ${describeValue(given)}`);
  if (!cache.destroyed) return cache;
  oops(USE_AFTER_FREE, {
    message: `the slab cache "${cache.slabs.name}" was used after it was destroyed`,
    sites: [
      here("used here"),
      ["destroyed here", cache.destroyed.at],
      ["created here", cache.createdAt],
    ],
    headline: `BUG: KASAN: slab-use-after-free in ${currentFunction()}`,
  });
}

function slotSize(size: number, align: number, flags: number, constructed: boolean): number {
  let alignment = Math.max(align && requireAlignment(align), 8);
  if (flags & SLAB_HWCACHE_ALIGN) {
    let line = L1_CACHE_BYTES;
    while (size <= line / 2) line /= 2;
    alignment = Math.max(alignment, line);
  }
  // Linux links free objects through their own bytes, which a constructed one cannot spare.
  return ALIGN(ALIGN(size, 8) + (constructed ? 8 : 0), alignment);
}

/**
 * Creates a cache of objects of one size, or gives null. `construct` runs on each object when its
 * slab is made, not at each allocation, so free objects in the state that it leaves them in.
 * May sleep.
 */
export function kmem_cache_create(
  name: CString,
  size: Size,
  align: number,
  flags: number,
  construct?: Constructor | null,
): kmem_cache | null {
  const bytes = sizeArgument(size);
  if (construct && typeof construct !== "function") {
    badArgument(`the constructor must be a function or null, but is ${describeValue(construct)}`);
  }
  if (bytes === 0) badArgument("a cache cannot hold objects of 0 bytes");
  const slot = slotSize(bytes, align ?? 0, flags, Boolean(construct));
  if (!mayAllocate(flags & SLAB_PANIC ? GFP_KERNEL | __GFP_NOFAIL : GFP_KERNEL)) return null;
  if (slot > KMALLOC_MAX_SIZE) return null;
  return new kmem_cache(new SlabCache(stringOf(name), bytes, slot, "cache"), construct);
}

/** Creates a cache with a struct's name, size and alignment, or gives null. May sleep. */
export function KMEM_CACHE(type: CType, flags: number): kmem_cache | null {
  if (typeof type?.size !== "number")
    badArgument(`expected a struct type, but got ${describeValue(type)}`);
  return kmem_cache_create(type.name.replace(/^struct /, ""), type.size, type.align, flags);
}

/** The slab joins the cache only when it is ready, since a constructor may be preempted. */
function* constructSlab(slabs: SlabCache, construct: Constructor, flags: gfp_t): Blocking<void> {
  const run = memory().tooManyBlocks ? undefined : slabs.takePages(flags);
  if (!run) return;
  const slab = new ConstructedSlab(slabs, run);
  let ready = false;
  try {
    for (const object of slab.objects) yield* call(construct, pointerTo(u8, object));
    ready = true;
  } finally {
    if (ready) slabs.add(slab);
    else run.put();
  }
}

/** Takes an object from a cache, or gives null. May sleep, depending on the flags. */
export const kmem_cache_alloc = exportSymbol(function* (
  cache: kmem_cache | null,
  flags: gfp_t,
): Blocking<Ptr<typeof u8> | null> {
  const { slabs, construct } = requireCache(cache);
  if (!mayAllocate(flags)) return null;
  if (construct && !slabs.slabWithRoom()) yield* constructSlab(slabs, construct, flags);
  // Left to itself, the cache would grow by a slab that has not been constructed.
  if (construct && !slabs.slabWithRoom()) return pagesFailed(slabs.order, flags);
  const block = slabs.allocate(slabs.objectSize, flags);
  return block ? pointerTo(u8, block) : pagesFailed(slabs.order, flags);
});

/**
 * As `kmem_cache_alloc`, with the object set to zeros. Not for a cache with a constructor. May
 * sleep, depending on the flags.
 */
export const kmem_cache_zalloc = exportSymbol(
  (cache: kmem_cache | null, flags: gfp_t): Blocking<Ptr<typeof u8> | null> =>
    call(kmem_cache_alloc, cache, zeroing(flags)),
);

/** Gives an object back to the cache that it came from. Unlike `kfree`, it does not take null. */
export function kmem_cache_free(cache: kmem_cache | null, object: Pointer | null): void {
  const { slabs } = requireCache(cache);
  if (object === null || object === undefined) nullArgument();
  const block = blockToFree(object);
  if (!block) return;
  const home = block.source instanceof Slab ? block.source.cache : undefined;
  if (home?.allocator !== "cache") {
    mismatchedFree(block);
  } else if (home !== slabs) {
    const problem = `an object of the cache "${home.name}" into the cache "${slabs.name}"`;
    mismatchedFree(block, problem, "Free each object into the cache that it came from.");
  }
  freeBlock(block);
}

/** The size of a cache's objects. */
export function kmem_cache_size(cache: kmem_cache | null): number {
  return requireCache(cache).slabs.objectSize;
}

/** Gives back a cache's empty slabs. It returns 0 if none is left, and otherwise 1. May sleep. */
export function kmem_cache_shrink(cache: kmem_cache | null): number {
  const { slabs } = requireCache(cache);
  might_sleep();
  slabs.shrink();
  return slabs.slabs.size === 0 ? 0 : 1;
}

/** Destroys a cache, all of whose objects must have been freed. Null is fine. May sleep. */
export function kmem_cache_destroy(target: kmem_cache | null | undefined): void {
  if (target === null || target === undefined) return;
  const cache = requireCache(target);
  might_sleep();
  const { name, slabs } = cache.slabs;
  // An object with no owner is one that the kernel is about to free, as after kfree_rcu.
  const left = [...slabs].flatMap((slab) => slab.liveBlocks()).filter((block) => block.owner);
  if (left.length > 0) {
    const objects = left.length === 1 ? "1 object" : `${left.length} objects`;
    report(CACHE_NOT_EMPTY, {
      message: `the slab cache "${name}" was destroyed with ${objects} still allocated`,
      sites: [
        here("destroyed here"),
        ["allocated here", left[0]?.allocatedAt],
        ["created here", cache.createdAt],
      ],
      headline: `kmem_cache_destroy ${name}: Slab cache still has objects when called from ${currentFunction()}`,
    });
    for (const block of left) ignoreLeak(block);
  }
  cache.registration.end();
  cache.destroy();
}
