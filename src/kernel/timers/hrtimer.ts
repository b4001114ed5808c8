// Timers with the resolution of a nanosecond. Their functions run in hard interrupt context.

import { type Blocking, running } from "../core/context.ts";
import { report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, marked } from "../data/accesses.ts";
import { describeValue, requireStruct } from "../data/cast.ts";
import type { Integer } from "../data/integer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { BAD_HANDLER_RESULT, INTERRUPT_STORM, STORM } from "../irq/entry/findings.ts";
import { runHardirq } from "../irq/entry/hardirq.ts";
import { runSoftirq } from "../irq/entry/softirq.ts";
import { requireInteger } from "../objects/arguments.ts";
import { stateIfInitialized, stateOf } from "../objects/state.ts";
import { warn } from "../printk/bug.ts";
import {
  BOOT_TIME,
  CLOCK_REALTIME,
  KTIME_MAX,
  ktime_get,
  type ktime_t,
  toBigInt,
} from "../time/ktime.ts";
import { TimedCallback } from "./timed-callback.ts";

/** The time given is one on the timer's clock. */
export const HRTIMER_MODE_ABS: number = 0;
/** The time given is a delay from now. */
export const HRTIMER_MODE_REL: number = 1;
/** The timer stays on the CPU that started it, as every timer here does. */
export const HRTIMER_MODE_PINNED: number = 2;
/** The function runs in softirq context. */
export const HRTIMER_MODE_SOFT: number = 4;
/** The function runs in hard interrupt context, which is the default. */
export const HRTIMER_MODE_HARD: number = 8;
/** `HRTIMER_MODE_ABS` and `HRTIMER_MODE_PINNED`. */
export const HRTIMER_MODE_ABS_PINNED: number = HRTIMER_MODE_ABS | HRTIMER_MODE_PINNED;
/** `HRTIMER_MODE_REL` and `HRTIMER_MODE_PINNED`. */
export const HRTIMER_MODE_REL_PINNED: number = HRTIMER_MODE_REL | HRTIMER_MODE_PINNED;
/** `HRTIMER_MODE_ABS` and `HRTIMER_MODE_SOFT`. */
export const HRTIMER_MODE_ABS_SOFT: number = HRTIMER_MODE_ABS | HRTIMER_MODE_SOFT;
/** `HRTIMER_MODE_REL` and `HRTIMER_MODE_SOFT`. */
export const HRTIMER_MODE_REL_SOFT: number = HRTIMER_MODE_REL | HRTIMER_MODE_SOFT;
/** `HRTIMER_MODE_ABS` and `HRTIMER_MODE_HARD`. */
export const HRTIMER_MODE_ABS_HARD: number = HRTIMER_MODE_ABS | HRTIMER_MODE_HARD;
/** `HRTIMER_MODE_REL` and `HRTIMER_MODE_HARD`. */
export const HRTIMER_MODE_REL_HARD: number = HRTIMER_MODE_REL | HRTIMER_MODE_HARD;

/** From an hrtimer's function: do not fire again. */
export const HRTIMER_NORESTART: number = 0;
/** From an hrtimer's function: fire again. Call `hrtimer_forward_now` first, to say when. */
export const HRTIMER_RESTART: number = 1;
/** `HRTIMER_NORESTART` or `HRTIMER_RESTART`. */
export type hrtimer_restart = number;

export type HrtimerFunction = (timer: hrtimer) => hrtimer_restart;

export interface hrtimer extends Pointer {
  readonly [index: number]: hrtimer;
  function: HrtimerFunction | null;
  $state: Hrtimer | null;
}

/** A function to be called at an exact time, in hard interrupt context. */
export const hrtimer = kernelStruct("hrtimer", 64, {
  $state: hidden<Hrtimer>(),
  function: ptr<HrtimerFunction | null>(),
});

/** Linux's `ktime_add_safe`: a sum that overflows, or has a negative term, is a time that never comes. */
function addOrNever(a: ktime_t, b: ktime_t): ktime_t {
  return a < 0n || b < 0n || a + b > KTIME_MAX ? KTIME_MAX : a + b;
}

class Hrtimer extends TimedCallback<hrtimer> {
  readonly noun = "hrtimer";
  readonly undo = "hrtimer_cancel";
  /** What its clock read at boot. */
  epoch = 0n;
  soft = false;
  /** The latest time at which it is to fire, on its own clock. */
  expires = 0n;
  /** How much sooner it may fire, as it always does here. */
  slack = 0n;
  private restartsInPlace = 0;

  get now(): ktime_t {
    return this.epoch + ktime_get();
  }

  startAtExpiry(): void {
    const { expires, slack, epoch } = this;
    this.start(expires >= KTIME_MAX ? Infinity : Number(expires - slack - epoch));
  }

  protected raise(body: Blocking<void>, cpu: number): void {
    if (this.soft) runSoftirq("hrtimer", body, cpu, "HRTIMER");
    else runHardirq("hrtimer", body, cpu);
  }

  protected *expire(): Blocking<void> {
    const { handle, expires } = this;
    const result = yield* this.call(
      marked(() => handle.function),
      handle,
    );
    const returns = ["returns here", running.task.returnedAt] as const;
    if (result !== HRTIMER_RESTART && result !== HRTIMER_NORESTART) {
      report(BAD_HANDLER_RESULT, {
        message: `the function of ${this.what} returned ${describeValue(result)}`,
        sites: [returns],
        help: "Return HRTIMER_NORESTART or HRTIMER_RESTART.",
      });
    }
    if (result !== HRTIMER_RESTART || this.pending) return;
    this.restartsInPlace = this.expires > expires ? 0 : this.restartsInPlace + 1;
    if (this.restartsInPlace < STORM) {
      // A function that has freed its timer must not ask for a restart: this read says so.
      running.site = running.task.returnedAt;
      if (handle.$state) this.startAtExpiry();
      return;
    }
    this.restartsInPlace = 0;
    report(INTERRUPT_STORM, {
      message: `${this.what} keeps restarting at a time that has passed`,
      sites: [returns, ["set up here", this.setUpAt]],
      help: "Call hrtimer_forward_now() before returning HRTIMER_RESTART.",
      headline: `watchdog: Watchdog detected hard LOCKUP on cpu ${running.task.cpu}`,
    });
  }
}

/** Sets up an hrtimer on a clock such as `CLOCK_MONOTONIC`. Set its `function` next. */
export function hrtimer_init(timer: hrtimer, clock: number, mode: number): void {
  const handle = requireStruct(hrtimer, timer);
  const state = handle.$state?.reuseFor(handle) ? handle.$state : new Hrtimer(handle);
  const onWallClock = requireInteger(clock, "the clock") === CLOCK_REALTIME;
  state.epoch = onWallClock && !(mode & HRTIMER_MODE_REL) ? BOOT_TIME : 0n;
  state.soft = (mode & HRTIMER_MODE_SOFT) !== 0;
  state.expires = 0n;
  state.slack = 0n;
  handle.$state = state;
  handle.function = null;
}

/** `hrtimer_init` and the setting of `function` in one call, as Linux 6.13 and later have it. */
export function hrtimer_setup(
  timer: hrtimer,
  callback: HrtimerFunction,
  clock: number,
  mode: number,
): void {
  hrtimer_init(timer, clock, mode);
  timer.function = callback;
}

function hrtimerOf(timer: hrtimer): Hrtimer {
  return stateOf(hrtimer, timer, "hrtimer_init");
}

/**
 * Starts an hrtimer, or moves it. `time` is a delay if `mode` has `HRTIMER_MODE_REL`. With a
 * negative time it never fires.
 */
export function hrtimer_start(timer: hrtimer, time: Integer, mode: number): void {
  hrtimer_start_range_ns(timer, time, 0n, mode);
}

/** As `hrtimer_start`, for a timer that may be up to `slack` nanoseconds late. */
export function hrtimer_start_range_ns(
  timer: hrtimer,
  time: Integer,
  slack: Integer,
  mode: number,
): void {
  const state = hrtimerOf(timer);
  const earliest = addOrNever(toBigInt(time), mode & HRTIMER_MODE_REL ? state.now : 0n);
  state.expires = addOrNever(earliest, toBigInt(slack));
  state.slack = state.expires - earliest;
  state.startAtExpiry();
}

/** Starts an hrtimer at the time that `hrtimer_set_expires` or `hrtimer_forward` gave it. */
export function hrtimer_start_expires(timer: hrtimer, mode: number): void {
  const { expires, slack } = hrtimerOf(timer);
  hrtimer_start_range_ns(timer, expires - slack, slack, mode);
}

/** Starts an hrtimer again at the time that it has. */
export function hrtimer_restart(timer: hrtimer): void {
  hrtimerOf(timer).startAtExpiry();
}

/**
 * Stops an hrtimer and spins until its function has returned. Gives 1 if it was pending. Never
 * sleeps.
 */
export const hrtimer_cancel = exportSymbol(function* (timer: hrtimer): Blocking<number> {
  const state = stateIfInitialized(hrtimer, timer, "hrtimer_init");
  return state ? Number(yield* state.stop()) : 0;
});

/** As `hrtimer_cancel`, but gives -1 instead of waiting for its function. */
export function hrtimer_try_to_cancel(timer: hrtimer): number {
  return stateIfInitialized(hrtimer, timer, "hrtimer_init")?.tryToStop() ?? 0;
}

/** Whether it is started and has not fired. */
export function hrtimer_is_queued(timer: hrtimer): boolean {
  return hrtimerOf(timer).pending;
}

/** Whether its function is running. */
export function hrtimer_callback_running(timer: hrtimer): boolean {
  const state = hrtimerOf(timer);
  acquire(state);
  return state.runner !== undefined;
}

/** Whether it is pending or running. */
export function hrtimer_active(timer: hrtimer): boolean {
  return hrtimer_callback_running(timer) || hrtimer_is_queued(timer);
}

/** Moves the expiry on by whole intervals until it is after `now`, and gives how many it took. */
export function hrtimer_forward(timer: hrtimer, now: Integer, interval: Integer): bigint {
  const state = hrtimerOf(timer);
  const late = toBigInt(now) - state.expires;
  if (late < 0n) return 0n;
  if (state.pending) {
    warn(`${state.what} was moved forward while it was pending`);
    return 0n;
  }
  const step = toBigInt(interval) > 0n ? toBigInt(interval) : 1n;
  const overruns = late / step + 1n;
  state.expires = addOrNever(state.expires + (overruns - 1n) * step, step);
  return overruns;
}

/** `hrtimer_forward` from the present: how a periodic timer keeps its rhythm. */
export function hrtimer_forward_now(timer: hrtimer, interval: Integer): bigint {
  return hrtimer_forward(timer, hrtimerOf(timer).now, interval);
}

/** When it fires, or last fired, on its clock. */
export function hrtimer_get_expires(timer: hrtimer): ktime_t {
  return hrtimerOf(timer).expires;
}

/** Sets the time of an hrtimer that is not pending. */
export function hrtimer_set_expires(timer: hrtimer, time: Integer): void {
  const state = hrtimerOf(timer);
  state.expires = toBigInt(time);
  state.slack = 0n;
}

/** Adds nanoseconds to the time of an hrtimer that is not pending. */
export function hrtimer_add_expires_ns(timer: hrtimer, time: Integer): void {
  hrtimerOf(timer).expires += toBigInt(time);
}

/** Adds to the time of an hrtimer that is not pending. */
export function hrtimer_add_expires(timer: hrtimer, time: Integer): void {
  const state = hrtimerOf(timer);
  state.expires = addOrNever(state.expires, toBigInt(time));
}

/** The time until it fires, which is negative once that has passed. */
export function hrtimer_get_remaining(timer: hrtimer): ktime_t {
  const state = hrtimerOf(timer);
  return state.expires - state.now;
}

/** What the timer's clock reads. */
export function hrtimer_cb_get_time(timer: hrtimer): ktime_t {
  return hrtimerOf(timer).now;
}
