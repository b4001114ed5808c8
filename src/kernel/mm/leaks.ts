// What a module still had allocated when it went.
import { perKernel, running } from "../core/context.ts";
import type { Site } from "../core/site.ts";
import { callStack, type LabelledSite, report, taskOopsed } from "../debug/report.ts";
import { moduleGone } from "../module/lifecycle.ts";
import { loadedModules, type Module } from "../module/module.ts";
import { countBytes } from "./bad-access.ts";
import type { Block } from "./block.ts";
import { MEMORY_LEAK } from "./findings.ts";
import { freeBlock, groupBySite, isExcused, liveBlocks } from "./heap.ts";
import { reachableBlocks } from "./reachability.ts";

/** The functions that an oops cut short. They had no chance to free what they had allocated. */
const interrupted = perKernel((): Site[] => []);

taskOopsed.subscribe((task) => {
  const known = interrupted();
  for (const site of callStack(task)) if (!known.includes(site)) known.push(site);
});

function wasInterrupted(site: Site | undefined): boolean {
  return interrupted().some((cut) => cut.source === site?.source && cut.function === site.function);
}

/**
 * Settles what the other modules still point to. An allocation becomes theirs. A variable has gone
 * with its module, and only through such a pointer could that be noticed.
 */
function handOver(module: Module): void {
  for (const heir of loadedModules().values()) {
    if (heir === module) continue;
    for (const block of reachableBlocks(heir, ownedBy(heir))) {
      if (block.owner !== module) continue;
      if (block.region === "heap") block.owner = heir;
      else if (block.region === "static" && block.name !== undefined) block.suspend();
    }
  }
}

function ownedBy(module: Module): Block[] {
  const blocks: Block[] = [];
  for (const block of liveBlocks()) if (block.owner === module) blocks.push(block);
  return blocks;
}

function reportLeak(module: Module, site: Site | undefined, blocks: Block[], exit: LabelledSite) {
  const bytes = countBytes(blocks.reduce((sum, block) => sum + block.size, 0));
  const what =
    blocks.length === 1
      ? `1 allocation of ${bytes} was`
      : `${blocks.length} allocations, ${bytes} in all, were`;
  report(MEMORY_LEAK, {
    message: `${what} never freed by ${module.name}`,
    sites: [["allocated here", site], exit],
    stack: [],
  });
}

function collectLeaks(module: Module, exit: LabelledSite): void {
  const { site } = running;
  running.site = exit[1];
  handOver(module);
  const leaked = ownedBy(module);
  if (!running.task.oopsed) {
    for (const [line, blocks] of groupBySite(leaked.filter((block) => !isExcused(block)))) {
      if (!wasInterrupted(line)) reportLeak(module, line, blocks, exit);
    }
  }
  // Linux would lose the memory until the next boot. Here the next load starts clean.
  for (const block of leaked) if (block.source) freeBlock(block);
  running.site = site;
}

moduleGone.subscribe(collectLeaks);
