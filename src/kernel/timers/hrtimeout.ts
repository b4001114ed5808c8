// `schedule_timeout`, to the nanosecond.

import { type Blocking, running } from "../core/context.ts";
import { EINTR } from "../core/errno.ts";
import { exportSymbol } from "../core/symbol.ts";
import { isPointer } from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { requireInteger } from "../objects/arguments.ts";
import { sleepIn } from "../process/schedule.ts";
import { TASK_RUNNING } from "../sched/task.ts";
import { HRTIMER_MODE_REL } from "./hrtimer.ts";

/** A `ktime_t` or a pointer to one. Null means no limit. */
type Expiry = ValuePointer<bigint> | bigint | number | null;

function* sleepUntil(expires: Expiry, mode: number): Blocking<number> {
  const { task, kernel } = running;
  const given = isPointer(expires) ? expires.value : expires;
  const time = given === null ? Infinity : requireInteger(given, "the time");
  if (time === 0) {
    task.state = TASK_RUNNING;
    return 0;
  }
  const start = mode & HRTIMER_MODE_REL ? kernel.clock.now : 0;
  // As with any hrtimer, a negative time never comes.
  const deadline = time < 0 ? Infinity : start + time;
  yield* sleepIn(kernel.clock.now < deadline ? task.state : TASK_RUNNING, deadline);
  return kernel.clock.now < deadline ? -EINTR : 0;
}

/**
 * Sleeps in the state that was set until a time on the monotonic clock, or for that long with
 * HRTIMER_MODE_REL. Gives 0, or -EINTR if it was woken before then. May sleep.
 */
export const schedule_hrtimeout = exportSymbol(sleepUntil);

/** As `schedule_hrtimeout`, with leave to wake up to `slack` nanoseconds late. May sleep. */
export const schedule_hrtimeout_range = exportSymbol(
  (expires: Expiry, _slack: number | bigint, mode: number) => sleepUntil(expires, mode),
);
