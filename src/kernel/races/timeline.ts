// Happens-before, as vector clocks. Each task that touches shared data gets a lane, in which it
// counts its own steps. A clock says how far along each lane is known to have happened already.
import { perKernel } from "../core/context.ts";
import { holdsOf, seqReadsOf } from "../sched/held-locks.ts";
import { perTask, type Task } from "../sched/task.ts";

/** By lane. A clock is never changed, so that any number of owners can share one. */
export type VectorClock = readonly number[];

export const NOTHING: VectorClock = [];
const NO_LANE = -1;
/** Lanes that stay with tasks that have ended, before the oldest is taken over regardless. */
export const MAX_RESTING_LANES = 32;

export const lanes = perKernel(() => ({
  count: 0,
  /** Oldest first, each with the last step at which its task touched anything. */
  resting: [] as { lane: number; lastUsed: number }[],
}));

/** All that either clock knows, and that `lane` has got to `step`. */
export function join(a: VectorClock, b: VectorClock, lane = NO_LANE, step = 0): VectorClock {
  let news = lane !== NO_LANE && step > (a[lane] ?? 0);
  for (let i = 0; !news && a !== b && i < b.length; i++) news = (b[i] as number) > (a[i] ?? 0);
  if (!news) return a;
  const joined = a.slice();
  while (joined.length < b.length || joined.length <= lane) joined.push(0);
  for (let i = 0; i < b.length; i++) joined[i] = Math.max(joined[i] as number, b[i] as number);
  if (lane !== NO_LANE) joined[lane] = Math.max(joined[lane] as number, step);
  return joined;
}

/** One task's place in happens-before. */
export class Timeline {
  lane = NO_LANE;
  step = 0;
  /** What is known to have happened before its current step, in other lanes. */
  seen = NOTHING;
  /** Whether it has asked for its CPU since it became atomic: see one-cpu.ts. */
  onOwnCpu = false;
  private lastUsed = 0;

  readonly holds: readonly unknown[];
  readonly seqReads: { readonly depth: number };

  constructor(readonly task: Task) {
    this.holds = holdsOf(task);
    this.seqReads = seqReadsOf(task);
  }

  /** Call this before each access. */
  use(): void {
    if (this.lane === NO_LANE) this.takeLane();
    this.lastUsed = this.step;
  }

  follows(lane: number, step: number): boolean {
    return lane === this.lane || step <= (this.seen[lane] ?? 0);
  }

  /** Gives `clock` with this task's past added. What the task does from now on is not in it. */
  publish(clock: VectorClock): VectorClock {
    if (this.step === this.lastUsed) this.step++;
    return join(clock, this.seen, this.lane, this.lastUsed);
  }

  learn(clock: VectorClock): void {
    this.seen = this.seen === NOTHING ? clock : join(this.seen, clock);
  }

  /** Gives up the lane, so that clocks are as long as there are tasks, not as there ever were. */
  end(): void {
    if (this.lane === NO_LANE) return;
    this.seen = join(this.seen, NOTHING, this.lane, this.lastUsed);
    lanes().resting.push({ lane: this.lane, lastUsed: this.lastUsed });
    this.lane = NO_LANE;
  }

  /**
   * Carrying on the lane of a task that happened before this one loses nothing. Taking over any
   * other can hide a race with that long-gone task, but cannot invent one.
   */
  private takeLane(): void {
    const all = lanes();
    const { resting } = all;
    const ordered = resting.findIndex(({ lane, lastUsed }) => this.follows(lane, lastUsed));
    const reuse = ordered >= 0 || resting.length >= MAX_RESTING_LANES;
    const [old] = reuse ? resting.splice(Math.max(ordered, 0), 1) : [];
    this.lane = old ? old.lane : all.count++;
    this.step = (old?.lastUsed ?? 0) + 1;
  }
}

export const timelineOf = perTask((task) => new Timeline(task));
