// The few things that no run can show, and that have to be looked up in the module's text.
import type { Site } from "../kernel/core/site.ts";
import type { CompiledModule, CoveragePoint } from "../loader/compile.ts";

const COMMENT_OR_STRING = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

function codeOf(text: string): string {
  return text.replace(COMMENT_OR_STRING, (each) => each.replace(/[^\n]/g, " "));
}

/** Each match of a global pattern in the module's code, and where its first group starts. */
export function findInSource(image: CompiledModule, pattern: RegExp): [word: string, site: Site][] {
  const sources = new Set(
    [image.site, ...image.coverage.points.map(({ site }) => site)].map(({ source }) => source),
  );
  return [...sources].flatMap((source) => {
    const code = codeOf(source.text);
    return [...code.matchAll(pattern)].map((match): [string, Site] => {
      const word = match[1] as string;
      const lines = code.slice(0, match.index + match[0].lastIndexOf(word)).split("\n");
      const column = (lines.at(-1) as string).length + 1;
      return [word, { source, line: lines.length, column, function: "" }];
    });
  });
}

export function mentions(image: CompiledModule, pattern: RegExp): boolean {
  return findInSource(image, pattern).length > 0;
}

/** The code of a line, and of the lines that it leaves a bracket open for. */
export function statementAt(source: string, line: number): string {
  const rest = codeOf(source)
    .split("\n")
    .slice(line - 1);
  let depth = 0;
  const last = rest.findIndex((text) => {
    depth += text.split(/[({]/).length - text.split(/[)}]/).length;
    return depth <= 0 && /[;}]\s*$/.test(text);
  });
  return rest.slice(0, last < 0 ? undefined : last + 1).join("\n");
}

/** The index of the innermost function or branch around a site, or -1. */
export function pointAround(
  points: readonly CoveragePoint[],
  { source, line, column }: Site,
): number {
  const precedes = (a: Site, b: Pick<Site, "line" | "column">) =>
    (a.line - b.line || a.column - b.column) <= 0;
  let best = -1;
  for (const [index, { site, lastLine }] of points.entries()) {
    if (site.source !== source || lastLine < line || !precedes(site, { line, column })) continue;
    if (best < 0 || precedes((points[best] as CoveragePoint).site, site)) best = index;
  }
  return best;
}

/** Works something out once for each module. */
export function perImage<Fact>(
  find: (image: CompiledModule) => Fact,
): (image: CompiledModule) => Fact {
  const known = new WeakMap<CompiledModule, Fact>();
  return (image) => {
    if (!known.has(image)) known.set(image, find(image));
    return known.get(image) as Fact;
  };
}
