// What all runs together have reached.
import type { Coverage } from "../../loader/compile.ts";

/** Reaching a branch once, twice, a few times or many times are different things to have done. */
function bucketOf(hits: number): number {
  return hits < 3 ? hits : hits < 8 ? 4 : 8;
}

export class CoverageMap {
  readonly totals: number[];
  private readonly buckets: Uint8Array;

  constructor(private readonly coverage: Coverage) {
    this.totals = coverage.points.map(() => 0);
    this.buckets = new Uint8Array(coverage.points.length);
  }

  /** Whether the run so far has reached a function or a branch that no earlier one did. */
  hasNewPoint(): boolean {
    return this.coverage.hits.some((hits, point) => hits > 0 && this.buckets[point] === 0);
  }

  /** Which points the latest run reached, as a key. */
  signature(): string {
    return this.coverage.hits.map((hits) => Math.min(hits, 1)).join("");
  }

  /** Adds the latest run, and says whether anything about it was new. */
  absorb(): boolean {
    let novel = false;
    for (const [point, hits] of this.coverage.hits.entries()) {
      const known = this.buckets[point] as number;
      novel ||= (known | bucketOf(hits)) !== known;
      this.buckets[point] = known | bucketOf(hits);
      this.totals[point] = (this.totals[point] as number) + hits;
    }
    return novel;
  }
}
