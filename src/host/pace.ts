// How far the kernel's clock may go, as real time passes.

import { TASK_INTERRUPTIBLE, type Task } from "../kernel/sched/task.ts";
import type { RunningCommand } from "../user/running-command.ts";
import type { Machine } from "./machine.ts";

const NANOSECONDS_PER_MS = 1e6;
/** A kernel that cannot keep up loses time beyond this, and does not race to make it up. */
const MAX_LAG = 1e9;
/** How far busy tasks may carry the clock past real time before they are made to wait for it. */
const MAX_LEAD = 1e7;

/** Whether only the passing of time can be expected to end its wait. */
function waitsForTime(task: Task): boolean {
  if (task.deadline !== Infinity) return true;
  const blockers = task.waitingFor?.blockers?.() ?? [];
  return (task.state & TASK_INTERRUPTIBLE) === 0 && blockers.every(({ kind }) => kind !== "user");
}

export class Pace {
  /** The kernel's time and the real time at which the two were last tied together. */
  private tied = { clock: 0, real: 0 };

  constructor(private readonly machine: Machine) {
    this.tie();
  }

  private tie(clock = this.machine.kernel.clock.now): void {
    this.tied = { clock, real: performance.now() };
  }

  private get blockedJobs(): RunningCommand[] {
    return Array.from(this.machine.jobs.values(), ({ job }) => job).filter((job) => job.blocked);
  }

  private get realTime(): number {
    return this.tied.clock + Math.floor((performance.now() - this.tied.real) * NANOSECONDS_PER_MS);
  }

  /** A manual clock stands still, except while a command waits for it: then it goes from alarm to alarm. */
  private get flowing(): boolean {
    if (this.machine.options.clock === "wall") return true;
    const blocked = [...this.blockedJobs.map(({ task }) => task), ...this.machine.callers];
    return this.machine.kernel.enter(() => blocked.some(waitsForTime));
  }

  /** The time up to which the clock may skip at present. */
  horizon(): number {
    const { now, nextDue } = this.machine.kernel.clock;
    if (!this.flowing) {
      this.tie();
      return now;
    }
    if (this.realTime > now + MAX_LAG && !this.machine.idle) this.tie(now + MAX_LAG);
    if (this.machine.options.clock === "wall") return this.realTime;
    return this.realTime >= nextDue ? nextDue : now;
  }

  /** The end of the longest `kmod sleep` in progress. */
  skipTarget(): number {
    const sleepers = this.blockedJobs.filter(({ command }) => command.verb === "sleep");
    return Math.max(0, ...sleepers.map(({ task }) => task.deadline));
  }

  /** The latest time to which tasks that nobody waits for may run. */
  runLimit(horizon: number): number {
    return this.machine.options.clock === "wall" ? horizon + MAX_LEAD : -1;
  }

  /** Accepts that the clock has run ahead, for the sake of a command. */
  catchUp(): void {
    if (this.machine.kernel.clock.now > this.realTime) this.tie();
  }

  /** The real milliseconds until the kernel has something to do by itself. */
  delay(): number {
    if (!this.flowing) return Infinity;
    const { now, nextDue } = this.machine.kernel.clock;
    const due = this.machine.idle ? nextDue : now - MAX_LEAD / 2;
    return Math.max(0, (due - this.realTime) / NANOSECONDS_PER_MS);
  }
}
