// Work items: functions that a worker thread calls soon or after a delay, and that may sleep.
import { type Blocking, running } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, marked, release } from "../debug/accesses.ts";
import { badArgument } from "../debug/exceptions.ts";
import { here, report } from "../debug/report.ts";
import { UNBALANCED_ENABLE } from "../irq/findings.ts";
import { warn } from "../lib/bug.ts";
import { awaitingCallback } from "../locking/awaitable.ts";
import { container_of, requireStruct } from "../mm/cast.ts";
import type { Pointer, Ptr } from "../mm/pointer.ts";
import { hidden, ptr } from "../mm/reference.ts";
import { kernelStruct } from "../mm/struct.ts";
import { staticVariable } from "../mm/variable.ts";
import type { Alarm } from "../time/clock.ts";
import { Timeout } from "../time/jiffies.ts";
import { from_timer } from "../time/timer.ts";
import { reportWaitForSelf } from "./callback.ts";
import { Deferred } from "./deferred.ts";
import { STALE_WORKQUEUE } from "./findings.ts";
import { requireCpu, stateIfInitialized, stateOf } from "./kernel-object.ts";
import { might_sleep } from "./might-sleep.ts";
import { TASK_IDLE } from "./task.ts";
import { Job, jobOf, type Workqueue } from "./worker-pool.ts";
import { systemWorkqueue, type workqueue_struct, workqueueOf } from "./workqueue.ts";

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

/** A work item with a timer in front of it. Its function is given `work`: see `to_delayed_work`. */
export const delayed_work = kernelStruct("delayed_work", 88, { work: work_struct });
export type delayed_work = Ptr<typeof delayed_work>;

/** In place of a CPU: any. */
export const WORK_CPU_UNBOUND: number = 8192;

export class Work extends Deferred<work_struct> {
  readonly noun = "work item";
  /** Whether it was set up as part of a `delayed_work`. */
  delayable = false;
  disabled = 0;
  /** Its latest queueing, which may have finished. */
  private job: Job | undefined;
  private runningJob: Job | undefined;
  private delay: { alarm: Alarm; queue: Workqueue; cpu: number | undefined } | undefined;

  get undo(): string {
    return this.delayable ? "cancel_delayed_work_sync" : "cancel_work_sync";
  }

  /** Says whether it was not pending, and now is. */
  queue(queue: Workqueue, cpu: number | undefined, jiffies: number | bigint = 0): boolean {
    const { length, deadline } = new Timeout(jiffies);
    release(this);
    if (this.pending || this.disabled > 0) return false;
    if (length === 0 && queue.$drainers > 0 && !queue.callerIsWorker) {
      const message = `${this.what} was queued on ${queue.what} while that was being emptied`;
      report(STALE_WORKQUEUE, { message, sites: [here("queued here")] });
      return false;
    }
    if (!this.arm()) return false;
    if (length === 0) {
      this.submit(queue, cpu);
    } else {
      this.delay = { alarm: running.kernel.clock.at(deadline, () => this.endDelay()), queue, cpu };
      this.due = deadline;
      queue.$delayed.add(this);
    }
    return true;
  }

  endDelay(): void {
    if (!this.delay) return;
    const { queue, cpu } = this.delay;
    this.withdraw();
    this.submit(queue, cpu);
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

  *execute(job: Job): Blocking<void> {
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
    const { delay, job } = this;
    this.delay = undefined;
    this.due = undefined;
    if (delay) {
      running.kernel.clock.cancel(delay.alarm);
      delay.queue.$delayed.delete(this);
    } else if (job) {
      job.queue.finish(job);
    }
  }

  private submit(queue: Workqueue, cpu: number | undefined): void {
    this.job = new Job(this, queue, cpu);
    queue.add(this.job);
  }

  private *callFunction(): Blocking<void> {
    yield* this.call(
      marked(() => this.handle.func),
      this.handle,
    );
  }
}

function setUp(work: work_struct, callback: work_func_t, delayable: boolean): void {
  const handle = requireStruct(work_struct, work);
  const state = handle.$state?.reuseFor(handle) ? handle.$state : new Work(handle);
  state.delayable = delayable;
  state.disabled = 0;
  handle.$state = state;
  handle.func = callback;
}

/** Sets up a work item that is a field or a `variable`. Do it once, not before each queueing. */
export function INIT_WORK(work: work_struct, callback: work_func_t): void {
  setUp(work, callback, false);
}

/** Sets up delayed work that is a field or a `variable`. */
export function INIT_DELAYED_WORK(delayed: delayed_work, callback: work_func_t): void {
  setUp(requireStruct(delayed_work, delayed).work, callback, true);
}

/** `INIT_WORK`, for an item that ends with the calling function. */
export const INIT_WORK_ONSTACK = INIT_WORK;
/** `INIT_DELAYED_WORK`, for an item that ends with the calling function. */
export const INIT_DELAYED_WORK_ONSTACK = INIT_DELAYED_WORK;
/** `INIT_DELAYED_WORK`, for work that need not wake an idle CPU. Here it runs on time. */
export const INIT_DEFERRABLE_WORK = INIT_DELAYED_WORK;

/** Ends the use of a work item on the stack, which must not be pending. */
export function destroy_work_on_stack(work: work_struct): void {
  if (cancel_work(work)) warn("a work item on the stack was destroyed while it was pending");
}

type Declaration = [work_func_t] | [name: string, work_func_t];

/** Declares a work item that is ready for use: `const flush = DECLARE_WORK(write_out)`. */
export function DECLARE_WORK(...args: Declaration): work_struct {
  const work = staticVariable(work_struct);
  INIT_WORK(work, args.at(-1) as work_func_t);
  return work;
}

/** Declares delayed work that is ready for use. */
export function DECLARE_DELAYED_WORK(...args: Declaration): delayed_work {
  const delayed = staticVariable(delayed_work);
  INIT_DELAYED_WORK(delayed, args.at(-1) as work_func_t);
  return delayed;
}

/** `DECLARE_DELAYED_WORK`, for work that need not wake an idle CPU. */
export const DECLARE_DEFERRABLE_WORK = DECLARE_DELAYED_WORK;

/** The delayed work around the `work` that its function is given. */
export function to_delayed_work(work: work_struct): delayed_work {
  return container_of(work, delayed_work, "work");
}

/** The struct that a work item is a member of: `from_work(device, work, "reset")`. */
export const from_work = from_timer;

function workOf(work: work_struct): Work {
  return stateOf(work_struct, work, "INIT_WORK");
}

function delayedWorkOf(delayed: delayed_work): Work {
  const state = stateOf(
    work_struct,
    requireStruct(delayed_work, delayed).work,
    "INIT_DELAYED_WORK",
  );
  if (!state.delayable) badArgument("delayed work needs INIT_DELAYED_WORK(), not INIT_WORK()");
  return state;
}

function cpuOf(cpu: number): number | undefined {
  return cpu === WORK_CPU_UNBOUND ? undefined : requireCpu(cpu);
}

type Queue = workqueue_struct | null;
type Jiffies = number | bigint;

/** As `queue_work`, to run on one CPU. */
export function queue_work_on(cpu: number, queue: Queue, work: work_struct): boolean {
  return workOf(work).queue(workqueueOf(queue), cpuOf(cpu));
}

/** Queues work, and gives true, or false if it was pending already. Never sleeps. */
export function queue_work(queue: Queue, work: work_struct): boolean {
  return queue_work_on(WORK_CPU_UNBOUND, queue, work);
}

/** `queue_work_on` with the system's queue. */
export function schedule_work_on(cpu: number, work: work_struct): boolean {
  return queue_work_on(cpu, systemWorkqueue(), work);
}

/** `queue_work` on the system's queue. Never sleeps. */
export function schedule_work(work: work_struct): boolean {
  return queue_work(systemWorkqueue(), work);
}

/** As `queue_delayed_work`, to run on one CPU. */
export function queue_delayed_work_on(
  cpu: number,
  queue: Queue,
  delayed: delayed_work,
  delay: Jiffies,
): boolean {
  return delayedWorkOf(delayed).queue(workqueueOf(queue), cpuOf(cpu), delay);
}

/** Queues work after `delay` jiffies. If it is pending, gives false and leaves its time alone. */
export function queue_delayed_work(queue: Queue, delayed: delayed_work, delay: Jiffies): boolean {
  return queue_delayed_work_on(WORK_CPU_UNBOUND, queue, delayed, delay);
}

/** `queue_delayed_work_on` with the system's queue. */
export function schedule_delayed_work_on(
  cpu: number,
  delayed: delayed_work,
  delay: Jiffies,
): boolean {
  return queue_delayed_work_on(cpu, systemWorkqueue(), delayed, delay);
}

/** `queue_delayed_work` on the system's queue. Never sleeps. */
export function schedule_delayed_work(delayed: delayed_work, delay: Jiffies): boolean {
  return queue_delayed_work(systemWorkqueue(), delayed, delay);
}

/** As `mod_delayed_work`, to run on one CPU. */
export function mod_delayed_work_on(
  cpu: number,
  queue: Queue,
  delayed: delayed_work,
  delay: Jiffies,
): boolean {
  const wasPending = delayedWorkOf(delayed).cancel();
  queue_delayed_work_on(cpu, queue, delayed, delay);
  return wasPending;
}

/** Queues work after `delay` jiffies, in place of any earlier time. Gives whether it was pending. */
export function mod_delayed_work(queue: Queue, delayed: delayed_work, delay: Jiffies): boolean {
  return mod_delayed_work_on(WORK_CPU_UNBOUND, queue, delayed, delay);
}

/** Whether it is queued, or waits for its delay. Once its function has started it is not. */
export function work_pending(work: work_struct): boolean {
  return requireStruct(work_struct, work).$state?.pending ?? false;
}

/** The bit in what `work_busy` gives for pending work. */
export const WORK_BUSY_PENDING: number = 1;
/** The bit in what `work_busy` gives for running work. */
export const WORK_BUSY_RUNNING: number = 2;

/** Whether work is pending or running, as `WORK_BUSY_` bits. It may be out of date at once. */
export function work_busy(work: work_struct): number {
  const { pending, runner } = workOf(work);
  return (pending ? WORK_BUSY_PENDING : 0) | (runner ? WORK_BUSY_RUNNING : 0);
}

/** The work item that the current task is running, or null. */
export function current_work(): work_struct | null {
  return (jobOf(running.task).job?.item as Work | undefined)?.handle ?? null;
}

function toStop(work: work_struct): Work | null {
  return stateIfInitialized(work_struct, work, "INIT_WORK");
}

function* flush(work: work_struct): Blocking<boolean> {
  might_sleep();
  const state = toStop(work);
  return state ? yield* state.flush() : false;
}

function* cancelAndWait(work: work_struct): Blocking<boolean> {
  might_sleep();
  const state = toStop(work);
  const wasPending = state?.pending ?? false;
  if (state) yield* state.stop();
  return wasPending;
}

/** Waits for work that is queued or running, and gives whether it was. May sleep. */
export const flush_work = exportSymbol(flush);

/** Takes work off its queue, and gives whether it was pending. It may still be running. */
export function cancel_work(work: work_struct): boolean {
  return toStop(work)?.cancel() ?? false;
}

/**
 * Cancels work and waits for a run that has begun, even of work that queues itself. Gives whether
 * it was pending. Not from that work, nor under a lock that it takes. May sleep.
 */
export const cancel_work_sync = exportSymbol(cancelAndWait);

/** As `cancel_work`, and makes queueing it fail until `enable_work`. Calls nest. */
export function disable_work(work: work_struct): boolean {
  workOf(work).disabled++;
  return cancel_work(work);
}

function disableAndWait(work: work_struct): Blocking<boolean> {
  workOf(work).disabled++;
  return cancelAndWait(work);
}

/** As `cancel_work_sync`, and makes queueing it fail until `enable_work`. May sleep. */
export const disable_work_sync = exportSymbol(disableAndWait);

/** Undoes one `disable_work`, and gives whether the work can now be queued. */
export function enable_work(work: work_struct): boolean {
  const state = workOf(work);
  if (state.disabled > 0) return --state.disabled === 0;
  report(UNBALANCED_ENABLE, {
    message: `${state.what} was enabled, but is not disabled`,
    sites: [here("enabled here")],
    headline: "workqueue: work disable count underflowed",
  });
  return true;
}

function forDelayed<Result>(operation: (work: work_struct) => Result) {
  return (delayed: delayed_work) => operation(requireStruct(delayed_work, delayed).work);
}

/** `destroy_work_on_stack`, for delayed work. */
export const destroy_delayed_work_on_stack = forDelayed(destroy_work_on_stack);
/** `work_pending`, for delayed work. */
export const delayed_work_pending = forDelayed(work_pending);
/** Cancels delayed work, and gives whether it was pending. It may still be running. Never sleeps. */
export const cancel_delayed_work = forDelayed(cancel_work);
/** `cancel_work_sync`, for delayed work: the call to make before freeing it. May sleep. */
export const cancel_delayed_work_sync = exportSymbol(forDelayed(cancelAndWait));
/** `disable_work`, for delayed work. */
export const disable_delayed_work = forDelayed(disable_work);
/** `disable_work_sync`, for delayed work. May sleep. */
export const disable_delayed_work_sync = exportSymbol(forDelayed(disableAndWait));
/** `enable_work`, for delayed work. */
export const enable_delayed_work = forDelayed(enable_work);

/** Cuts the delay short, then waits as `flush_work` does. May sleep. */
export const flush_delayed_work = exportSymbol(
  forDelayed((work) => {
    work.$state?.endDelay();
    return flush(work);
  }),
);
