// GFP ("get free pages") flags: what an allocator may do to find memory. The values are Linux's.
import { badArgument } from "../core/exceptions.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { describeValue } from "../data/cast.ts";
import { uint } from "../data/scalar.ts";
import { might_sleep } from "../sched/might-sleep.ts";

/** A set of GFP flags, such as `GFP_KERNEL | __GFP_ZERO`. */
export type gfp_t = number;
export const gfp_t = uint;

/** Asks for memory that old ISA devices can reach. All memory is one zone here. */
export const __GFP_DMA: number = 0x1;
/** Allows memory with no permanent kernel address, of which x86-64 has none. */
export const __GFP_HIGHMEM: number = 0x2;
/** Asks for memory below 4 GiB. All memory is one zone here. */
export const __GFP_DMA32: number = 0x4;
/** Says that the page could be migrated. Nothing is migrated here. */
export const __GFP_MOVABLE: number = 0x8;
/** Says that a shrinker could free the memory. It has no effect here. */
export const __GFP_RECLAIMABLE: number = 0x10;
/** Lets the allocation use half of the pages that are kept for emergencies. */
export const __GFP_HIGH: number = 0x20;
/** Lets reclaim start I/O. */
export const __GFP_IO: number = 0x40;
/** Lets reclaim call into file systems. */
export const __GFP_FS: number = 0x80;
/** Fills the memory with zeros. */
export const __GFP_ZERO: number = 0x100;
/** Lets the caller sleep while memory is reclaimed: the flag that atomic context must not pass. */
export const __GFP_DIRECT_RECLAIM: number = 0x400;
/** Lets the allocator start reclaim in the background. */
export const __GFP_KSWAPD_RECLAIM: number = 0x800;
/** Both kinds of reclaim. */
export const __GFP_RECLAIM: number = __GFP_DIRECT_RECLAIM | __GFP_KSWAPD_RECLAIM;
/** Keeps a failure out of the log. */
export const __GFP_NOWARN: number = 0x2000;
/** Tries hard, but may still fail. */
export const __GFP_RETRY_MAYFAIL: number = 0x4000;
/** Never gives null. It needs flags that may sleep, and is spared by fault injection. */
export const __GFP_NOFAIL: number = 0x8000;
/** Gives up early. */
export const __GFP_NORETRY: number = 0x10000;
/** Lets the allocation use the very last page. */
export const __GFP_MEMALLOC: number = 0x20000;
/** Makes the pages one compound page, with one reference count. */
export const __GFP_COMP: number = 0x40000;
/** Overrides `__GFP_MEMALLOC`. */
export const __GFP_NOMEMALLOC: number = 0x80000;
/** Keeps to the task's cpuset. It has no effect here. */
export const __GFP_HARDWALL: number = 0x100000;
/** Charges the memory to the task's cgroup. It has no effect here. */
export const __GFP_ACCOUNT: number = 0x400000;

/** The usual flags. The allocation may sleep, so they are not for atomic context. */
export const GFP_KERNEL: number = __GFP_RECLAIM | __GFP_IO | __GFP_FS;
/** For interrupts, timers and spinlocks: never sleeps, and may use the emergency reserve. */
export const GFP_ATOMIC: number = __GFP_HIGH | __GFP_KSWAPD_RECLAIM;
/** Never sleeps, leaves the emergency reserve alone, and fails quietly. */
export const GFP_NOWAIT: number = __GFP_KSWAPD_RECLAIM | __GFP_NOWARN;
/** May sleep, but starts no I/O: for block drivers. */
export const GFP_NOIO: number = __GFP_RECLAIM;
/** May sleep, but calls no file system. */
export const GFP_NOFS: number = __GFP_RECLAIM | __GFP_IO;
/** `GFP_KERNEL`, for memory that a user can make the kernel allocate. */
export const GFP_KERNEL_ACCOUNT: number = GFP_KERNEL | __GFP_ACCOUNT;
/** For memory that is allocated on behalf of user space. May sleep. */
export const GFP_USER: number = GFP_KERNEL | __GFP_HARDWALL;
/** `GFP_USER`, for pages that the kernel need not address. */
export const GFP_HIGHUSER: number = GFP_USER | __GFP_HIGHMEM;
/** The same as `__GFP_DMA`. */
export const GFP_DMA: number = __GFP_DMA;
/** The same as `__GFP_DMA32`. */
export const GFP_DMA32: number = __GFP_DMA32;

/** Whether an allocation with these flags may sleep. */
export function gfpflags_allow_blocking(flags: gfp_t): boolean {
  return (flags & __GFP_DIRECT_RECLAIM) !== 0;
}

/**
 * Checks an allocator's flags, and that the caller may sleep if they allow it. May sleep, depending
 * on the flags.
 */
export function might_alloc(flags: gfp_t): void {
  if (typeof flags !== "number") {
    badArgument(`expected flags such as GFP_KERNEL, but got ${describeValue(flags)}`);
  }
  if (flags & __GFP_DIRECT_RECLAIM) might_sleep();
}

export function mustNotFail(flags: gfp_t): boolean {
  return (flags & __GFP_NOFAIL) !== 0 && gfpflags_allow_blocking(flags);
}

/** Each allocation starts here, once. False means that fault injection has failed it. */
export function mayAllocate(flags: gfp_t): boolean {
  might_alloc(flags);
  return mustNotFail(flags) || !shouldFail("allocation");
}

/** Adds `__GFP_ZERO`. What is no set of flags stays as it is, for `might_alloc` to refuse. */
export function zeroing(flags: gfp_t): gfp_t {
  return typeof flags === "number" ? flags | __GFP_ZERO : flags;
}
