// Work that can wait for a time before it is queued, and the `timer` member that shows that wait.
import { type Blocking, running } from "../core/context.ts";
import { unobserved } from "../data/accesses.ts";
import type { Pointer } from "../data/pointer.ts";
import { Deferred } from "../irq/entry/deferred.ts";
import { warn } from "../printk/bug.ts";
import type { Alarm } from "../time/clock.ts";
import { currentJiffies, timeOfJiffy } from "../time/jiffies.ts";
import { TIMER_IRQSAFE, type TimerState, type timer_list } from "../timers/timer.ts";

export abstract class Delayable<Handle extends Pointer = Pointer> extends Deferred<Handle> {
  /** Set if it is the `work` of a struct that has a `timer`. */
  private timer: timer_list | undefined;
  private alarm: Alarm | undefined;

  /** Puts it on its queue, with its delay over. */
  protected abstract submit(): void;

  get delayable(): boolean {
    return this.timer !== undefined;
  }

  /** Whether it is pending, but not yet on its queue. */
  get delayed(): boolean {
    return this.alarm !== undefined;
  }

  /** For an init function: gives it its timer, or none. */
  setTimer(timer: timer_list | undefined): void {
    this.timer = timer;
    if (!timer) return;
    timer.$state = new DelayTimer(this);
    timer.function = null;
    timer.flags = TIMER_IRQSAFE;
  }

  /** Starts or moves its delay. `expires` is in jiffies. */
  delayUntil(expires: number): void {
    this.cancelDelay();
    this.due = timeOfJiffy(Math.max(expires, currentJiffies() + 1));
    this.alarm = running.kernel.clock.at(this.due, () => this.endDelay());
    const { timer } = this;
    if (timer) unobserved(() => Object.assign(timer, { expires }));
  }

  /** Queues it now, if it is waiting to be. */
  endDelay(): void {
    if (this.cancelDelay()) this.submit();
  }

  /** The module has deleted its `timer` during the delay. Gives true. */
  timerDeleted(): boolean {
    return this.cancel();
  }

  /** Says whether there was one. */
  protected cancelDelay(): boolean {
    if (!this.alarm) return false;
    running.kernel.clock.cancel(this.alarm);
    this.alarm = undefined;
    this.due = undefined;
    return true;
  }
}

/** Lets the timer functions act on a delay. Ending it takes no time, so none of them has to wait. */
class DelayTimer implements TimerState {
  constructor(private readonly work: Delayable) {}

  get what(): string {
    return `the timer of ${this.work.what}`;
  }

  get pending(): boolean {
    return this.work.delayed;
  }

  modify(expires: number): number {
    if (this.pending) this.work.delayUntil(expires);
    else warn(`${this.what} was armed by hand: queue the work instead`);
    return Number(this.pending);
  }

  cancel(): boolean {
    return this.pending && this.work.timerDeleted();
  }

  tryToStop(): number {
    return Number(this.cancel());
  }

  *stop(): Blocking<boolean> {
    return this.cancel();
  }
}
