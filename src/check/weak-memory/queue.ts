// The runs that are worth repeating with one more stale read.
import type { Schedule } from "../schedule/schedule.ts";
import type { StaleReads } from "./stale-reads.ts";

const MAX_STALE_READS = 3;
/** How many different runs each read gets in which to miss each store. */
const MAX_TRIES = 48;

export interface Variant<Origin> {
  /** What to run. */
  readonly origin: Origin;
  readonly schedule: Schedule;
}

export class StaleReadQueue<Origin> {
  /** By how many runs were queued before them for the same read and store. */
  private readonly waiting: Variant<Origin>[][] = [];
  private readonly tries = new Map<string, number>();
  private readonly known = new Set<string>();

  /** Takes note of a run that has ended. */
  add(reads: StaleReads, origin: Origin): void {
    const { alternatives, made, taken } = reads;
    if (alternatives.length === 0 || made.length >= MAX_STALE_READS) return;
    const { signature } = reads;
    for (const { departure, pair } of alternatives) {
      const key = `${signature} ${pair} ${departure.visit}`;
      const tries = this.tries.get(pair) ?? 0;
      if (tries === MAX_TRIES || this.known.has(key)) continue;
      this.known.add(key);
      this.tries.set(pair, tries + 1);
      this.waiting[tries] ??= [];
      this.waiting[tries].push({ origin, schedule: [...taken, departure] });
    }
  }

  /** Each read and store has its first try before any has a second. */
  take(): Variant<Origin> | undefined {
    return this.waiting.find((variants) => variants.length > 0)?.shift();
  }
}
