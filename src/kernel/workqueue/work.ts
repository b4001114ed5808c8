// Work items: functions that a worker thread calls soon, and that may sleep.

import { running } from "../core/context.ts";
import type { Named } from "../core/macro.ts";
import { here, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { requireStruct } from "../data/cast.ts";
import { staticVariable } from "../data/variable.ts";
import { warn } from "../printk/bug.ts";
import { from_timer } from "../timers/timer.ts";
import { UNBALANCED_ENABLE } from "./findings.ts";
import {
  cancelAndWait,
  disableAndWait,
  flush,
  setUpWork,
  stateToStop,
  WORK_CPU_UNBOUND,
  type Work,
  type work_func_t,
  work_struct,
  workOf,
} from "./work-item.ts";
import { jobOf } from "./worker-pool.ts";
import { systemWorkqueue, type workqueue_struct } from "./workqueue.ts";

/** Sets up a work item that is a field or a `variable`. Do it once, not before each queueing. */
export function INIT_WORK(work: work_struct, callback: work_func_t): void {
  setUpWork(work, callback);
}

/** `INIT_WORK`, for an item that ends with the calling function. */
export const INIT_WORK_ONSTACK = INIT_WORK;

/** Ends the use of a work item on the stack, which must not be pending. */
export function destroy_work_on_stack(work: work_struct): void {
  if (cancel_work(work)) warn("a work item on the stack was destroyed while it was pending");
}

/** Declares a work item that is ready for use: `const flush = DECLARE_WORK(write_out)`. */
export function DECLARE_WORK(...args: Named<[callback: work_func_t]>): work_struct {
  const work = staticVariable(work_struct);
  INIT_WORK(work, args.at(-1) as work_func_t);
  return work;
}

/** The struct that a work item is a member of: `from_work(device, work, "reset")`. */
export const from_work = from_timer;

type Queue = workqueue_struct | null;

/** As `queue_work`, to run on one CPU. */
export function queue_work_on(cpu: number, queue: Queue, work: work_struct): boolean {
  return workOf(work).queue(cpu, queue);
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

/** Whether it is queued, or waits for its delay. Once its function has started it is not. */
export function work_pending(work: work_struct): boolean {
  const state = requireStruct(work_struct, work).$state;
  return state !== null && (state.pending || state.stranded);
}

/** The bit in what `work_busy` gives for pending work. */
export const WORK_BUSY_PENDING: number = 1;
/** The bit in what `work_busy` gives for running work. */
export const WORK_BUSY_RUNNING: number = 2;

/** Whether work is pending or running, as `WORK_BUSY_` bits. It may be out of date at once. */
export function work_busy(work: work_struct): number {
  const { runner } = workOf(work);
  return (work_pending(work) ? WORK_BUSY_PENDING : 0) | (runner ? WORK_BUSY_RUNNING : 0);
}

/** The work item that the current task is running, or null. */
export function current_work(): work_struct | null {
  return (jobOf(running.task).job?.item as Work | undefined)?.handle ?? null;
}

/** Waits for work that is queued or running, and gives whether it was. May sleep. */
export const flush_work = exportSymbol(flush);

/** Takes work off its queue, and gives whether it was pending. It may still be running. */
export function cancel_work(work: work_struct): boolean {
  const state = stateToStop(work);
  state?.requireReachable();
  return state?.cancel() ?? false;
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
