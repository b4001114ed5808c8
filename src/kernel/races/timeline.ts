// Happens-before, as vector clocks. Each task that touches shared data gets a slot, in which it
// counts its own steps. A clock says how far along each slot is known to have happened already.
import { perKernel } from "../core/context.ts";
import { holdsOf, seqReadsOf } from "../sched/held-locks.ts";
import { perTask, type Task } from "../sched/task.ts";

/** By slot. A clock is never changed, so that any number of owners can share one. */
export type VectorClock = readonly number[];

export const NOTHING: VectorClock = [];
const NO_SLOT = -1;
/** Slots that stay with tasks that have ended, before the oldest is taken over regardless. */
export const MAX_RESTING_SLOTS = 32;

export const slots = perKernel(() => ({
  count: 0,
  /** Oldest first, each with the last step at which its task touched anything. */
  resting: [] as { slot: number; lastUsed: number }[],
}));

/** All that either clock knows, and that `slot` has got to `step`. */
export function join(a: VectorClock, b: VectorClock, slot = NO_SLOT, step = 0): VectorClock {
  let news = slot !== NO_SLOT && step > (a[slot] ?? 0);
  for (let i = 0; !news && a !== b && i < b.length; i++) news = (b[i] as number) > (a[i] ?? 0);
  if (!news) return a;
  const joined = a.slice();
  while (joined.length < b.length || joined.length <= slot) joined.push(0);
  for (let i = 0; i < b.length; i++) joined[i] = Math.max(joined[i] as number, b[i] as number);
  if (slot !== NO_SLOT) joined[slot] = Math.max(joined[slot] as number, step);
  return joined;
}

/** One task's place in happens-before. */
export class Timeline {
  slot = NO_SLOT;
  step = 0;
  /** What is known to have happened before its current step, in other slots. */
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
    if (this.slot === NO_SLOT) this.takeSlot();
    this.lastUsed = this.step;
  }

  follows(slot: number, step: number): boolean {
    return slot === this.slot || step <= (this.seen[slot] ?? 0);
  }

  /** Gives `clock` with this task's past added. What the task does from now on is not in it. */
  publish(clock: VectorClock): VectorClock {
    if (this.step === this.lastUsed) this.step++;
    return join(clock, this.seen, this.slot, this.lastUsed);
  }

  learn(clock: VectorClock): void {
    this.seen = this.seen === NOTHING ? clock : join(this.seen, clock);
  }

  /** Gives up the slot, so that clocks are as long as there are tasks, not as there ever were. */
  end(): void {
    if (this.slot === NO_SLOT) return;
    this.seen = join(this.seen, NOTHING, this.slot, this.lastUsed);
    slots().resting.push({ slot: this.slot, lastUsed: this.lastUsed });
    this.slot = NO_SLOT;
  }

  /**
   * Carrying on the slot of a task that happened before this one loses nothing. Taking over any
   * other can hide a race with that long-gone task, but cannot invent one.
   */
  private takeSlot(): void {
    const all = slots();
    const { resting } = all;
    const ordered = resting.findIndex(({ slot, lastUsed }) => this.follows(slot, lastUsed));
    const reuse = ordered >= 0 || resting.length >= MAX_RESTING_SLOTS;
    const [old] = reuse ? resting.splice(Math.max(ordered, 0), 1) : [];
    this.slot = old ? old.slot : all.count++;
    this.step = (old?.lastUsed ?? 0) + 1;
  }
}

export const timelineOf = perTask((task) => new Timeline(task));
