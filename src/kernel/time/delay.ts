// Waiting for time to pass: asleep, or spinning.
import { type Blocking, running } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import { requireInteger } from "../sched/kernel-object.ts";
import { sleepIn } from "../sched/schedule.ts";
import { TASK_IDLE, TASK_INTERRUPTIBLE, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import { countAsBusy } from "../sched/watchdog.ts";
import { jiffies_to_msecs, msecs_to_jiffies, Timeout } from "./jiffies.ts";

type Integer = number | bigint;

/** A wake-up does not end it early; a signal does if `state` allows. */
function* sleepUntil(deadline: number, state: number): Blocking<void> {
  const { task, kernel } = running;
  do yield* sleepIn(state, deadline);
  while (kernel.clock.now < deadline && !task.signalEnds(state));
}

function* sleepMilliseconds(milliseconds: Integer, state: number): Blocking<number> {
  // Part of the current jiffy has gone, so one more makes sure of the whole time.
  const timeout = new Timeout(msecs_to_jiffies(milliseconds) + 1);
  yield* sleepUntil(timeout.deadline, state);
  return jiffies_to_msecs(timeout.left);
}

function sleepMicroseconds(microseconds: Integer, state: number): Blocking<void> {
  const length = Math.max(1, requireInteger(microseconds, "the time") * 1e3);
  return sleepUntil(running.kernel.clock.now + length, state);
}

/** Sleeps for at least this many milliseconds, rounded up to jiffies. May sleep. */
export const msleep = exportSymbol(function* (milliseconds: Integer): Blocking<void> {
  yield* sleepMilliseconds(milliseconds, TASK_UNINTERRUPTIBLE);
});

/** As `msleep`, but a signal or `kthread_stop` ends it. Gives the milliseconds left. May sleep. */
export const msleep_interruptible = exportSymbol((milliseconds: Integer) =>
  sleepMilliseconds(milliseconds, TASK_INTERRUPTIBLE),
);

/** Sleeps for at least this many seconds. May sleep. */
export const ssleep = exportSymbol(function* (seconds: Integer): Blocking<void> {
  yield* sleepMilliseconds(requireInteger(seconds, "the time") * 1e3, TASK_UNINTERRUPTIBLE);
});

/** Sleeps for `min` to `max` microseconds, with no rounding to jiffies. May sleep. */
export const usleep_range = exportSymbol((min: Integer, _max: Integer) =>
  sleepMicroseconds(min, TASK_UNINTERRUPTIBLE),
);

/** As `usleep_range`, but never counts as hung. May sleep. */
export const usleep_idle_range = exportSymbol((min: Integer, _max: Integer) =>
  sleepMicroseconds(min, TASK_IDLE),
);

const FIRST_STEP = 1e3;
const LONGEST_STEP = 1e6;

/** Keeps the CPU, yet stops at each alarm and goes slowly while other CPUs have work to do. */
function* spin(nanoseconds: number): Blocking<void> {
  const { task, kernel } = running;
  const { clock, scheduler } = kernel;
  scheduler.burn(0);
  const deadline = clock.now + Math.max(0, nanoseconds);
  scheduler.burn(Math.min(deadline - clock.now, FIRST_STEP));
  countAsBusy(task, nanoseconds);
  for (let step = FIRST_STEP; clock.now < deadline; ) {
    const alone = scheduler.runnable.length === 1;
    step = alone ? FIRST_STEP : Math.min(LONGEST_STEP, Math.ceil(step * 1.1));
    const next = Math.min(clock.nextDue, alone ? deadline : clock.now + step, deadline);
    const canSwitch = task.nativeDepth === 0;
    scheduler.spend(Math.max(0, (canSwitch ? next : deadline) - clock.now));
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
/** Spins for this many milliseconds. Prefer `msleep` wherever sleeping is allowed. */
export const mdelay = busyWait(1e6);

/** Waits this many microseconds in the way that suits the length. May sleep, above 10. */
export const fsleep = exportSymbol(function* (microseconds: Integer): Blocking<void> {
  const length = requireInteger(microseconds, "the time");
  if (length <= 10) yield* spin(length * 1e3);
  else if (length <= 20_000) yield* sleepMicroseconds(length, TASK_UNINTERRUPTIBLE);
  else yield* sleepMilliseconds(Math.ceil(length / 1e3), TASK_UNINTERRUPTIBLE);
});
