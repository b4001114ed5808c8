// What the kernel keeps for a work item: whether it is queued or running, and where.

import { type Blocking, running } from "../core/context.ts";
import { here, report } from "../core/report.ts";
import { acquire, marked, release } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import type { Integer } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { awaitingCallback } from "../locking/lockdep/awaitable.ts";
import { requireCpu } from "../objects/arguments.ts";
import { stateIfInitialized, stateOf } from "../objects/state.ts";
import { warn } from "../printk/bug.ts";
import { reportWaitForSelf } from "../sched/callback.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { TASK_IDLE } from "../sched/task.ts";
import { Timeout } from "../time/jiffies.ts";
import type { timer_list } from "../timers/timer.ts";
import { Delayable } from "./delayable.ts";
import { STALE_WORKQUEUE } from "./findings.ts";
import { QueuedWork, type Workqueue } from "./worker-pool.ts";
import { type workqueue_struct, workqueueOf } from "./workqueue.ts";

/** The function of a work item. */
export type work_func_t = (work: work_struct) => void;

export interface work_struct extends Pointer {
  readonly [index: number]: work_struct;
  func: work_func_t | null;
  $state: Work | null;
}

/** A function to be called by a worker thread, where it may sleep. */
export const work_struct = kernelStruct("work_struct", 32, {
  $state: hidden<Work>(),
  func: ptr<work_func_t | null>(),
});

/** In place of a CPU: any. */
export const WORK_CPU_UNBOUND: number = 8192;

interface Destination {
  readonly queue: Workqueue;
  readonly cpu: number | undefined;
}

export class Work extends Delayable<work_struct> {
  readonly noun = "work item";
  /** How many calls of `disable_work` have not been undone. */
  disabled = 0;
  /** Its timer was deleted behind its back: it counts as pending for good, and will never run. */
  stranded = false;
  /** Where it was last sent. */
  private destination: Destination | undefined;
  /** Its latest queueing, which may have finished. */
  private job: QueuedWork | undefined;
  private runningJob: QueuedWork | undefined;

  get undo(): string {
    return this.delayable ? "cancel_delayed_work_sync" : "cancel_work_sync";
  }

  /** Says whether it was not pending, and now is. */
  queue(cpu: number, workqueue: workqueue_struct | null, delay: Integer = 0): boolean {
    const queue = workqueueOf(workqueue);
    const destination = { queue, cpu: cpu === WORK_CPU_UNBOUND ? undefined : requireCpu(cpu) };
    const { length, expires } = new Timeout(delay);
    release(this);
    if (this.pending || this.stranded || this.disabled > 0) return false;
    if (length === 0 && queue.drainers > 0 && !queue.callerIsWorker) {
      const message = `${this.what} was queued on ${queue.what} while that was being emptied`;
      report(STALE_WORKQUEUE, { message, sites: [here("queued here")] });
      return false;
    }
    if (!this.arm()) return false;
    this.destination = destination;
    if (length === 0) {
      this.submit();
    } else {
      this.delayUntil(expires);
      queue.delayed.add(this);
    }
    return true;
  }

  override timerDeleted(): boolean {
    this.stranded = this.cancel();
    return true;
  }

  /** For a call that takes it off its queue, which on Linux would look for it there for ever. */
  requireReachable(): void {
    if (!this.stranded) return;
    this.stranded = false;
    warn(
      `the timer of ${this.what} was deleted, so cancelling it hangs Linux: cancel the work alone`,
    );
  }

  /** Waits for its latest queueing, and says whether there was any to wait for. */
  *flush(): Blocking<boolean> {
    const job = this.job?.finished ? this.runningJob : this.job;
    if (this.runner === running.task) {
      reportWaitForSelf(this.what);
      return true;
    }
    awaitingCallback(this);
    if (job) yield* job.flush(this.what);
    // If that queueing was cancelled meanwhile, an earlier run may still be going.
    if (job && !job.started && this.runningJob) yield* this.runningJob.flush(this.what);
    acquire(this);
    return job !== undefined;
  }

  *execute(job: QueuedWork): Blocking<void> {
    const blockers = () => (this.runner ? [this.runner] : []);
    const reason = { what: "the last run of its work item", blockers };
    yield* this.changed.waitUntil(() => job.finished || !this.runner, reason, { state: TASK_IDLE });
    if (job.finished) return;
    job.started = true;
    this.runningJob = job;
    this.paceRepeats();
    try {
      yield* this.run(this.callFunction());
    } finally {
      this.runningJob = undefined;
    }
  }

  protected withdraw(): void {
    if (this.cancelDelay()) this.destination?.queue.delayed.delete(this);
    else this.job?.queue.finish(this.job);
  }

  protected submit(): void {
    const { queue, cpu } = this.destination as Destination;
    queue.delayed.delete(this);
    this.job = new QueuedWork(this, queue, cpu);
    queue.add(this.job);
  }

  /** A generator, so that `func` is read only once the run has begun. */
  private *callFunction(): Blocking<void> {
    const callback = marked(() => this.handle.func);
    yield* this.call(callback, this.handle);
  }
}

/** `timer` is for a work item that is part of a `delayed_work`. */
export function setUpWork(work: work_struct, callback: work_func_t, timer?: timer_list): void {
  const handle = requireStruct(work_struct, work);
  const state = handle.$state?.reuseFor(handle) ? handle.$state : new Work(handle);
  state.setTimer(timer);
  state.disabled = 0;
  state.stranded = false;
  handle.$state = state;
  handle.func = callback;
}

export function workOf(work: work_struct): Work {
  return stateOf(work_struct, work, "INIT_WORK");
}

export function stateToStop(work: work_struct): Work | null {
  return stateIfInitialized(work_struct, work, "INIT_WORK");
}

export function* flush(work: work_struct): Blocking<boolean> {
  might_sleep();
  const state = stateToStop(work);
  return state ? yield* state.flush() : false;
}

export function* cancelAndWait(work: work_struct): Blocking<boolean> {
  might_sleep();
  const state = stateToStop(work);
  state?.requireReachable();
  const wasPending = state?.pending ?? false;
  if (state) yield* state.stop();
  return wasPending;
}

export function disableAndWait(work: work_struct): Blocking<boolean> {
  workOf(work).disabled++;
  return cancelAndWait(work);
}
