// The end of a run as a person can take it in: the last few switches, and the lines around them.
import type { LineVisit } from "./line-recorder.ts";

export interface Turn {
  /** An index into `Interleaving.tasks`. */
  readonly task: number;
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** How many lines the task ran just before this one that are not shown. */
  readonly omitted: number;
}

export interface Interleaving {
  readonly tasks: readonly string[];
  readonly turns: readonly Turn[];
}

/** Of each stretch that a task runs, its last lines are shown. */
const LINES_PER_STRETCH = 5;
const MAX_STRETCHES = 7;

function stretchesOf(visits: readonly LineVisit[]): LineVisit[][] {
  const stretches: LineVisit[][] = [];
  for (const visit of visits) {
    if (stretches.at(-1)?.[0]?.task === visit.task) stretches.at(-1)?.push(visit);
    else stretches.push([visit]);
  }
  return stretches;
}

/** The last few switches between tasks, if there were any. `titles` are by task. */
export function interleavingOf(
  visits: readonly LineVisit[],
  titles: readonly string[],
  sources: Readonly<Record<string, string>>,
): Interleaving | undefined {
  const all = stretchesOf(visits);
  const owners = all.map((stretch) => (stretch[0] as LineVisit).task);
  // It starts with the first task that is cut off, and comes back.
  const interrupted = owners.findIndex((owner, i) => owners.includes(owner, i + 1));
  const first = Math.max(
    interrupted < 0 ? all.length - 2 : interrupted,
    all.length - MAX_STRETCHES,
    0,
  );
  const columns = [...new Set(owners.slice(first))];
  if (columns.length < 2) return undefined;
  const turns = all.slice(first).flatMap((stretch) =>
    stretch.slice(-LINES_PER_STRETCH).map(({ task, file, line }, i) => ({
      task: columns.indexOf(task),
      file,
      line,
      text: sources[file]?.split("\n", line)[line - 1]?.trim() ?? "",
      omitted: i === 0 ? Math.max(0, stretch.length - LINES_PER_STRETCH) : 0,
    })),
  );
  return { tasks: columns.map((index) => titles[index] as string), turns };
}
