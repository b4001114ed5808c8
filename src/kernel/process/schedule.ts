// Sleeping by hand: set a state, test the condition, and call `schedule`.

import { type Blocking, running } from "../core/context.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { requireInteger } from "../objects/arguments.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { block, offerCpu } from "../sched/sleep.ts";
import {
  TASK_IDLE,
  TASK_INTERRUPTIBLE,
  TASK_KILLABLE,
  TASK_NORMAL,
  TASK_PARKED,
  TASK_RUNNING,
  TASK_UNINTERRUPTIBLE,
  type WaitReason,
} from "../sched/task.ts";
import { Timeout } from "../time/jiffies.ts";
import { type task_struct, taskOf } from "./task-struct.ts";

const A_WAKE_UP: WaitReason = { what: "a wake-up" };
export const A_TIMEOUT: WaitReason = { what: "a timeout" };

/**
 * Says how the task will sleep at its next `schedule`. Set it before testing the condition: a
 * wake-up in between puts the state back to TASK_RUNNING, and so is not lost.
 */
export function set_current_state(state: number): void {
  running.task.state = requireInteger(state, "the state");
  acquire(running.task);
}

/** `set_current_state` with no memory barrier: for going back to TASK_RUNNING. */
export const __set_current_state = set_current_state;

/** Sleeps in `state` until a wake-up or `deadline`, in nanoseconds since boot. */
export function* sleepIn(state: number, deadline: number): Blocking<void> {
  const { task } = running;
  // Linux allows this call in a sleeping state, unlike every other that may sleep.
  task.state = TASK_RUNNING;
  might_sleep();
  task.state = state;
  if (state === TASK_RUNNING || task.signalEnds(state)) {
    task.state = TASK_RUNNING;
    yield* offerCpu();
  } else {
    yield* block(deadline === Infinity ? A_WAKE_UP : A_TIMEOUT, deadline);
  }
  acquire(task);
}

/** Sleeps in the state that was set, until woken. In TASK_RUNNING it only offers the CPU. May sleep. */
export const schedule = exportSymbol(() => sleepIn(running.task.state, Infinity));

/** Whether a timeout is negative, as one worked out from a deadline that has passed is. It logs that. */
export function refusesTimeout(jiffies: number | bigint): boolean {
  const length = requireInteger(jiffies, "the timeout");
  if (length >= 0) return false;
  const bits = BigInt.asUintN(64, typeof jiffies === "bigint" ? jiffies : BigInt(length));
  logLine(LOGLEVEL_ERR, `schedule_timeout: wrong timeout value ${bits.toString(16)}`);
  return true;
}

function* sleepFor(state: number, jiffies: number | bigint): Blocking<number> {
  if (refusesTimeout(jiffies)) {
    yield* sleepIn(TASK_RUNNING, Infinity);
    return 0;
  }
  const timeout = new Timeout(jiffies);
  // A timer that is already due fires at the next tick.
  yield* sleepIn(state, timeout.length > 0 ? timeout.deadline : new Timeout(1).deadline);
  return timeout.left;
}

/**
 * As `schedule`, for at most `timeout` jiffies, and gives how many are left. Set a state first:
 * in TASK_RUNNING it returns at once. May sleep.
 */
export const schedule_timeout = exportSymbol((timeout: number | bigint) =>
  sleepFor(running.task.state, timeout),
);

function timedSleep(state: number) {
  return exportSymbol((timeout: number | bigint) => sleepFor(state, timeout));
}

/** Sleeps until `timeout` jiffies, a wake-up or a signal. Gives the jiffies left. May sleep. */
export const schedule_timeout_interruptible = timedSleep(TASK_INTERRUPTIBLE);
/** Sleeps until `timeout` jiffies or a wake-up. Gives the jiffies left. May sleep. */
export const schedule_timeout_uninterruptible = timedSleep(TASK_UNINTERRUPTIBLE);
/** Sleeps until `timeout` jiffies, a wake-up or a fatal signal. Gives the jiffies left. May sleep. */
export const schedule_timeout_killable = timedSleep(TASK_KILLABLE);
/** As `schedule_timeout_uninterruptible`, but never counts as hung. May sleep. */
export const schedule_timeout_idle = timedSleep(TASK_IDLE);

/** Lets other tasks run: call it in a long loop. Gives 1 if any was waiting to. May sleep. */
export const cond_resched = exportSymbol(function* (): Blocking<number> {
  might_sleep();
  const wanted = need_resched();
  yield* offerCpu();
  return Number(wanted);
});

/** Linux's `yield`, a word that JavaScript keeps: offers the CPU to other tasks. May sleep. */
export const yield_ = exportSymbol(() => sleepIn(TASK_RUNNING, Infinity));

/** Whether more tasks want to run than there are CPUs. */
export function need_resched(): boolean {
  const { scheduler, options } = running.kernel;
  return scheduler.runnable.length > options.cpus;
}

const RELAX_TICKS = 2000;

/** The body of a busy wait. It keeps the CPU, so the wait must be short. */
export function cpu_relax(): void {
  running.kernel.scheduler.slice.burn(RELAX_TICKS);
}

/** Wakes a task if it sleeps in one of `states`. Gives 1 if it did. */
export function wake_up_state(task: task_struct | null, states: number): number {
  const target = taskOf(task);
  if (target.state & TASK_PARKED) return 0;
  release(target);
  return Number(running.kernel.scheduler.wake(target, states));
}

/** Wakes a task, or starts a new thread. Gives 1, or 0 if it was running already. */
export function wake_up_process(task: task_struct | null): number {
  return wake_up_state(task, TASK_NORMAL);
}
