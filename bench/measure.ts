/** One line of the table. */
export interface Row {
  work: string;
  baseline: string;
  /** The work's time over the baseline's. */
  ratio: number;
  /** The largest ratio that meets the target, if there is one. */
  target?: number;
  /** Absolute figures: times, a rate, memory. */
  detail: string;
}

/** The milliseconds that one call takes. */
export function time(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] as number;
}

/**
 * Times `work` and `baseline` in turns, after one round to warm up, and compares their medians.
 * Each gives the milliseconds of one round, so that it can leave its set-up out: see `time`.
 */
export function compare(
  row: Pick<Row, "work" | "baseline" | "target">,
  work: () => number,
  baseline: () => number,
  rounds = 7,
): Row & { milliseconds: number } {
  const times = Array.from({ length: rounds + 1 }, () => [work(), baseline()] as const).slice(1);
  const milliseconds = median(times.map(([own]) => own));
  const base = median(times.map(([, other]) => other));
  const detail = `${milliseconds.toFixed(1)} ms against ${base.toFixed(1)} ms`;
  return { ...row, ratio: milliseconds / base, detail, milliseconds };
}

/**
 * Compares ten times the usual amount of work with the usual. The baseline is the mean of ten runs,
 * which make as much garbage as one large run: a single one often ends before any is collected.
 */
export function tenfold(
  row: Pick<Row, "work" | "baseline">,
  usual: number,
  run: (amount: number) => number,
  rounds = 5,
): Row {
  const small = () => Array.from({ length: 10 }, () => run(usual)).reduce((a, b) => a + b) / 10;
  return compare({ ...row, target: 12 }, () => run(10 * usual), small, rounds);
}
