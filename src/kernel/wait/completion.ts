// "It has happened", counted: one task waits and another, or an interrupt, says so.
import type { Blocking } from "../core/context.ts";
import { ETIME } from "../core/errno.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import type { Block } from "../data/block.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { hidden } from "../data/reference.ts";
import { staticVariable, variable } from "../data/variable.ts";
import type { Movable } from "../objects/movable.ts";
import { describeObject, stateOf } from "../objects/state.ts";
import { refusesTimeout } from "../process/schedule.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { TASK_INTERRUPTIBLE, TASK_KILLABLE, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import { MAX_SCHEDULE_TIMEOUT, Timeout } from "../time/jiffies.ts";
import { EmbeddedQueue } from "./embedded-queue.ts";
import { timedResult } from "./wait.ts";

export class Completion implements Movable {
  /** How many waits may pass. Infinity after `complete_all`. */
  done = 0;
  readonly waiters: EmbeddedQueue;

  constructor({ $block }: Pointer) {
    this.waiters = new EmbeddedQueue("completion", $block);
  }

  moveTo(home: Block): void {
    this.waiters.moveTo(home);
  }

  take(): boolean {
    if (this.done === 0) return false;
    this.done--;
    acquire(this);
    return true;
  }
}

/** An event that tasks can wait for. Each `complete` lets one wait pass, now or later. */
export const completion = kernelStruct("completion", 32, { $state: hidden<Completion>() });
export type completion = Ptr<typeof completion>;

function completionOf(event: completion): Completion {
  return stateOf(completion, event, "init_completion");
}

function setUp(event: completion): completion {
  event.$state = new Completion(event);
  return event;
}

/** Declares a completion that is ready for use. */
export function DECLARE_COMPLETION(_name?: string): completion {
  return setUp(staticVariable(completion));
}

/** Declares a completion that ends with the function. Nobody may complete it after that. */
export function DECLARE_COMPLETION_ONSTACK(_name?: string): completion {
  return setUp(variable(completion, {}));
}

/** Sets up a completion that is a field or a `variable`. To use it again, see `reinit_completion`. */
export function init_completion(event: completion): void {
  const pointer = requireStruct(completion, event);
  if (!pointer.$state?.waiters.refusesInit(pointer)) setUp(pointer);
}

/** Makes a completion not done again, as after `complete_all`. */
export function reinit_completion(event: completion): void {
  completionOf(event).done = 0;
}

function signal(event: completion, count: number): void {
  const state = completionOf(event);
  release(state);
  state.done += count;
  state.waiters.wake(count);
}

/** Lets one waiter pass: the oldest, or the next to come. Never sleeps. */
export function complete(event: completion): void {
  signal(event, 1);
}

/** Lets every waiter pass, until `reinit_completion`. Never sleeps. */
export function complete_all(event: completion): void {
  signal(event, Infinity);
}

/** Whether a wait would pass at once. */
export function completion_done(event: completion): boolean {
  const state = completionOf(event);
  if (state.done > 0) acquire(state);
  return state.done > 0;
}

/** Passes if it can do so without waiting, and says whether it did. Never sleeps. */
export function try_wait_for_completion(event: completion): boolean {
  return completionOf(event).take();
}

function* wait(event: completion, state: number, jiffies: number | bigint): Blocking<number> {
  might_sleep();
  const target = completionOf(event);
  const timeout = new Timeout(jiffies);
  const result = yield* target.waiters.waitUntil(
    () => target.take(),
    { what: describeObject("completion", event) },
    { state, exclusive: true, deadline: timeout.deadline },
  );
  if (result === -ETIME) refusesTimeout(jiffies);
  return timedResult(result, timeout);
}

function untimed(state: number) {
  return exportSymbol(function* (event: completion): Blocking<number> {
    return Math.min(0, Number(yield* wait(event, state, MAX_SCHEDULE_TIMEOUT)));
  });
}

function timed(state: number) {
  return exportSymbol((event: completion, jiffies: number | bigint) => wait(event, state, jiffies));
}

/** Sleeps until the completion is done, whatever signals come. May sleep. */
export const wait_for_completion: (event: completion) => void = untimed(TASK_UNINTERRUPTIBLE);
/** Sleeps until it is done, and gives 0, or -ERESTARTSYS at a signal. May sleep. */
export const wait_for_completion_interruptible = untimed(TASK_INTERRUPTIBLE);
/** Sleeps until it is done, and gives 0, or -ERESTARTSYS at a fatal signal. May sleep. */
export const wait_for_completion_killable = untimed(TASK_KILLABLE);
/** Waits at most `jiffies`. Gives those left (at least 1) if it is done, or 0. May sleep. */
export const wait_for_completion_timeout = timed(TASK_UNINTERRUPTIBLE);
/** As `wait_for_completion_timeout`, or gives -ERESTARTSYS at a signal. May sleep. */
export const wait_for_completion_interruptible_timeout = timed(TASK_INTERRUPTIBLE);
/** As `wait_for_completion_timeout`, or gives -ERESTARTSYS at a fatal signal. May sleep. */
export const wait_for_completion_killable_timeout = timed(TASK_KILLABLE);
/** `wait_for_completion`, accounted as a wait for I/O. May sleep. */
export const wait_for_completion_io = wait_for_completion;
/** `wait_for_completion_timeout`, accounted as a wait for I/O. May sleep. */
export const wait_for_completion_io_timeout = wait_for_completion_timeout;
