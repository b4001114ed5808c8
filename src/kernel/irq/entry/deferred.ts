// What timers, hrtimers, tasklets and work items share. Each is made pending, later runs once, and
// never runs twice at a time. While it is pending or running, it is a registration.
import { type Blocking, perKernel, running } from "../../core/context.ts";
import { FREED_WHILE_IN_USE, LEFT_REGISTERED } from "../../core/findings.ts";
import { here, type LabelledSite, report } from "../../core/report.ts";
import type { Site } from "../../core/site.ts";
import { acquire, release } from "../../data/accesses.ts";
import type { Block } from "../../data/block.ts";
import { type Pointer, samePointer } from "../../data/pointer.ts";
import { awaitingCallback, runningCallback } from "../../locking/lockdep/awaitable.ts";
import { Registration } from "../../objects/registration.ts";
import { describeObject, reportReinitialized } from "../../objects/state.ts";
import { abort, reportWaitForSelf, runCallback } from "../../sched/callback.ts";
import { fastForwardPolling } from "../../sched/sleep.ts";
import type { Task } from "../../sched/task.ts";
import { WaitQueue } from "../../sched/wait-queue.ts";

/** All that is pending or running, oldest first. */
export const activeDeferred = perKernel(() => new Set<Deferred>());

export abstract class Deferred<Handle extends Pointer = Pointer> {
  /** What it is called in reports. */
  abstract readonly noun: string;
  /** The call that makes sure that it neither runs nor will. */
  abstract readonly undo: string;
  /** When it is due, in nanoseconds since boot, if it waits for a time. */
  due: number | undefined;

  owner = running.task.module;
  setUpAt: Site | undefined = running.site;
  armedAt: Site | undefined;
  /** The latest call that stopped it, which says little if something armed it afterwards. */
  stoppedAt: Site | undefined;
  pending = false;
  /** The task that is in its function. */
  runner: Task | undefined;
  /** Woken whenever it stops being pending or running. */
  protected readonly changed = new WaitQueue();
  /** Tasks that are stopping it. Until they have, it cannot be made pending. */
  private stoppers = 0;
  private refusals = 0;
  /** How many times in a row it has made itself pending. */
  private streak = 0;
  private registration: Registration | undefined;

  constructor(readonly handle: Handle) {}

  /** Takes it out of whatever it is pending in. */
  protected abstract withdraw(): void;

  get what(): string {
    return describeObject(this.noun, this.handle);
  }

  /**
   * For an init function that finds this state in `handle`: whether to keep it. Keeping it lets a
   * later cancel still wait for a run that is under way.
   */
  reuseFor(handle: Pointer): boolean {
    if (!samePointer(handle, this.handle)) return false;
    if (this.pending) reportReinitialized(this.what, "it was pending", this.armedAt);
    this.cancel();
    this.owner = running.task.module;
    this.setUpAt = running.site;
    return true;
  }

  /** Makes it pending, unless it is being stopped. */
  protected arm(): boolean {
    release(this);
    if (this.stoppers > 0) {
      this.refusals++;
      return false;
    }
    this.pending = true;
    this.armedAt = running.site ?? this.armedAt;
    this.streak = running.task === this.runner ? this.streak + 1 : 0;
    if (!this.registration) {
      this.registration = new DeferredRegistration(this);
      activeDeferred().add(this);
    }
    return true;
  }

  /** Says whether it was pending. A run that has begun goes on. */
  cancel(): boolean {
    if (!this.pending) return false;
    this.withdraw();
    this.pending = false;
    this.settle();
    return true;
  }

  /** Cancels it and waits for its function to return. Says whether it was, or tried to get, pending. */
  *stop(): Blocking<boolean> {
    const { refusals } = this;
    const wasPending = this.cancel();
    this.stoppedAt = running.site;
    yield* this.refusingUntil(() => this.runner === undefined);
    return wasPending || this.refusals > refusals;
  }

  *refusingUntil(done: () => boolean): Blocking<void> {
    this.stoppers++;
    try {
      yield* this.waitUntil(done);
    } finally {
      this.stoppers--;
    }
  }

  /** Waits for a change that needs its function to return. In atomic context, that is spinning. */
  *waitUntil(done: () => boolean): Blocking<void> {
    if (this.runner === running.task) {
      reportWaitForSelf(this.what);
    } else {
      awaitingCallback(this);
      const blockers = () => (this.runner ? [this.runner] : []);
      yield* this.changed.waitUntil(done, { what: `${this.what} to finish`, blockers });
    }
    acquire(this);
  }

  /** Runs `work` as its one run. The function may free `handle`, so nothing here touches that. */
  protected *run(work: Blocking<unknown>): Blocking<void> {
    this.pending = false;
    this.due = undefined;
    this.runner = running.task;
    runningCallback(this);
    acquire(this);
    try {
      yield* work;
    } finally {
      release(this);
      this.runner = undefined;
      this.settle();
    }
  }

  protected call<Argument, Result>(
    callback: ((argument: Argument) => Result) | null,
    argument: Argument,
  ): Blocking<Result> {
    // A missing function is blamed on the line that armed it.
    running.site = typeof callback === "function" ? undefined : this.armedAt;
    return runCallback(this, callback, argument);
  }

  /** One that always queues itself again is a polling loop, and must let time pass as one does. */
  protected paceRepeats(): void {
    running.task.offers = this.streak;
    if (this.streak > 0) fastForwardPolling(this.streak);
  }

  private settle(): void {
    if (!this.pending && !this.runner) {
      this.due = undefined;
      this.registration?.end();
      this.registration = undefined;
      activeDeferred().delete(this);
    }
    this.changed.wakeAll();
  }
}

class DeferredRegistration extends Registration {
  constructor(private readonly deferred: Deferred) {
    const { noun, undo, owner, handle } = deferred;
    const revoke = () => {
      deferred.cancel();
      if (deferred.runner) abort(deferred.runner);
    };
    super({ what: noun, undo, owner, uses: [handle], revoke });
    // One that no module set up stays the kernel's, whoever makes it pending.
    if (!owner) this.owner?.registrations.delete(this);
  }

  /** Once it is no longer pending its memory is the module's again, even while it runs. */
  override memoryFreed(block: Block): void {
    const { what, undo, pending, armedAt, stoppedAt } = this.deferred;
    if (!pending) return;
    report(FREED_WHILE_IN_USE, {
      message: `${block.describe()} was freed while ${what} in it was pending`,
      sites: [
        ["freed here", block.freedAt ?? running.site],
        ["made pending here", armedAt],
        ["stopped here, before that", stoppedAt],
        ["allocated here", block.allocatedAt],
      ],
      help: `Call ${undo}() before the memory goes.`,
      headline: `ODEBUG: free active (active state 0) object type: ${this.deferred.handle.$type.name}`,
    });
    this.deferred.cancel();
  }

  override moduleGone(exit: LabelledSite = here("unloaded here")): void {
    const { what, undo, pending, runner, setUpAt, armedAt, stoppedAt } = this.deferred;
    if (!this.owner?.registrations.has(this)) return;
    report(LEFT_REGISTERED, {
      message: `${what} was still ${pending ? "pending" : "running"} when module ${this.owner.name} went`,
      sites: [
        ["set up here", setUpAt],
        ["made pending here", armedAt],
        ["stopped here, before that", stoppedAt],
        ["running here", runner?.site],
        exit,
      ],
      help: `Call ${undo}() in exit, and on each path where init fails after it is made pending.`,
    });
    this.revoke();
  }
}
