// The running task's slice of time. The scheduler hands it out as `running.fuel`, checkpoints burn
// that, and this turns what has been burnt into ticks and into time on the clock.
import { running } from "../core/context.ts";
import type { Kernel } from "../kernel.ts";
import { isTracingLockup, nanosecondsPerTick } from "./watchdog.ts";

/** In ticks. A task that has the machine to itself gets this much. */
export const LONGEST_SLICE = 50_000;

export class Slice {
  /** Ticks run since boot: the same at the same point of every repeat of a run. */
  ticks = 0;
  /** What `running.fuel` was when ticks were last charged. */
  private fuelCharged = 0;
  private extended = false;

  constructor(private readonly kernel: Kernel) {}

  /** Starts a slice of this many ticks. */
  begin(ticks: number): void {
    running.fuel = ticks;
    this.fuelCharged = ticks;
  }

  /** Brings the ticks and the clock up to date with the fuel that has been burnt. */
  charge(): void {
    const { task } = running;
    const used = this.fuelCharged - running.fuel;
    this.fuelCharged = running.fuel;
    this.ticks += used;
    this.kernel.clock.now += used * nanosecondsPerTick(task);
    task.busyTicks += used;
  }

  /** What the clock would say after a `charge`, for a tracer, which must change nothing. */
  get preciseNow(): number {
    const { task, fuel } = running;
    const uncharged = task === this.kernel.idleTask ? 0 : this.fuelCharged - fuel;
    return this.kernel.clock.now + uncharged * nanosecondsPerTick(task);
  }

  /** Charges for work that has no checkpoints. */
  burn(ticks: number): void {
    if (running.task === this.kernel.idleTask) return;
    running.fuel -= ticks;
    this.charge();
  }

  /** Passes time without sleeping, as a delay loop does. Due alarms ring at the next checkpoint. */
  spend(nanoseconds: number): void {
    const { clock } = this.kernel;
    clock.now += nanoseconds;
    if (clock.nextDue <= clock.now) this.shorten(0);
  }

  /** Brings the next switch to within this many ticks. */
  shorten(ticks: number): void {
    if (running.task === this.kernel.idleTask || running.fuel <= ticks) return;
    this.charge();
    this.begin(ticks);
  }

  /** Lets a task that cannot be switched run on. */
  extend(): void {
    this.begin(isTracingLockup(running.task) ? 0 : LONGEST_SLICE);
    this.extended = true;
  }

  /** The task can be switched again: make the switch that it was spared. */
  endExtension(): void {
    if (this.extended) this.shorten(0);
    this.extended = false;
  }
}
