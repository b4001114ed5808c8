// The accesses to one block of kernel memory.
import { check, type History, type Rival, record, repeats } from "./history.ts";
import type { Timeline } from "./timeline.ts";

const GRANULE_SHIFT = 3;
/** A longer access is remembered once, rather than in each granule that it covers. */
const LONGEST_NARROW = 32;
/** Forgetting the oldest long copy can hide a race, but cannot invent one. */
const MAX_WIDE = 32;

export class MemoryHistory {
  /** Sparse, by offset / 8. `touched` has the same histories with no gaps. */
  private readonly granules: (History | undefined)[] = [];
  private readonly touched: History[] = [];
  private readonly wide: History = [];

  /** Records an access, and gives an earlier one that it races with. */
  access(timeline: Timeline, kind: number, start: number, end: number): Rival | undefined {
    if (end - start > LONGEST_NARROW) return this.wideAccess(timeline, kind, start, end);
    let rival = this.wide.length > 0 ? check(this.wide, timeline, kind, start, end) : undefined;
    for (let index = start >>> GRANULE_SHIFT; index <= (end - 1) >>> GRANULE_SHIFT; index++) {
      let history = this.granules[index];
      if (history === undefined) {
        history = [];
        this.granules[index] = history;
        this.touched.push(history);
      } else if (repeats(history, timeline, kind, start, end)) {
        continue;
      }
      rival = check(history, timeline, kind, start, end) ?? rival;
      record(history, timeline, kind, start, end);
    }
    return rival;
  }

  private wideAccess(
    timeline: Timeline,
    kind: number,
    start: number,
    end: number,
  ): Rival | undefined {
    const { granules, touched, wide } = this;
    let rival = check(wide, timeline, kind, start, end);
    const first = start >>> GRANULE_SHIFT;
    const last = (end - 1) >>> GRANULE_SHIFT;
    if (touched.length <= last - first) {
      for (const history of touched) rival = check(history, timeline, kind, start, end) ?? rival;
    } else {
      for (let index = first; index <= last; index++) {
        const history = granules[index];
        if (history) rival = check(history, timeline, kind, start, end) ?? rival;
      }
    }
    record(wide, timeline, kind, start, end);
    if (wide.length > MAX_WIDE) wide.shift();
    return rival;
  }
}
