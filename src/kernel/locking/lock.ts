// The one lock behind mutexes, rw_semaphores, spinlocks and rwlocks. It has one writer or many
// readers, and is handed straight to its waiters in their order of arrival.
import { type Blocking, running } from "../core/context.ts";
import { EINTR } from "../core/errno.ts";
import { Notifier } from "../core/notifier.ts";
import { here, oops, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import { acquire, release } from "../data/accesses.ts";
import { closeSection, enterAtomic, findSection } from "../sched/atomic-sections.ts";
import { BAD_UNLOCK } from "../sched/findings.ts";
import { Hold, holdsOf, type LockMode, removeFrom } from "../sched/held-locks.ts";
import { block } from "../sched/sleep.ts";
import { TASK_RUNNING, TASK_UNINTERRUPTIBLE, type Task, type WaitReason } from "../sched/task.ts";
import { DOUBLE_LOCK, HELD_LOCK_FREED } from "./findings.ts";
import { LockIdentity } from "./lock-identity.ts";
import type { LockClass } from "./lockdep/lock-class.ts";

export type LockType = "mutex" | "rw_semaphore" | "spinlock" | "rwlock" | "srcu";

/** Fires before a task may have to wait for a lock, or once a trylock has succeeded. */
export const lockRequested = new Notifier<[hold: Hold, mayWait: boolean]>();

/** Stands for all the readers of a lock. */
export class ReadSide {}

export class Lock extends LockIdentity<LockType> {
  readonly holds: Hold[] = [];
  readonly waiters: Hold[] = [];
  /** Readers release this for the race detector, so that they are not ordered with each other. */
  private readonly readers = new ReadSide();
  private releasedAt: Site | undefined;
  /** The latest attempt that came away without it. */
  private refused: Hold | undefined;
  /** Holds that were ended by force, after a report. The unlocks that they still owe get none. */
  forcedUnlocks = 0;
  /** Its class at each nesting level, and a class of it alone: see lock-class.ts. */
  levels: LockClass[] | undefined;
  singleClass: LockClass | undefined;

  get spins(): boolean {
    return this.type === "spinlock" || this.type === "rwlock";
  }

  get locked(): boolean {
    return this.holds.length > 0;
  }

  holdOf(task: Task): Hold | undefined {
    return holdsOf(task).findLast((hold) => hold.lock === this);
  }

  /** Gives 0, or -EINTR if the mode lets a signal end the wait. */
  *lock(mode: LockMode): Blocking<number> {
    const hold = new Hold(this, mode);
    const earlier = this.holdOf(hold.task);
    if (earlier) this.takenTwice(hold, earlier);
    else lockRequested.notify(hold, true);
    if (this.spins) enterAtomic("preempt", this);
    if (earlier || this.admits(hold)) this.grant(hold);
    else if (!(yield* this.wait(hold, mode.state ?? TASK_UNINTERRUPTIBLE))) {
      this.refused = hold;
      return -EINTR;
    }
    this.entered(hold);
    return 0;
  }

  tryLock(mode: LockMode): boolean {
    const hold = new Hold(this, mode);
    if (!this.admits(hold)) {
      this.refused = hold;
      return false;
    }
    lockRequested.notify(hold, false);
    if (this.spins) enterAtomic("preempt", this);
    this.grant(hold);
    this.entered(hold);
    return true;
  }

  /** Says whether the current task did hold it. If not, the lock stays as it is. */
  unlock(shared: boolean): boolean {
    const hold = this.holdOf(running.task);
    if (!hold && this.forcedUnlocks > 0) this.forcedUnlocks--;
    else if (hold?.shared !== shared) this.badUnlock(hold);
    if (!hold) return false;
    if (tracing()) trace({ type: "lock-release", name: this.name });
    this.releasedAt = running.site;
    this.drop(hold);
    return true;
  }

  /** Turns the current task from the writer into a reader. */
  downgrade(): void {
    const hold = this.holdOf(running.task);
    if (!hold || hold.shared) {
      this.badUnlock(hold);
      return;
    }
    release(this);
    hold.shared = true;
    this.admitReaders();
  }

  /** Ends a hold with no questions asked. */
  drop(hold: Hold): void {
    release(hold.shared ? this.readers : this);
    if (this.type === "spinlock") running.kernel.memoryModel?.storeState(this, true, "release");
    removeFrom(this.holds, hold);
    removeFrom(holdsOf(hold.task), hold);
    this.home.removeUser(hold);
    const section = this.spins && findSection(hold.task, "preempt", this);
    if (section) closeSection(hold.task, section);
    this.admitWaiters();
  }

  forceUnlock(hold: Hold): void {
    if (this.home.accessible) hold.finish?.();
    this.forcedUnlocks++;
    this.drop(hold);
  }

  /** The lock is about to stop existing. Reports it if it is held, and lets go of it. */
  lostWhileHeld(how: "freed" | "destroyed" | "initialised again"): void {
    const [hold] = this.holds;
    if (!hold) return;
    report(HELD_LOCK_FREED, {
      message: `${this.describe()} was ${how} while ${hold.task.comm} held it`,
      sites: [
        [`${how} here`, this.home.freedAt ?? running.site],
        ["taken here", hold.site],
      ],
      headline: "WARNING: held lock freed!",
    });
    for (const lost of [...this.holds]) this.forceUnlock(lost);
  }

  private fits({ shared }: Hold): boolean {
    const [first] = this.holds;
    return first === undefined || (shared && first.shared);
  }

  private admits(hold: Hold): boolean {
    if (!this.fits(hold)) return false;
    // A reader in an interrupt jumps the queue, since it may have interrupted another reader.
    return this.waiters.length === 0 || (hold.shared && hold.task.inInterrupt);
  }

  private grant(hold: Hold): void {
    if (this.type === "spinlock") running.kernel.memoryModel?.storeState(this, false, "update");
    hold.granted = true;
    if (this.refused?.task === hold.task) this.refused = undefined;
    this.holds.push(hold);
    holdsOf(hold.task).push(hold);
    if (this.home.region !== "static") this.home.addUser(hold);
  }

  private entered(hold: Hold): void {
    acquire(this);
    if (!hold.shared) acquire(this.readers);
    if (tracing()) trace({ type: "lock-acquire", name: this.name });
  }

  private *wait(hold: Hold, state: number): Blocking<boolean> {
    const { task } = hold;
    const reason: WaitReason = { what: this.describe(), blockers: () => this.blockersOf(hold) };
    // Spinning is no sleep: a task that has set its state for a later schedule() keeps that state.
    hold.resumeState = this.spins ? task.state : TASK_RUNNING;
    this.waiters.push(hold);
    try {
      while (!hold.granted && !task.signalEnds(state)) {
        task.state = state | hold.resumeState;
        yield* block(reason);
        if (!hold.granted) hold.resumeState = TASK_RUNNING;
      }
      return hold.granted;
    } catch (error) {
      // The lock may reach a task between its being killed and its running again.
      if (hold.granted) this.drop(hold);
      throw error;
    } finally {
      if (!hold.granted) {
        removeFrom(this.waiters, hold);
        this.admitWaiters();
      }
    }
  }

  /** A reader that fits beside the holders is kept out only by the writer ahead of it. */
  private blockersOf(hold: Hold): Task[] {
    const ahead = this.fits(hold) ? this.waiters.slice(0, 1) : this.holds;
    return ahead.filter((other) => other !== hold).map(({ task }) => task);
  }

  private admitWaiters(): void {
    const [next] = this.waiters;
    if (!next || !this.fits(next)) return;
    if (next.shared) this.admitReaders();
    else this.handTo(next);
  }

  /** When a reader's turn comes every waiting reader enters, even those behind a writer. */
  private admitReaders(): void {
    if (!this.waiters[0]?.shared) return;
    for (const reader of this.waiters.filter(({ shared }) => shared)) this.handTo(reader);
  }

  private handTo(hold: Hold): void {
    this.waiters.splice(this.waiters.indexOf(hold), 1);
    this.grant(hold);
    if (running.kernel.scheduler.wake(hold.task)) hold.task.state = hold.resumeState;
  }

  /** Returns only for a second read lock, which deadlocks just when a writer comes in between. */
  private takenTwice(hold: Hold, earlier: Hold): void {
    const reading = hold.shared && earlier.shared;
    if (reading && hold.task.inInterrupt) return;
    const risk = reading ? " for reading: a writer between the two would deadlock it" : "";
    (reading ? report : oops)(DOUBLE_LOCK, {
      message: `${hold.task.comm} took ${this.describe()}, which it already held${risk}`,
      sites: [here("taken again here"), ["first taken here", earlier.site]],
      headline: "WARNING: possible recursive locking detected",
    });
  }

  private badUnlock(own: Hold | undefined): void {
    const hold = own ?? this.holds[0];
    const refusedAt = this.refused?.task === running.task ? this.refused.site : undefined;
    if (hold && !own) hold.disputed = true;
    const problem = own
      ? `it held for ${own.shared ? "reading" : "writing"}, with the function for the other side`
      : hold
        ? `${hold.task.comm} held`
        : "was not locked";
    report(BAD_UNLOCK, {
      message: `${running.task.comm} released ${this.describe()}, which ${problem}`,
      sites: [
        here("released here"),
        ["this call did not get it", refusedAt],
        hold ? ["taken here", hold.site] : ["last released here", this.releasedAt],
      ],
      headline: "WARNING: bad unlock balance detected!",
    });
  }
}
