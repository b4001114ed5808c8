// A memory pool keeps a few elements in reserve, so that work can go on when memory has run out.

import { type Blocking, running } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, marked, release } from "../data/accesses.ts";
import { cast, describeValue, requireStruct } from "../data/cast.ts";
import { intArgument } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { isPointer, type Pointer, type Ptr, pointerTo } from "../data/pointer.ts";
import { hidden } from "../data/reference.ts";
import { int, u8 } from "../data/scalar.ts";
import { numericAddress } from "../lib/math/alignment.ts";
import { requireState } from "../objects/state.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import {
  __GFP_DIRECT_RECLAIM,
  __GFP_IO,
  __GFP_NOMEMALLOC,
  __GFP_NORETRY,
  __GFP_NOWARN,
  GFP_KERNEL,
  type gfp_t,
  gfpflags_allow_blocking,
  might_alloc,
} from "./gfp.ts";
import { blockToFree, ZERO_OR_NULL_PTR } from "./heap.ts";
import { type kmem_cache, kmem_cache_alloc, kmem_cache_free } from "./kmem-cache.ts";
import { kfree, kmalloc, kzalloc } from "./slab.ts";

const RETRY_NANOSECONDS = 5e9;

type Element = Ptr<typeof u8>;
/** Makes one element for a pool, or gives null. `data` is what the pool was created with. */
export type mempool_alloc_t<Data> = (flags: gfp_t, data: Data) => Pointer | null;
/** Frees one element of a pool. */
export type mempool_free_t<Data> = (element: Element, data: Data) => void;

/**
 * Frees an element as far as its user can tell, and gives the pointer for its next use. A double
 * free is reported, and gives null. The memory cannot be used until `revive`.
 */
function renew(element: Element): Element | null {
  if (ZERO_OR_NULL_PTR(element)) return element;
  const block = blockToFree(element);
  if (!block) return null;
  const { owner, allocatedAt } = block;
  const next = block.source?.renew?.(block) ?? block;
  Object.assign(next, { owner, allocatedAt }).suspend();
  return pointerTo(u8, next);
}

class Pool<Data = unknown> {
  readonly reserve: Element[] = [];
  readonly waiters = new WaitQueue();
  /** Whether the allocator is the kernel's. A module's may keep pointers of its own to an element. */
  private readonly exclusive: boolean;

  constructor(
    private readonly header: mempool_t,
    public minimum: number,
    private readonly make: mempool_alloc_t<Data>,
    private readonly unmake: mempool_free_t<Data>,
    private readonly data: Data,
  ) {
    this.exclusive = [mempool_alloc_slab, mempool_kmalloc].includes(make as never);
  }

  *create(flags: gfp_t): Blocking<Element | null> {
    return ((yield* call(this.make, flags, this.data)) ?? null) as Element | null;
  }

  /** Puts an element in the reserve if that is short, and otherwise frees it. */
  *give(element: Element): Blocking<void> {
    if (this.reserve.length >= this.minimum) return yield* call(this.unmake, element, this.data);
    const kept = this.exclusive ? renew(element) : element;
    if (!kept) return;
    release(this);
    this.reserve.push(kept);
    this.publish();
    this.waiters.wake();
  }

  take(): Element | null {
    const element = this.reserve.pop();
    if (!element) return null;
    acquire(this);
    if (this.exclusive) element.$block.revive();
    this.publish();
    return element;
  }

  /** Fills or drains the reserve to its size, and says whether there was memory for that. */
  *settle(): Blocking<boolean> {
    this.publish();
    while (this.reserve.length > this.minimum) yield* this.give(this.take() as Element);
    while (this.reserve.length < this.minimum) {
      const element = yield* this.create(GFP_KERNEL);
      if (!element) return false;
      yield* this.give(element);
    }
    return true;
  }

  private publish(): void {
    marked(() => {
      this.header.min_nr = this.minimum;
      this.header.curr_nr = this.reserve.length;
    });
  }
}

/** A memory pool. `curr_nr` counts the elements in its reserve, and `min_nr` those that it wants. */
export const mempool_t = kernelStruct("mempool_t", 72, {
  min_nr: int,
  curr_nr: int,
  $state: hidden<Pool>(),
});
export type mempool_t = Ptr<typeof mempool_t>;

function poolOf(pool: mempool_t | null): Pool {
  const pointer = requireStruct(mempool_t, pool);
  return requireState(pointer, "the pool has not been set up: call mempool_init first");
}

function requireCount(count: number): void {
  if (!Number.isInteger(count)) badArgument(`${describeValue(count)} is no number of elements`);
}

/**
 * Frees the reserve of a pool from `mempool_init`. A pool of zeros is fine. Never sleeps, unless
 * its callback does.
 */
export const mempool_exit = exportSymbol(function* (pool: mempool_t): Blocking<void> {
  if (!requireStruct(mempool_t, pool).$state) return;
  const state = poolOf(pool);
  state.minimum = 0;
  yield* state.settle();
  pool.$state = null;
});

/** As `mempool_create`, for an embedded pool. It returns 0 or -ENOMEM. May sleep. */
export const mempool_init = exportSymbol(function* <Data>(
  pool: mempool_t,
  minimum: number,
  make: mempool_alloc_t<Data>,
  unmake: mempool_free_t<Data>,
  data: Data,
): Blocking<number> {
  minimum = intArgument(minimum);
  might_sleep();
  requireCount(minimum);
  if (typeof make !== "function" || typeof unmake !== "function") {
    badArgument("a pool needs one function that allocates an element, and one that frees it");
  }
  const header = requireStruct(mempool_t, pool);
  if (minimum < 0) return -ENOMEM;
  const state = new Pool(header, minimum, make, unmake, data);
  header.$state = state as Pool;
  if (yield* state.settle()) return 0;
  yield* call(mempool_exit, header);
  return -ENOMEM;
});

/** Creates a pool and fills its reserve of `minimum` elements, or gives null. May sleep. */
export const mempool_create = exportSymbol(function* <Data>(
  minimum: number,
  make: mempool_alloc_t<Data>,
  unmake: mempool_free_t<Data>,
  data: Data,
): Blocking<mempool_t | null> {
  const pool = cast(mempool_t, kzalloc(mempool_t.size, GFP_KERNEL));
  if (!pool) return null;
  const error = yield* call(mempool_init<Data>, pool, minimum, make, unmake, data);
  if (!error) return pool;
  kfree(pool);
  return null;
});

/**
 * Frees a pool and its reserve. Give its elements back first. Null is fine. Never sleeps, unless
 * its callback does.
 */
export const mempool_destroy = exportSymbol(function* (pool: mempool_t | null): Blocking<void> {
  if (!pool) return;
  yield* call(mempool_exit, pool);
  kfree(pool);
});

/**
 * Allocates an element, and uses the reserve only if that fails. With flags that may sleep it waits
 * for one to be freed, and never gives null. May sleep, depending on the flags.
 */
export const mempool_alloc = exportSymbol(function* (
  pool: mempool_t | null,
  flags: gfp_t,
): Blocking<Element | null> {
  const state = poolOf(pool);
  might_alloc(flags);
  const patient = flags | __GFP_NOMEMALLOC | __GFP_NORETRY | __GFP_NOWARN;
  const quick = patient & ~(__GFP_DIRECT_RECLAIM | __GFP_IO);
  const first = (yield* state.create(quick)) ?? state.take();
  if (first || !gfpflags_allow_blocking(flags)) return first;
  for (;;) {
    const element = (yield* state.create(patient)) ?? state.take();
    if (element) return element;
    yield* state.waiters.waitUntil(
      () => state.reserve.length > 0,
      { what: "an element of a mempool" },
      { deadline: running.kernel.clock.now + RETRY_NANOSECONDS },
    );
  }
});

/**
 * Gives an element back: to the reserve if that is short. The element comes first; null is fine.
 * Never sleeps.
 */
export const mempool_free = exportSymbol(function* (
  element: Pointer | null,
  pool: mempool_t | null,
): Blocking<void> {
  if (element) yield* poolOf(pool).give(element as Element);
});

/** Changes the size of the reserve, and fills it as far as it can. It returns 0. May sleep. */
export const mempool_resize = exportSymbol(function* (
  pool: mempool_t | null,
  minimum: number,
): Blocking<number> {
  minimum = intArgument(minimum);
  const state = poolOf(pool);
  might_sleep();
  requireCount(minimum);
  if (minimum <= 0) badArgument("a reserve needs at least one element");
  state.minimum = minimum;
  yield* state.settle();
  return 0;
});

/**
 * Allocates the elements of a pool whose data is a slab cache. May sleep, depending on the flags.
 */
export const mempool_alloc_slab = exportSymbol(
  (flags: gfp_t, cache: kmem_cache | null): Blocking<Element | null> =>
    call(kmem_cache_alloc, cache, flags),
);

/** Frees the elements of a pool whose data is a slab cache. */
export function mempool_free_slab(element: Pointer, cache: kmem_cache | null): void {
  kmem_cache_free(cache, element);
}

/** Allocates the elements of a pool whose data is their size. May sleep, depending on the flags. */
export function mempool_kmalloc(flags: gfp_t, size: number | Pointer): Element | null {
  return kmalloc(isPointer(size) ? numericAddress(size) : size, flags);
}

/** Frees the elements of a pool that uses `mempool_kmalloc`. */
export function mempool_kfree(element: Pointer): void {
  kfree(element);
}

/** Creates a pool of objects from a slab cache, or gives null. May sleep. */
export const mempool_create_slab_pool = exportSymbol(
  (minimum: number, cache: kmem_cache | null): Blocking<mempool_t | null> =>
    call(mempool_create<typeof cache>, minimum, mempool_alloc_slab, mempool_free_slab, cache),
);

/** Creates a pool of `kmalloc` blocks of one size, or gives null. May sleep. */
export const mempool_create_kmalloc_pool = exportSymbol(
  (minimum: number, size: number): Blocking<mempool_t | null> =>
    call(mempool_create<number>, minimum, mempool_kmalloc, mempool_kfree, size),
);

/** As `mempool_create_slab_pool`, for an embedded pool. It returns 0 or -ENOMEM. May sleep. */
export const mempool_init_slab_pool = exportSymbol(
  (pool: mempool_t, minimum: number, cache: kmem_cache | null): Blocking<number> =>
    call(mempool_init<typeof cache>, pool, minimum, mempool_alloc_slab, mempool_free_slab, cache),
);

/** As `mempool_create_kmalloc_pool`, for an embedded pool. It returns 0 or -ENOMEM. May sleep. */
export const mempool_init_kmalloc_pool = exportSymbol(
  (pool: mempool_t, minimum: number, size: number): Blocking<number> =>
    call(mempool_init<number>, pool, minimum, mempool_kmalloc, mempool_kfree, size),
);
