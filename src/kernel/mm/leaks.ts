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

/** Gives each block that another module can still reach to that module, and returns the rest. */
function handOver(module: Module, blocks: Block[]): Block[] {
  for (const heir of loadedModules().values()) {
    if (heir === module) continue;
    const own = [...liveBlocks()].filter((block) => block.owner === heir);
    for (const block of reachableBlocks(heir, own)) if (block.owner === module) block.owner = heir;
  }
  return blocks.filter((block) => block.owner === module);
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
  const left: Block[] = [];
  for (const block of liveBlocks()) if (block.owner === module && block.source) left.push(block);
  if (left.length === 0) return;
  const leaked = handOver(module, left);
  if (!running.task.oopsed) {
    for (const [site, blocks] of groupBySite(leaked.filter((block) => !isExcused(block)))) {
      if (!wasInterrupted(site)) reportLeak(module, site, blocks, exit);
    }
  }
  // Linux would lose the memory until the next boot. Here the next load starts clean.
  for (const block of leaked) if (block.source) freeBlock(block);
}

moduleGone.subscribe(collectLeaks);
