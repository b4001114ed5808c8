// Which of a module's lines the check reached. "Nothing found" says nothing of the others.
import type { CompiledModule, CoveragePoint } from "../loader/compile.ts";

export interface FileCoverage {
  readonly file: string;
  /** Each function and branch: its line, and how often it was reached. */
  readonly functions: readonly { name: string; line: number; hits: number }[];
  readonly branches: readonly { line: number; hits: number }[];
  /** Each line of code inside a function, and how often its innermost branch was reached. */
  readonly lines: readonly { line: number; hits: number }[];
  /** The first and last line of each stretch with code that never ran. */
  readonly unreached: readonly (readonly [first: number, last: number])[];
  /** The lines that ran, but hold a branch that never did. */
  readonly partlyReached: readonly number[];
}

type Counted = CoveragePoint & { hits: number };

/** `starts` has the column at which each line's code starts. */
function lineHits(
  points: readonly Counted[],
  starts: Readonly<Record<number, number>>,
): FileCoverage["lines"] {
  const hits = new Map<number, number>();
  // Outer ones first. A branch shares its first line with the test that leads to it.
  for (const point of points) {
    const { firstLine, lastLine, site } = point;
    const ownsLine = site.column <= (starts[firstLine] ?? 0);
    for (let line = firstLine; line <= lastLine; line++) {
      if (line > firstLine || ownsLine || !hits.has(line)) hits.set(line, point.hits);
    }
  }
  const code = [...hits].filter(([line]) => line in starts);
  return code.sort(([a], [b]) => a - b).map(([line, count]) => ({ line, hits: count }));
}

function unreachedIn(lines: FileCoverage["lines"]): FileCoverage["unreached"] {
  const stretches: [number, number][] = [];
  for (const [index, { line, hits }] of lines.entries()) {
    const last = lines[index - 1]?.hits === 0 ? stretches.at(-1) : undefined;
    if (hits === 0 && last) last[1] = line;
    else if (hits === 0) stretches.push([line, line]);
  }
  return stretches;
}

export function summarizeCoverage(
  { coverage: { points }, facts }: CompiledModule,
  totals: readonly number[],
): FileCoverage[] {
  const counted = points
    .map((point, index) => ({ ...point, hits: totals[index] as number }))
    .sort((a, b) => a.site.line - b.site.line || a.site.column - b.site.column);
  return [...new Set(counted.map(({ site }) => site.source))].map((source) => {
    const own = counted.filter(({ site }) => site.source === source);
    const ofKind = (kind: Counted["kind"]) => own.filter((point) => point.kind === kind);
    const lines = lineHits(own, facts.codeStarts[source.path] ?? {});
    const skipped = own.filter(
      ({ hits, firstLine, lastLine }) =>
        hits === 0 &&
        !lines.some((each) => each.hits === 0 && each.line >= firstLine && each.line <= lastLine),
    );
    return {
      file: source.path,
      functions: ofKind("function").map(({ name, firstLine, hits }) => ({
        name,
        line: firstLine,
        hits,
      })),
      branches: ofKind("branch").map(({ firstLine, hits }) => ({ line: firstLine, hits })),
      lines,
      unreached: unreachedIn(lines),
      partlyReached: [...new Set(skipped.map(({ firstLine }) => firstLine))],
    };
  });
}
