// How much of JavaScript's own heap the modules have filled.
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { PAGE_SIZE } from "../kernel/data/sizes.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { memory } from "../kernel/mm/physical.ts";

export const MIB = 2 ** 20;
export const MAX_HEAP_MIB = 512;
/** The margin that keeps a heap near the limit from being collected at every look. */
export const GARBAGE_MIB = 128;
/** The most that a live kernel allocation costs in objects: its block, and the pointers to it. */
const BYTES_PER_ALLOCATION = 450;

/** It is slow to load, and most hosts never need it. */
export function v8(): typeof import("node:v8") {
  return createRequire(import.meta.url)("node:v8");
}

/** What JavaScript's own objects take up, garbage included, less what stands for kernel memory. */
export function plainMebibytes(kernel: Kernel): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const { peakPages, allocations, frees } = kernel.enter(memory);
  const objects = heapUsed - BYTES_PER_ALLOCATION * (allocations - frees);
  // The kernel's memory is in array buffers, with a shadow byte for each byte.
  return (objects + Math.max(0, arrayBuffers - 2 * PAGE_SIZE * peakPages)) / MIB;
}

export function collectGarbage(): void {
  v8().setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
