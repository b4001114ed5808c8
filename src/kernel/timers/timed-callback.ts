import { type Blocking, running } from "../core/context.ts";
import { acquire } from "../data/accesses.ts";
import type { Pointer } from "../data/pointer.ts";
import { Deferred } from "../irq/entry/deferred.ts";
import type { Alarm } from "../time/clock.ts";

/** A timer of either kind: an alarm, which raises an interrupt, which calls the module. */
export abstract class TimedCallback<Handle extends Pointer> extends Deferred<Handle> {
  private alarm: Alarm | undefined;

  protected abstract raise(body: Blocking<void>, cpu: number): void;
  protected abstract expire(): Blocking<unknown>;

  /** Sets or moves the alarm. `due` is in nanoseconds since boot. */
  start(due: number, wantedCpu = running.task.cpu): void {
    this.withdraw();
    if (!this.arm()) return;
    // Staying on the CPU where it runs is what keeps it from running twice at a time.
    const cpu = this.runner?.cpu ?? wantedCpu;
    const alarm = running.kernel.clock.at(due, () => this.raise(this.fire(alarm), cpu));
    this.alarm = alarm;
    this.due = due;
  }

  /** Gives -1 while its function runs, and otherwise cancels it and gives 1 if it was pending. */
  tryToStop(): number {
    acquire(this);
    return this.runner ? -1 : Number(this.cancel());
  }

  protected withdraw(): void {
    if (this.alarm) running.kernel.clock.cancel(this.alarm);
    this.alarm = undefined;
  }

  /** It stays pending, and can be cancelled, until its CPU gets round to it. */
  private *fire(alarm: Alarm): Blocking<void> {
    if (this.alarm !== alarm) return;
    this.alarm = undefined;
    yield* this.run(this.expire());
  }
}
