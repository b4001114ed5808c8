// The accesses to one block of kernel memory.
import { running } from "../core/context.ts";
import { check, type History, MARKED, type Rival, record, repeats, WRITE } from "./history.ts";
import { excludesOthersOnCpu } from "./one-cpu.ts";
import type { Timeline } from "./timeline.ts";

const GRANULE_SHIFT = 3;
/** A longer access is remembered once, rather than in each granule that it covers. */
const LONGEST_NARROW = 32;
/** Forgetting the oldest long copy can hide a race, but cannot invent one. */
const MAX_WIDE = 32;

/** Neighbouring bytes that one task has used in one step, one by one, and that raced with nothing. */
class ByteRun {
  private timeline: Timeline | undefined = undefined;
  private step = 0;
  private start = 0;
  private end = 0;

  add(timeline: Timeline, offset: number): void {
    const current = timeline === this.timeline && timeline.step === this.step;
    const adjoins = current && offset >= this.start - 1 && offset <= this.end;
    this.timeline = timeline;
    this.step = timeline.step;
    this.start = adjoins ? Math.min(this.start, offset) : offset;
    this.end = adjoins ? Math.max(this.end, offset + 1) : offset + 1;
  }

  forgetUnlessBy(timeline: Timeline): void {
    if (timeline !== this.timeline) this.timeline = undefined;
  }

  /** Whether the run has this byte, and the current task is still in the step that made it. */
  has(offset: number): boolean {
    const { timeline } = this;
    if (timeline?.task !== running.task || timeline.step !== this.step) return false;
    return offset >= this.start && offset < this.end && !excludesOthersOnCpu(timeline);
  }
}

export class MemoryHistory {
  /** Sparse, by offset / 8. `touched` has the same histories with no gaps. */
  private readonly granules: (History | undefined)[] = [];
  private readonly touched: History[] = [];
  private readonly wide: History = [];
  /** Any access by another task ends these. Most blocks never have them. */
  private bytesRead: ByteRun | undefined = undefined;
  private bytesWritten: ByteRun | undefined = undefined;

  /** The quick path for a loop over bytes: whether a plain access to this one tells nothing new. */
  repeatsByte(offset: number, write: boolean): boolean {
    return (write ? this.bytesWritten : this.bytesRead)?.has(offset) ?? false;
  }

  /** Records an access, and gives an earlier one that it races with. */
  access(timeline: Timeline, kind: number, start: number, end: number): Rival | undefined {
    this.bytesRead?.forgetUnlessBy(timeline);
    this.bytesWritten?.forgetUnlessBy(timeline);
    if (end - start > LONGEST_NARROW) return this.wideAccess(timeline, kind, start, end);
    const rival = this.narrowAccess(timeline, kind, start, end);
    if (!rival && end - start === 1 && (kind & MARKED) === 0) {
      this.byteRun((kind & WRITE) !== 0).add(timeline, start);
    }
    return rival;
  }

  private byteRun(write: boolean): ByteRun {
    this.bytesRead ??= new ByteRun();
    this.bytesWritten ??= new ByteRun();
    return write ? this.bytesWritten : this.bytesRead;
  }

  private narrowAccess(
    timeline: Timeline,
    kind: number,
    start: number,
    end: number,
  ): Rival | undefined {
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
