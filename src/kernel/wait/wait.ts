// A module's wait queues, and the wait_event family.

import { type Blocking, running } from "../core/context.ts";
import { ERESTARTSYS, ETIME } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { describeValue, requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { hidden } from "../data/reference.ts";
import { staticVariable, variable } from "../data/variable.ts";
import { smp_mb } from "../locking/atomic/barriers.ts";
import { requireInteger } from "../objects/arguments.ts";
import { describeObject, stateOf } from "../objects/state.ts";
import { refusesTimeout } from "../process/schedule.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import {
  TASK_IDLE,
  TASK_INTERRUPTIBLE,
  TASK_KILLABLE,
  TASK_NORMAL,
  TASK_UNINTERRUPTIBLE,
} from "../sched/task.ts";
import type { WaitOptions, WaitQueue } from "../sched/wait-queue.ts";
import { Timeout } from "../time/jiffies.ts";
import { EmbeddedQueue } from "./embedded-queue.ts";

/** A queue of tasks that wait for something to become true. */
export const wait_queue_head_t = kernelStruct("wait_queue_head_t", 24, {
  $state: hidden<EmbeddedQueue>(),
});
export type wait_queue_head_t = Ptr<typeof wait_queue_head_t>;

/** `wait_queue_head_t`, under its struct's name. */
export const wait_queue_head = wait_queue_head_t;
export type wait_queue_head = wait_queue_head_t;

function setUp(head: wait_queue_head_t): wait_queue_head_t {
  head.$state = new EmbeddedQueue("wait queue", head.$block);
  return head;
}

/** Declares a wait queue that is ready for use. */
export function DECLARE_WAIT_QUEUE_HEAD(_name?: string): wait_queue_head_t {
  return setUp(staticVariable(wait_queue_head_t));
}

/** Declares a wait queue that ends with the function. Nobody may use it after that. */
export function DECLARE_WAIT_QUEUE_HEAD_ONSTACK(_name?: string): wait_queue_head_t {
  return setUp(variable(wait_queue_head_t, {}));
}

/** Sets up a wait queue that is a field or a `variable`. Do it once, before any use. */
export function init_waitqueue_head(head: wait_queue_head_t): void {
  const pointer = requireStruct(wait_queue_head_t, head);
  if (!pointer.$state?.refusesInit(pointer)) setUp(pointer);
}

export function queueOf(head: wait_queue_head_t): WaitQueue {
  return stateOf(wait_queue_head_t, head, "init_waitqueue_head");
}

/** Whether anything waits on the queue. To skip a wake-up by it, put `smp_mb` before it. */
export function waitqueue_active(head: wait_queue_head_t): boolean {
  const queue = queueOf(head);
  return running.kernel.memoryModel?.loadState(queue, queue.active) ?? queue.active;
}

/** `waitqueue_active`, with the barrier that makes it safe to skip a wake-up. */
export function wq_has_sleeper(head: wait_queue_head_t): boolean {
  smp_mb();
  return waitqueue_active(head);
}

function wake(head: wait_queue_head_t, quota: number, states: number, key?: number): void {
  const queue = queueOf(head);
  release(queue);
  queue.wake(quota > 0 ? quota : Infinity, states, key);
}

/** Wakes the queue's waiters: every ordinary one, and one exclusive one. Never sleeps. */
export function wake_up(head: wait_queue_head_t): void {
  wake(head, 1, TASK_NORMAL);
}

/** As `wake_up`, with up to `count` exclusive waiters. */
export function wake_up_nr(head: wait_queue_head_t, count: number): void {
  wake(head, count, TASK_NORMAL);
}

/** Wakes every waiter, exclusive or not. */
export function wake_up_all(head: wait_queue_head_t): void {
  wake(head, Infinity, TASK_NORMAL);
}

/** As `wake_up`, but only for interruptible sleepers: it does not end a plain `wait_event`. */
export function wake_up_interruptible(head: wait_queue_head_t): void {
  wake(head, 1, TASK_INTERRUPTIBLE);
}

/** As `wake_up_interruptible`, with up to `count` exclusive waiters. */
export function wake_up_interruptible_nr(head: wait_queue_head_t, count: number): void {
  wake(head, count, TASK_INTERRUPTIBLE);
}

/** Wakes every interruptible sleeper, exclusive or not. */
export function wake_up_interruptible_all(head: wait_queue_head_t): void {
  wake(head, Infinity, TASK_INTERRUPTIBLE);
}

/** `wake_up_interruptible`, with a hint that the caller is about to sleep. */
export const wake_up_interruptible_sync = wake_up_interruptible;
/** `wake_up`, with the poll events that have become true. */
export function wake_up_poll(head: wait_queue_head_t, events: number): void {
  wake(head, 1, TASK_NORMAL, events);
}

/** `wake_up_interruptible`, with the poll events that have become true. */
export function wake_up_interruptible_poll(head: wait_queue_head_t, events: number): void {
  wake(head, 1, TASK_INTERRUPTIBLE, events);
}

/** What a task waits for, as a function: `() => count > 0`. It is tested after each wake-up. */
export type Condition = () => unknown;

function* testMarked(queue: WaitQueue, condition: Condition): Blocking<unknown> {
  const { task } = running;
  acquire(queue);
  task.markedDepth++;
  try {
    return yield* call(condition);
  } finally {
    task.markedDepth--;
  }
}

/** A test of the condition in which its accesses are marked ones, as it runs with no lock. */
export function markedTest(queue: WaitQueue, condition: Condition): () => Blocking<unknown> {
  if (typeof condition !== "function") {
    badArgument(
      `the condition must be a function, as in () => ready, not ${describeValue(condition)}`,
    );
  }
  return () => testMarked(queue, condition);
}

/** The body of every form. Gives 0, -ERESTARTSYS or -ETIME. */
function* waitEvent(
  head: wait_queue_head_t,
  condition: Condition,
  options: WaitOptions,
): Blocking<number> {
  const queue = queueOf(head);
  const holds = markedTest(queue, condition);
  const reason = { what: describeObject("wait queue", head), condition: holds };
  const result = yield* queue.waitFor(holds, reason, options);
  acquire(queue);
  return result;
}

function untimed(options: WaitOptions) {
  return exportSymbol((head: wait_queue_head_t, condition: Condition) => {
    might_sleep();
    return waitEvent(head, condition, options);
  });
}

/** Turns the end of a wait into what the forms with a timeout return. */
export function timedResult(result: number, timeout: Timeout): number {
  if (result === -ERESTARTSYS) return result;
  return result === -ETIME ? 0 : timeout.left || 1;
}

function timed(state: number) {
  return exportSymbol(function* (
    head: wait_queue_head_t,
    condition: Condition,
    jiffies: number | bigint,
  ): Blocking<number> {
    might_sleep();
    const timeout = new Timeout(jiffies);
    const { task } = running;
    const { sleeps } = task;
    // With no time it never gets as far as looking for a signal.
    const options = Number(jiffies) === 0 ? {} : { state };
    const result = yield* waitEvent(head, condition, { ...options, deadline: timeout.deadline });
    if (result === -ETIME) refusesTimeout(jiffies);
    const atOnce = result === 0 && task.sleeps === sleeps;
    return atOnce ? timeout.length || 1 : timedResult(result, timeout);
  });
}

function preciselyTimed(state: number) {
  return exportSymbol((head: wait_queue_head_t, condition: Condition, time: number | bigint) => {
    might_sleep();
    const length = requireInteger(time, "the timeout");
    const deadline = length < 0 ? Infinity : running.kernel.clock.now + length;
    return waitEvent(head, condition, { state, deadline });
  });
}

type Wait = (head: wait_queue_head_t, condition: Condition) => void;

/** Sleeps until the condition holds, whatever signals come: `wait_event(wq, () => ready)`. May sleep. */
export const wait_event: Wait = untimed({ state: TASK_UNINTERRUPTIBLE });
/** As `wait_event`, but a long wait does not count as a hang. May sleep. */
export const wait_event_idle: Wait = untimed({ state: TASK_IDLE });
/** As `wait_event_idle`, but each `wake_up` wakes only the longest waiter. May sleep. */
export const wait_event_idle_exclusive: Wait = untimed({ state: TASK_IDLE, exclusive: true });
/** Sleeps until the condition holds, and gives 0, or -ERESTARTSYS at a signal. May sleep. */
export const wait_event_interruptible = untimed({ state: TASK_INTERRUPTIBLE });
/** `wait_event_interruptible` for a thread that may be frozen; nothing freezes here. May sleep. */
export const wait_event_freezable = wait_event_interruptible;
/** Sleeps until the condition holds, and gives 0, or -ERESTARTSYS at a fatal signal. May sleep. */
export const wait_event_killable = untimed({ state: TASK_KILLABLE });
/** As `wait_event_interruptible`, but each `wake_up` wakes only the longest waiter. May sleep. */
export const wait_event_interruptible_exclusive = untimed({
  state: TASK_INTERRUPTIBLE,
  exclusive: true,
});
/** As `wait_event_killable`, but each `wake_up` wakes only the longest waiter. May sleep. */
export const wait_event_killable_exclusive = untimed({ state: TASK_KILLABLE, exclusive: true });
/** Waits at most `jiffies`. Gives those left (at least 1) if the condition holds, or 0. May sleep. */
export const wait_event_timeout = timed(TASK_UNINTERRUPTIBLE);
/** As `wait_event_timeout`, but a long wait does not count as a hang. May sleep. */
export const wait_event_idle_timeout = timed(TASK_IDLE);
/** As `wait_event_timeout`, or gives -ERESTARTSYS at a signal. May sleep. */
export const wait_event_interruptible_timeout = timed(TASK_INTERRUPTIBLE);
/** `wait_event_interruptible_timeout` for a thread that may be frozen. May sleep. */
export const wait_event_freezable_timeout = wait_event_interruptible_timeout;
/** As `wait_event_timeout`, or gives -ERESTARTSYS at a fatal signal. May sleep. */
export const wait_event_killable_timeout = timed(TASK_KILLABLE);
/** Waits at most a `ktime_t`. Gives 0 if the condition holds, or -ETIME. May sleep. */
export const wait_event_hrtimeout = preciselyTimed(TASK_UNINTERRUPTIBLE);
/** As `wait_event_hrtimeout`, or gives -ERESTARTSYS at a signal. May sleep. */
export const wait_event_interruptible_hrtimeout = preciselyTimed(TASK_INTERRUPTIBLE);
