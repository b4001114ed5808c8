// What a module still had allocated when it went.
import { perKernel, running } from "../core/context.ts";
import { moduleGone } from "../core/lifecycle.ts";
import { loadedModules, type Module } from "../core/module.ts";
import { callStack, type LabelledSite, report, taskOopsed } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { countBytes } from "../data/bad-access.ts";
import type { Block } from "../data/block.ts";
import { MEMORY_LEAK } from "./findings.ts";
import { blocksOwnedBy, freeBlock, isLeakIgnored, setOwner } from "./heap.ts";
import { reachableBlocks } from "./reachability.ts";

/** The functions that an oops cut short. They had no chance to free what they had allocated. */
const interrupted = perKernel((): Site[] => []);

function wasInterrupted(site: Site | undefined): boolean {
  return interrupted().some((cut) => cut.source === site?.source && cut.function === site.function);
}

/**
 * Settles what the other modules still point to. An allocation becomes theirs. A variable has gone
 * with its module, and only through such a pointer could that be noticed.
 */
function handOver(module: Module): void {
  // Looking through every module at every unload would be quadratic, so it is kept for a leak.
  const candidates =
    module.allocations > 0 ? [...loadedModules().values()] : [...module.dependencies];
  for (const other of candidates) {
    if (other === module) continue;
    for (const block of reachableBlocks(other)) {
      if (block.owner !== module) continue;
      if (block.region === "heap") setOwner(block, other);
      else if (block.region === "static" && block.name !== undefined) block.suspend();
    }
  }
}

/** A call that kept the kernel from freeing a block, as it otherwise would have. */
interface Hindrance {
  readonly where: LabelledSite;
  readonly help: string;
}

const hindrances = new WeakMap<Block, Hindrance>();

/** If the block turns out to be leaked, the report starts with this. */
export function explainLeak(block: Block, hindrance: Hindrance): void {
  hindrances.set(block, hindrance);
}

interface Leak {
  hindrance?: Hindrance;
  count: number;
  bytes: number;
}

/** Frees what the module still owns, and sums it up by the line that allocated it. */
function reclaim(module: Module): Map<Site | undefined, Leak> {
  const leaks = new Map<Site | undefined, Leak>();
  for (const block of blocksOwnedBy(module)) {
    // Freeing one may have made the kernel take back another.
    if (!block.source) continue;
    // Linux would lose the memory until the next boot. Here the next load starts clean.
    freeBlock(block);
    if (isLeakIgnored(block)) continue;
    const leak = leaks.get(block.allocatedAt) ?? { count: 0, bytes: 0 };
    if (leak.count++ === 0) leaks.set(block.allocatedAt, leak);
    leak.bytes += block.size;
    leak.hindrance ??= hindrances.get(block);
  }
  return leaks;
}

function describeLeak({ count, bytes }: Leak): string {
  if (count === 1) return `1 allocation of ${countBytes(bytes)} was`;
  return `${count} allocations, ${countBytes(bytes)} in all, were`;
}

function reportLeaks(module: Module, exit: LabelledSite): void {
  const { site } = running;
  running.site = exit[1];
  handOver(module);
  for (const [line, leak] of reclaim(module)) {
    if (running.task.oopsed || wasInterrupted(line)) continue;
    report(MEMORY_LEAK, {
      message: `${describeLeak(leak)} never freed by ${module.name}`,
      sites: [...(leak.hindrance ? [leak.hindrance.where] : []), ["allocated here", line], exit],
      help: leak.hindrance?.help,
      stack: [],
    });
  }
  running.site = site;
}

/** Reports the memory that a module leaves behind. */
export function initLeakDetector(): void {
  taskOopsed.subscribe((task) => {
    const known = interrupted();
    for (const site of callStack(task)) if (!known.includes(site)) known.push(site);
  });
  moduleGone.subscribe(reportLeaks);
}
