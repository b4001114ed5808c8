// Delayed work: a work item that is queued once a number of jiffies have passed.

import { badArgument } from "../core/exceptions.ts";
import type { Named } from "../core/macro.ts";
import { exportSymbol } from "../core/symbol.ts";
import { container_of, requireStruct } from "../data/cast.ts";
import type { Integer } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { staticVariable } from "../data/variable.ts";
import { stateOf } from "../objects/state.ts";
import { timer_list } from "../timers/timer.ts";
import {
  cancel_work,
  destroy_work_on_stack,
  disable_work,
  enable_work,
  work_pending,
} from "./work.ts";
import {
  cancelAndWait,
  disableAndWait,
  flush,
  setUpWork,
  WORK_CPU_UNBOUND,
  type Work,
  type work_func_t,
  work_struct,
} from "./work-item.ts";
import { systemWorkqueue, type workqueue_struct } from "./workqueue.ts";

/** A work item with a timer in front of it. Its function is given `work`: see `to_delayed_work`. */
export const delayed_work = kernelStruct("delayed_work", 88, {
  work: work_struct,
  timer: timer_list,
});
export type delayed_work = Ptr<typeof delayed_work>;

/** Sets up delayed work that is a field or a `variable`. */
export function INIT_DELAYED_WORK(delayed: delayed_work, callback: work_func_t): void {
  const { work, timer } = requireStruct(delayed_work, delayed);
  setUpWork(work, callback, timer);
}

/** `INIT_DELAYED_WORK`, for an item that ends with the calling function. */
export const INIT_DELAYED_WORK_ONSTACK = INIT_DELAYED_WORK;
/** `INIT_DELAYED_WORK`, for work that need not wake an idle CPU. Here it runs on time. */
export const INIT_DEFERRABLE_WORK = INIT_DELAYED_WORK;

/** Declares delayed work that is ready for use. */
export function DECLARE_DELAYED_WORK(...args: Named<[callback: work_func_t]>): delayed_work {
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

function delayedWorkOf(delayed: delayed_work): Work {
  const { work } = requireStruct(delayed_work, delayed);
  const state = stateOf(work_struct, work, "INIT_DELAYED_WORK");
  if (!state.delayable) badArgument("delayed work needs INIT_DELAYED_WORK(), not INIT_WORK()");
  return state;
}

type Queue = workqueue_struct | null;

/** As `queue_delayed_work`, to run on one CPU. */
export function queue_delayed_work_on(
  cpu: number,
  queue: Queue,
  delayed: delayed_work,
  delay: Integer,
): boolean {
  return delayedWorkOf(delayed).queue(cpu, queue, delay);
}

/** Queues work after `delay` jiffies. If it is pending, gives false and leaves its time alone. */
export function queue_delayed_work(queue: Queue, delayed: delayed_work, delay: Integer): boolean {
  return queue_delayed_work_on(WORK_CPU_UNBOUND, queue, delayed, delay);
}

/** `queue_delayed_work_on` with the system's queue. */
export function schedule_delayed_work_on(
  cpu: number,
  delayed: delayed_work,
  delay: Integer,
): boolean {
  return queue_delayed_work_on(cpu, systemWorkqueue(), delayed, delay);
}

/** `queue_delayed_work` on the system's queue. Never sleeps. */
export function schedule_delayed_work(delayed: delayed_work, delay: Integer): boolean {
  return queue_delayed_work(systemWorkqueue(), delayed, delay);
}

/** As `mod_delayed_work`, to run on one CPU. */
export function mod_delayed_work_on(
  cpu: number,
  queue: Queue,
  delayed: delayed_work,
  delay: Integer,
): boolean {
  const wasPending = cancel_work(delayedWorkOf(delayed).handle);
  queue_delayed_work_on(cpu, queue, delayed, delay);
  return wasPending;
}

/** Queues work after `delay` jiffies, in place of any earlier time. Gives whether it was pending. */
export function mod_delayed_work(queue: Queue, delayed: delayed_work, delay: Integer): boolean {
  return mod_delayed_work_on(WORK_CPU_UNBOUND, queue, delayed, delay);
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
