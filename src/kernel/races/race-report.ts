// Words a race.
import { perKernel, running } from "../core/context.ts";
import type { Finding } from "../core/finding.ts";
import { type LabelledSite, report } from "../core/report.ts";
import { describeSite, type Site } from "../core/site.ts";
import type { Block } from "../data/block.ts";
import type { CType, Pointer } from "../data/pointer.ts";
import { ArrayType, StructType } from "../data/struct.ts";
import { DATA_RACE } from "./findings.ts";
import { FREE, LOCKED, MARKED, type Rival, WRITE } from "./history.ts";

type Side = Pick<Rival, "kind" | "site" | "comm" | "pid">;

/** One finding for each pair of lines, whichever came first and whichever wrote. */
const reported = perKernel(() => new WeakMap<Site["source"], Map<string, Finding>>());

/** `.stats.sent`, or `[3].next`. */
function pathIn(type: CType, offset: number): string {
  if (type instanceof ArrayType) {
    const { size } = type.element;
    return `[${Math.floor(offset / size)}]${pathIn(type.element, offset % size)}`;
  }
  if (!(type instanceof StructType)) return "";
  for (const [name, member] of type.members) {
    const within = offset - member.offset;
    if (within >= 0 && (within < member.type.size || member.type.size === 0)) {
      return `.${name}${pathIn(member.type, within)}`;
    }
  }
  return "";
}

export function describeMemory(block: Block, offset: number): string {
  // The largest struct that starts the block is the one that it was allocated as.
  const types = ([block.structPointers ?? []].flat() as Pointer[]).map(({ $type }) => $type);
  const [type] = types.sort((a, b) => b.size - a.size);
  const path = type && (pathIn(type, offset) || pathIn(new ArrayType(type, 0), offset));
  if (path && block.name) return block.name + path;
  if (path) return `${path.replace(/^\./, "")} in a ${type.name}`;
  if (block.name && block.size <= 8 && offset === 0) return block.name;
  return `byte ${offset} of ${block.describe()}`;
}

function describeHolder(holder: object): string {
  if (Array.isArray(holder)) return "an array";
  const name = holder.constructor?.name;
  return !name || name === "Object" ? "an object" : `a ${name}`;
}

/** A plain object has no name of its own, so this looks for the one that the line gives it. */
export function describeMember(holder: object, key: PropertyKey): string {
  const { site } = running;
  const line = site?.source.text.split("\n", site.line).at(-1) ?? "";
  const named = typeof key === "string" && /^[a-z_]\w*$/i.test(key);
  const pattern = named ? `([\\w.]+\\.${key})\\b` : "([\\w.]+)(?:\\[|\\.\\w+\\()";
  const found = line.slice((site?.column ?? 1) - 1).match(pattern) ?? line.match(pattern);
  const kind = describeHolder(holder);
  if (named) return found?.[1] ?? `the member "${key}"`;
  if (typeof key === "symbol") return found?.[1] ?? kind;
  return found ? `${found[1]}[${key}]` : `element ${key} of ${kind}`;
}

function verb({ kind }: Side): string {
  return kind & FREE ? "freed" : kind & WRITE ? "written" : "read";
}

function actor({ comm, pid }: Side): string {
  return pid === 0 ? comm : `${comm}/${pid}`;
}

function label(side: Side): LabelledSite {
  return [
    `${verb(side)} here by ${actor(side)}${side.kind & LOCKED ? ", under a lock" : ""}`,
    side.site,
  ];
}

export function reportRace(subject: () => string, now: Side, earlier: Side, torn = false): void {
  if (!now.site || !earlier.site) return;
  const known = reported().get(now.site.source) ?? new Map<string, Finding>();
  reported().set(now.site.source, known);
  const key = [now.site, earlier.site].map(describeSite).sort().join(" ");
  const repeat = known.get(key);
  if (repeat) {
    repeat.count++;
    running.task.findings.add(repeat);
    return;
  }

  // The side that took no care is the one to look at.
  const careful = ({ kind }: Side) => (kind & (LOCKED | MARKED)) !== 0;
  const [first, second] = careful(now) && !careful(earlier) ? [earlier, now] : [now, earlier];
  const tearing = torn ? "; it is not aligned, so even one 64-bit access to it can tear" : "";
  const finding = report(DATA_RACE, {
    message:
      `${subject()} was ${verb(first)} by ${actor(first)} and ${verb(second)} by ${actor(second)} ` +
      `with nothing to order them${tearing}`,
    sites: [label(first), label(second)],
    data: { writes: [first, second].map(({ kind }) => (kind & (WRITE | FREE)) !== 0) },
    headline: `BUG: KCSAN: data-race in ${first.site?.function} / ${second.site?.function}`,
  });
  known.set(key, finding);
}
