// The life of a heap block, whichever allocator it came from: whose it is, and how it is freed.
import { running } from "../core/context.ts";
import type { Module } from "../core/module.ts";
import { Notifier } from "../core/notifier.ts";
import { currentFunction, here, report } from "../core/report.ts";
import { variableAddress } from "../data/addresses.ts";
import { countBytes, origin } from "../data/bad-access.ts";
import { Block, type BlockSource, ZERO_SIZE_ADDRESS } from "../data/block.ts";
import { describeValue } from "../data/cast.ts";
import { isPointer, type Pointer } from "../data/pointer.ts";
import { DOUBLE_FREE, INVALID_FREE, MISMATCHED_FREE } from "./findings.ts";
import { memory } from "./physical.ts";

/** A library module allocates on behalf of the module that called it, until leaks.ts knows better. */
function client(module: Module): Module {
  let outermost = module;
  for (const caller of running.task.callerModules.toReversed()) {
    if (caller && outermost.holders.has(caller)) outermost = caller;
  }
  return outermost;
}

/** Starts the life of a block that `source` has cut. */
export function allocated(block: Block, source: BlockSource): Block {
  block.source = source;
  if (block.owner !== undefined) {
    if (block.owner.holders.size > 0) block.owner = client(block.owner);
    block.owner.allocations++;
  }
  memory().allocations++;
  return block;
}

/** Fires just before a heap block goes, in a kernel that is being watched. */
export const blockFreeing = new Notifier<[block: Block]>();

export function freeBlock(block: Block): void {
  if (running.watching) blockFreeing.notify(block);
  memory().frees++;
  if (block.source && block.owner) block.owner.allocations--;
  block.source?.release(block);
}

export function* liveBlocks(): Generator<Block> {
  for (const source of memory().sources) yield* source.liveBlocks();
}

/** Makes a block another module's to free, or with none, the kernel's. */
export function setOwner(block: Block, owner: Module | undefined): void {
  if (block.source && block.owner) block.owner.allocations--;
  if (block.source && owner) owner.allocations++;
  block.owner = owner;
}

export function blocksOwnedBy(module: Module): Block[] {
  const blocks: Block[] = [];
  // Most modules end with none, and their unloading must not cost more for what others hold.
  if (module.allocations === 0) return blocks;
  for (const block of liveBlocks()) if (block.owner === module) blocks.push(block);
  return blocks;
}

/** Zeroed memory that the kernel hands to a module, and frees itself. It takes no pages. */
export function kernelBlock(size: number, name?: string): Block {
  const block = new Block("heap", variableAddress(size), size);
  block.name = name;
  block.owner = undefined;
  block.fill(0, size, 0);
  return block;
}

/** Makes an allocation the kernel's to free, so that it is no leak when its module goes. */
export function disown(pointer: unknown): void {
  if (isPointer(pointer)) setOwner(pointer.$block, undefined);
}

const ignoredLeaks = new WeakSet<Block>();

/** The block will never be freed, for a reason that has been reported: it is no second finding. */
export function ignoreLeak(block: Block): void {
  ignoredLeaks.add(block);
}

export function isLeakIgnored(block: Block): boolean {
  return ignoredLeaks.has(block);
}

/** Says that an allocation is meant to outlive its module, so that it is not reported as a leak. */
export function kmemleak_not_leak(pointer: Pointer | null): void {
  disown(pointer);
}

/** The same as `kmemleak_not_leak`. */
export const kmemleak_ignore = kmemleak_not_leak;

function freeing(): string {
  return `${running.site?.callee ?? "free"}()`;
}

function describeNonHeap(pointer: unknown): string {
  if (!isPointer(pointer)) return describeValue(pointer);
  const block = pointer.$block;
  switch (block.region) {
    case "user":
      return "a user pointer";
    case "iomem":
      return "an __iomem pointer";
    case "error":
      return `the error pointer ${block.name}`;
    case "wild":
      return "a pointer that leads to no object";
    default:
      return block.describe();
  }
}

function invalidFree(message: string, pointer: unknown, help?: string): undefined {
  report(INVALID_FREE, {
    message,
    sites: isPointer(pointer) ? [here("freed here"), origin(pointer.$block)] : [here("freed here")],
    headline: `BUG: KASAN: invalid-free in ${currentFunction()}`,
    ...(help && { help }),
  });
}

/** The live block that starts at `pointer`. Anything else is reported, and is not to be freed. */
export function blockToFree(pointer: unknown): Block | undefined {
  if (!isPointer(pointer) || pointer.$block.region !== "heap") {
    const help =
      isPointer(pointer) && pointer.$block.region === "error"
        ? "Test the pointer with IS_ERR, and free it only if the call succeeded."
        : undefined;
    const message = `${freeing()} of ${describeNonHeap(pointer)}, which no allocator gave`;
    return invalidFree(message, pointer, help);
  }
  const { $block: block, $offset: offset } = pointer;
  if (block.freed) {
    report(DOUBLE_FREE, {
      message: `${freeing()} of ${block.describe()} that was already freed`,
      sites: [here("freed again here"), ["first freed here", block.freedAt], origin(block)],
      headline: `BUG: KASAN: double-free in ${currentFunction()}`,
    });
    return undefined;
  }
  if (offset !== 0) {
    const where = offset < 0 ? `${countBytes(-offset)} before` : `${countBytes(offset)} into`;
    ignoreLeak(block);
    return invalidFree(`${freeing()} of a pointer ${where} ${block.describe()}`, pointer);
  }
  if (block.source) return block;
  return invalidFree(`${freeing()} of memory that belongs to another allocation`, pointer);
}

const FREED_BY = {
  kmalloc: "kfree()",
  cache: "kmem_cache_free()",
  pages: "free_pages() or __free_pages()",
  vmalloc: "vfree()",
} as const;

/** Reports a block that was given to the wrong function. The caller then frees it properly. */
export function mismatchedFree(block: Block, problem?: string, help?: string): void {
  const { allocator } = block.source as BlockSource;
  const from = block.allocatedAt?.callee ?? allocator;
  report(MISMATCHED_FREE, {
    message: `${freeing()} of ${problem ?? `${block.describe()} from ${from}()`}`,
    sites: [here("freed here"), origin(block)],
    help: help ?? `Free this memory with ${FREED_BY[allocator]}.`,
  });
}

/** Whether there is nothing behind this result of an allocator: it is null or `ZERO_SIZE_PTR`. */
export function ZERO_OR_NULL_PTR(pointer: Pointer | null | undefined): boolean {
  if (pointer === null || pointer === undefined) return true;
  return pointer.$block?.address === ZERO_SIZE_ADDRESS && pointer.$offset === 0;
}

/** Finishes a reallocation: if there is a new place, moves the contents and frees the old one. */
export function moveTo<Target extends Pointer>(target: Target | null, old: Block): Target | null {
  if (!target) return null;
  target.$block.copyFrom(0, old, 0, Math.min(old.size, target.$block.size));
  freeBlock(old);
  return target;
}
