// What is remembered of the accesses to one piece of data, and the rules for when two of them race.
import { running } from "../core/context.ts";
import type { Site } from "../core/site.ts";
import { join, NOTHING, type Timeline, type VectorClock } from "./timeline.ts";

// The kind of an access is a set of these.
export const WRITE = 1;
export const MARKED = 2;
/** The processor does it in one piece: it is aligned, and no wider than a register. */
export const WORD = 4;
/** The task held a lock. That excuses nothing, but tells which side of a race to blame. */
export const LOCKED = 8;
export const FREE = 16;

/** Reused as it is superseded, so keep only a copy. */
export class Access {
  kind = 0;
  /** The bytes that it touched. Outside kernel memory everything is one byte wide. */
  start = 0;
  end = 0;
  slot = 0;
  step = 0;
  /** What its task had seen, which a marked read of this write then sees too. */
  seen: VectorClock = NOTHING;
  site: Site | undefined = undefined;
  comm = "";
  pid = 0;

  /** Makes this the access that the current task is making. */
  begin(timeline: Timeline, kind: number, start: number, end: number): void {
    const { task } = timeline;
    this.kind = timeline.holds.length > 0 ? kind | LOCKED : kind;
    this.start = start;
    this.end = end;
    this.slot = timeline.slot;
    this.step = timeline.step;
    this.seen = timeline.seen;
    this.site = running.site;
    this.comm = task.comm;
    this.pid = task.pid;
  }
}

export type Rival = Omit<Access, "begin">;

/** The accesses that a later one could still race with: in the main, the latest of each task. */
export type History = Access[];

function harmless(write: number, read: number): boolean {
  return (write & WORD) !== 0 && (read & (WRITE | MARKED)) === MARKED;
}

function conflict(a: number, b: number): boolean {
  if (((a | b) & WRITE) === 0 || (a & b & MARKED) !== 0) return false;
  // The kernel touches a lock or a completion for a moment after it has let the next task on.
  if ((a & FREE) !== 0) return (b & MARKED) === 0;
  return !harmless(a, b) && !harmless(b, a);
}

/** Whether anything that would race with an access of kind `old` would race with `fresh` too. */
function supersedes(fresh: number, old: number): boolean {
  return (old & ~fresh & WRITE) === 0 && (fresh & ~old & MARKED) === 0;
}

/** The kind of the access that the current task is making, or undefined if it is of no concern. */
export function kindOf(
  { task, seqReads }: Timeline,
  write: boolean,
  word: boolean,
): number | undefined {
  const { site } = running;
  const marked = task.markedDepth > 0;
  // The kernel's own use of a module's data has no line to blame.
  if (!marked && (site === undefined || (!write && seqReads.depth > 0))) return undefined;
  return (write ? WRITE : 0) | (marked ? MARKED : 0) | (word ? WORD : 0);
}

/**
 * Gives an earlier access that this one races with, if there is one. A marked read also puts its
 * task after the writes that it reads from, which is what makes flags, rings and RCU pointers work.
 */
export function check(
  history: History,
  timeline: Timeline,
  kind: number,
  start: number,
  end: number,
): Rival | undefined {
  const acquires = (kind & (WRITE | MARKED)) === MARKED;
  let rival: Rival | undefined;
  for (let i = 0; i < history.length; i++) {
    const old = history[i] as Access;
    if (timeline.follows(old.slot, old.step) || old.end <= start || old.start >= end) continue;
    if (old.site && conflict(kind, old.kind)) rival = { ...old };
    if (acquires && old.kind & WRITE) {
      timeline.seen = join(timeline.seen, old.seen, old.slot, old.step);
    }
  }
  return rival;
}

function alike(old: Access, { slot }: Timeline, kind: number): boolean {
  return old.slot === slot && ((old.kind ^ kind) & ~LOCKED) === 0;
}

/** Whether the task has made this plain access already in this step, so that it tells nothing new. */
export function repeats(
  history: History,
  timeline: Timeline,
  kind: number,
  start: number,
  end: number,
): boolean {
  for (let i = 0; i < history.length && (kind & MARKED) === 0; i++) {
    const old = history[i] as Access;
    if (old.step !== timeline.step || old.start > start || old.end < end) continue;
    if (old.slot === timeline.slot && supersedes(old.kind, kind)) return true;
  }
  return false;
}

/** A loop over bytes leaves one access that grows, not one for each byte. */
function startOfRun(history: History, timeline: Timeline, kind: number, start: number): number {
  for (let i = history.length - 1; start > 0 && i >= 0; i--) {
    const old = history[i] as Access;
    const continued = old.end === start && old.step === timeline.step && old.site === running.site;
    if (continued && alike(old, timeline, kind)) return old.start;
  }
  return start;
}

/** Adds an access. With `replacing` it drops those that it supersedes; without, only its like. */
export function record(
  history: History,
  timeline: Timeline,
  kind: number,
  start: number,
  end: number,
  replacing = true,
): void {
  start = startOfRun(history, timeline, kind, start);
  let spare: Access | undefined;
  let kept = 0;
  for (let i = 0; i < history.length; i++) {
    const old = history[i] as Access;
    const covered = old.start >= start && old.end <= end;
    const past = replacing && supersedes(kind, old.kind) && timeline.follows(old.slot, old.step);
    if (covered && (past || alike(old, timeline, kind))) spare = old;
    else history[kept++] = old;
  }
  const access = spare ?? new Access();
  access.begin(timeline, kind, start, end);
  history[kept++] = access;
  while (history.length > kept) history.pop();
}
