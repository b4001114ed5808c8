// Waiting for time to pass: asleep, or spinning.

import { type Blocking, running } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { Integer } from "../data/integer.ts";
import { requireInteger } from "../objects/arguments.ts";
import { A_TIMEOUT, sleepIn } from "../process/schedule.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { block } from "../sched/sleep.ts";
import {
  TASK_IDLE,
  TASK_INTERRUPTIBLE,
  TASK_RUNNING,
  TASK_UNINTERRUPTIBLE,
} from "../sched/task.ts";
import { countAsBusy } from "../sched/watchdog.ts";
import {
  currentJiffies,
  jiffies_to_msecs,
  jiffiesAt,
  msecs_to_jiffies,
  timeOfJiffy,
} from "../time/jiffies.ts";

type SleepInRange = (min: Integer, max: Integer) => void;

/**
 * A wake-up does not end it early; a signal does if `state` allows. Gives the milliseconds left.
 * Every sleeper keeps its generators, so this one goes straight to `block`.
 */
function* sleepUntil(deadline: number, state: number): Blocking<number> {
  const { task, kernel } = running;
  might_sleep();
  while (kernel.clock.now < deadline && !task.signalEnds(state)) {
    task.state = state;
    yield* block(A_TIMEOUT, deadline);
  }
  task.state = TASK_RUNNING;
  const lastJiffy = jiffiesAt(Math.min(deadline, Number.MAX_SAFE_INTEGER)) - 1;
  return jiffies_to_msecs(Math.max(0, lastJiffy - currentJiffies()));
}

function* sleepForNoTime(): Blocking<number> {
  yield* sleepIn(TASK_RUNNING, Infinity);
  return 0;
}

function sleepMilliseconds(milliseconds: Integer, state: number): Blocking<number> {
  const length = Number(msecs_to_jiffies(milliseconds));
  if (length === 0) return sleepForNoTime();
  // Part of the current jiffy has gone, so one more makes sure of the whole time.
  return sleepUntil(timeOfJiffy(currentJiffies() + length + 1), state);
}

function sleepMicroseconds(microseconds: Integer, state: number): Blocking<number> {
  const length = Math.max(1, requireInteger(microseconds, "the time") * 1e3);
  return sleepUntil(running.kernel.clock.now + length, state);
}

/** Sleeps for at least this many milliseconds, rounded up to jiffies. May sleep. */
export const msleep: (milliseconds: Integer) => void = exportSymbol((milliseconds: Integer) =>
  sleepMilliseconds(milliseconds, TASK_UNINTERRUPTIBLE),
);

/** As `msleep`, but a signal or `kthread_stop` ends it. Gives the milliseconds left. May sleep. */
export const msleep_interruptible = exportSymbol((milliseconds: Integer) =>
  sleepMilliseconds(milliseconds, TASK_INTERRUPTIBLE),
);

/** Sleeps for at least this many seconds. May sleep. */
export const ssleep: (seconds: Integer) => void = exportSymbol((seconds: Integer) =>
  sleepMilliseconds(requireInteger(seconds, "the time") * 1e3, TASK_UNINTERRUPTIBLE),
);

/** Sleeps for `min` to `max` microseconds, with no rounding to jiffies. May sleep. */
export const usleep_range: SleepInRange = exportSymbol((min: Integer, _max: Integer) =>
  sleepMicroseconds(min, TASK_UNINTERRUPTIBLE),
);

/** As `usleep_range`, but never counts as hung. May sleep. */
export const usleep_idle_range: SleepInRange = exportSymbol((min: Integer, _max: Integer) =>
  sleepMicroseconds(min, TASK_IDLE),
);

const FIRST_STEP = 1e3;
const LONGEST_STEP = 1e6;

/** Keeps the CPU, yet stops at each alarm and goes slowly while other CPUs have work to do. */
function* spin(nanoseconds: number): Blocking<void> {
  const { task, kernel } = running;
  const { clock, scheduler } = kernel;
  scheduler.slice.burn(0);
  const deadline = clock.now + Math.max(0, nanoseconds);
  scheduler.slice.burn(Math.min(deadline - clock.now, FIRST_STEP));
  countAsBusy(task, nanoseconds);
  for (let step = FIRST_STEP; clock.now < deadline; ) {
    const alone = scheduler.runnable.length === 1;
    step = alone ? FIRST_STEP : Math.min(LONGEST_STEP, Math.ceil(step * 1.1));
    const next = Math.min(clock.nextDue, alone ? deadline : clock.now + step, deadline);
    const canSwitch = task.nativeDepth === 0;
    scheduler.slice.spend(Math.max(0, (canSwitch ? next : deadline) - clock.now));
    if (clock.now < deadline) yield;
  }
}

function busyWait(unit: number) {
  return exportSymbol((count: Integer) => spin(requireInteger(count, "the time") * unit));
}

/** Spins for this many nanoseconds. Never sleeps, so it is allowed in atomic context. */
export const ndelay = busyWait(1);
/** Spins for this many microseconds. Never sleeps, so it is allowed in atomic context. */
export const udelay = busyWait(1e3);
/** Spins for this many milliseconds. Prefer `msleep` wherever sleeping is allowed. Never sleeps. */
export const mdelay = busyWait(1e6);

/** Waits this many microseconds in the way that suits the length. May sleep, above 10. */
export const fsleep = exportSymbol(function* (microseconds: Integer): Blocking<void> {
  const length = requireInteger(microseconds, "the time");
  if (length <= 10) yield* spin(length * 1e3);
  else if (length <= 20_000) yield* sleepMicroseconds(length, TASK_UNINTERRUPTIBLE);
  else yield* sleepMilliseconds(Math.ceil(length / 1e3), TASK_UNINTERRUPTIBLE);
});
