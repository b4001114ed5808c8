// Questions about a module that its compiler's facts answer: see loader/facts.
import type { Position } from "../kernel/core/finding.ts";
import type { Site } from "../kernel/core/site.ts";
import type { CompiledModule, CoveragePoint } from "../loader/compile.ts";
import { displayed } from "../loader/decode.ts";
import { endOf, type Named, order } from "../loader/facts/facts.ts";

export function positionOf({ source, line, column }: Site): Position {
  return { file: source.path, line, column };
}

export function siteAt({ sources }: CompiledModule, { file, line, column }: Position): Site {
  const source = { path: file, text: displayed(sources.files[file] ?? "") };
  return { source, line, column, function: "" };
}

/** Where the module uses those of the kernel's functions, macros and constants that match. */
export function usesOf({ facts }: CompiledModule, kernelNames: RegExp): Named[] {
  return facts.kernelNames.filter(({ name }) => kernelNames.test(name));
}

export function uses({ facts }: CompiledModule, kernelNames: RegExp): boolean {
  return facts.kernelNames.some(({ name }) => kernelNames.test(name));
}

export function hasMember({ facts }: CompiledModule, ...names: string[]): boolean {
  return names.some((name) => facts.members.includes(name));
}

/** The index of the innermost function or branch around a position, or -1. */
export function pointAround(points: readonly CoveragePoint[], at: Position): number {
  let best = -1;
  for (const [index, point] of points.entries()) {
    const { site } = point;
    if (site.source.path !== at.file || order(at, site) < 0 || order(endOf(point), at) < 0)
      continue;
    if (best < 0 || order((points[best] as CoveragePoint).site, site) <= 0) best = index;
  }
  return best;
}

/** Whether the present run has entered the function or branch that holds a position. */
export function hasReached({ coverage: { points, hits } }: CompiledModule, at: Position): boolean {
  return Boolean(hits[pointAround(points, at)]);
}
