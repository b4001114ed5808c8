// The files in /proc that show memory.
import type { Site } from "../../core/site.ts";
import type { Block } from "../../data/block.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { liveBlocks } from "../../mm/heap.ts";
import { type IoSpace, memorySpace, portSpace } from "../../mm/io/io-space.ts";
import { memory } from "../../mm/physical.ts";
import { allCaches } from "../../mm/slab.ts";
import type { SlabCache } from "../../mm/slab-cache.ts";
import { cacheStatistics, memoryStatistics } from "../../mm/statistics.ts";
import { builtin } from "../builtin.ts";
import { textFile } from "../text-file.ts";

function pad(value: number, width: number): string {
  return String(value).padStart(width);
}

function slabLine(cache: SlabCache): string {
  const { active, slots, slabs } = cacheStatistics(cache);
  const perSlab = Math.floor((PAGE_SIZE << cache.order) / cache.slotSize);
  const objects = `${pad(active, 6)} ${pad(slots, 6)} ${pad(cache.slotSize, 6)}`;
  const shape = `${pad(perSlab, 4)} ${pad(1 << cache.order, 4)}`;
  const data = `${pad(slabs, 6)} ${pad(slabs, 6)} ${pad(0, 6)}`;
  return `${cache.name.padEnd(17)} ${objects} ${shape} : tunables    0    0    0 : slabdata ${data}`;
}

function slabinfo(): string[] {
  return [
    "slabinfo - version: 2.1",
    "# name            <active_objs> <num_objs> <objsize> <objperslab> <pagesperslab>" +
      " : tunables <limit> <batchcount> <sharedfactor>" +
      " : slabdata <active_slabs> <num_slabs> <sharedavail>",
    ...allCaches().map(slabLine),
  ];
}

function meminfo(): string[] {
  const { memory: ram, slab, vmalloc } = memoryStatistics();
  const inSlabs = Object.values(slab).reduce((sum, cache) => sum + cache.bytes, 0);
  const sizes = {
    MemTotal: ram.total,
    MemFree: ram.free,
    MemAvailable: Math.max(0, ram.free - ram.reserved),
    Slab: inSlabs,
    SReclaimable: 0,
    SUnreclaim: inSlabs,
    VmallocUsed: vmalloc.allocated,
  };
  return Object.entries(sizes).map(
    ([name, bytes]) => `${`${name}:`.padEnd(16)}${pad(bytes / 1024, 8)} kB`,
  );
}

function buddyinfo(): string[] {
  const counts = memory()
    .buddy.freeRuns()
    .map((runs) => `${pad(runs, 6)} `);
  return [`Node 0, zone   Normal ${counts.join("")}`];
}

function groupBySite(blocks: Iterable<Block>): Map<Site | undefined, Block[]> {
  const groups = new Map<Site | undefined, Block[]>();
  for (const block of blocks) {
    const group = groups.get(block.allocatedAt);
    if (group) group.push(block);
    else groups.set(block.allocatedAt, [block]);
  }
  return groups;
}

/** Linux lists every line that can allocate; here are those with something allocated now. */
function allocinfo(): string[] {
  const lines = [...groupBySite(liveBlocks())].flatMap(([site, blocks]) => {
    if (!site) return [];
    const bytes = blocks.reduce((sum, block) => sum + (block.source?.footprint ?? 0), 0);
    const { owner } = blocks[0] as Block;
    const tag = `${site.source.path}:${site.line} ${owner ? `[${owner.name}] ` : ""}func:${site.function}`;
    return { bytes, text: `${pad(bytes, 12)} ${pad(blocks.length, 8)} ${tag}` };
  });
  lines.sort((a, b) => b.bytes - a.bytes);
  return [
    "allocinfo - version: 1.0",
    "#     <size>  <calls> <tag info>",
    ...lines.map(({ text }) => text),
  ];
}

function claims(space: IoSpace, digits: number): string[] {
  const hex = (address: number): string => address.toString(16).padStart(digits, "0");
  const ranges = [...space.windows, ...space.claims].sort(
    (a, b) => a.start - b.start || b.end - a.end,
  );
  return ranges.map(({ start, end, name }, index) => {
    const depth = ranges.slice(0, index).filter((outer) => outer.end >= end).length;
    return `${"  ".repeat(depth)}${hex(start)}-${hex(end)} : ${name}`;
  });
}

function procFile(name: string, mode: number, lines: () => string[]): void {
  const text = (): string => [...lines(), ""].join("\n");
  builtin(`/proc/${name}`, () => textFile(text, mode));
}

/** Makes the files of /proc that describe memory. */
export function initProcMemory(): void {
  procFile("slabinfo", 0o400, slabinfo);
  procFile("meminfo", 0o444, meminfo);
  procFile("buddyinfo", 0o444, buddyinfo);
  procFile("allocinfo", 0o400, allocinfo);
  procFile("iomem", 0o444, () => claims(memorySpace(), 8));
  procFile("ioports", 0o444, () => claims(portSpace(), 4));
}
