// An event's way from the driver: it is dropped unless it is news, joins the frame, and goes to
// the device's consumers when the frame ends.

import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import { addLongs, uintArgument } from "../../data/integer.ts";
import { spin_lock_irqsave, spin_unlock_irqrestore } from "../../locking/spinlock.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { currentJiffies, msecs_to_jiffies } from "../../time/jiffies.ts";
import { ktime_get, type ktime_t, toBigInt } from "../../time/ktime.ts";
import { mod_timer, timer_delete } from "../../timers/timer.ts";
import { axisOf, FAMILIES, hasBit, isContactAxis, putBit } from "./capabilities.ts";
import * as codes from "./codes/events.ts";
import { REP_MAX } from "./codes/limits.ts";
import {
  type InputHandle,
  type InputState,
  type InputValue,
  type input_dev,
  inputState,
} from "./types.ts";

const { EV_SYN, EV_KEY, EV_REL, EV_ABS, EV_MSC, EV_SW, EV_LED, EV_SND, EV_REP, EV_FF, EV_PWR } =
  codes;
const { SYN_REPORT, SYN_CONFIG, REP_DELAY, REP_PERIOD } = codes;

const REPEAT = 2;
/** The types that the driver hears of too, since they are for the hardware. */
const OUTPUTS = [EV_MSC, EV_LED, EV_SND, EV_REP, EV_FF, EV_PWR];

/** The nearer a reading is to the last, the less it counts. */
function defuzz(value: number, last: number, fuzz: number): number {
  const distance = Math.abs(value - last);
  if (distance < Math.trunc(fuzz / 2)) return last;
  if (distance < fuzz) return Math.trunc((3 * last + value) / 4);
  return distance < 2 * fuzz ? Math.trunc((last + value) / 2) : value;
}

function moveAxis(dev: input_dev, code: number, reading: number): number | undefined {
  // Each finger has values of its own, so there is no last one to compare with.
  if (isContactAxis(code)) return code === codes.ABS_MT_SLOT ? undefined : reading;
  const axis = axisOf(dev, code);
  const value = defuzz(reading, axis.value, axis.fuzz);
  if (value === axis.value) return undefined;
  axis.value = value;
  return value;
}

/** Records an event in the device's state. Gives the value to pass on, or nothing to drop it. */
function admit(dev: input_dev, { type, code, value }: InputValue): number | undefined {
  const when = (news: boolean) => (news ? value : undefined);
  if (type === EV_SYN) return when(code <= codes.SYN_MT_REPORT);
  if (type === EV_FF) return when(value >= 0);
  const family = FAMILIES.get(type);
  if (family && !hasBit(dev[`${family.name}bit`], code)) return undefined;
  switch (type) {
    case EV_KEY:
      return when(value === REPEAT || putBit(dev.key, code, value !== 0));
    case EV_SW:
      return when(putBit(dev.sw, code, value !== 0));
    case EV_LED:
      return when(putBit(dev.led, code, value !== 0));
    case EV_SND:
      putBit(dev.snd, code, value !== 0);
      return value;
    case EV_REL:
      return when(value !== 0);
    case EV_ABS:
      return moveAxis(dev, code, value);
    case EV_REP:
      if (code > REP_MAX || value < 0 || dev.rep[code] === value) return undefined;
      dev.rep[code] = value;
      return value;
    default:
      return when(type === EV_MSC || type === EV_PWR);
  }
}

function repeatAfter({ dev }: InputState, setting: number): void {
  const [wait = 0, period] = marked(() => [dev.rep[setting], dev.rep[REP_PERIOD]]);
  if (wait && period) mod_timer(dev.timer, addLongs(currentJiffies(), msecs_to_jiffies(wait)));
}

function endFrame(state: InputState): void {
  const { dev, frame, grab, handles, timestamp = ktime_get() } = state;
  state.frame = [];
  state.timestamp = undefined;
  if (frame.length < 2) return;
  for (const handle of grab ? [grab] : handles) handle.receive?.(frame, timestamp);
  if (!state.repeats || !state.registration || !hasBit(dev.evbit, EV_REP)) return;
  for (const { type, code, value } of frame) {
    if (type !== EV_KEY || value === REPEAT) continue;
    state.repeatingKey = code;
    if (value) repeatAfter(state, REP_DELAY);
    else timer_delete(dev.timer);
  }
}

function* handle(state: InputState, event: InputValue): Blocking<void> {
  const { dev } = state;
  const { type, code } = event;
  const value = marked(() => admit(dev, event));
  if (value === undefined) return;
  if (OUTPUTS.includes(type) || (type === EV_SYN && code === SYN_CONFIG)) {
    const driver = marked(() => dev.event);
    if (driver) yield* call(driver, dev, type, code, value);
  }
  state.frame.push({ type, code, value });
  if (type === EV_SYN && code === SYN_REPORT) return endFrame(state);
  if (state.frame.length < state.longestFrame) return;
  state.frame.push({ type: EV_SYN, code: SYN_REPORT, value: 1 });
  endFrame(state);
}

/** Runs `work` under the device's `event_lock`. An oops in it lets go of the lock by itself. */
export function* withEventLock({ dev }: InputState, work: Blocking<void>): Blocking<void> {
  const flags = yield* call(spin_lock_irqsave, dev.event_lock);
  yield* work;
  yield* call(spin_unlock_irqrestore, dev.event_lock, flags);
}

/** An event from the driver, or from the consumer `sender`, which another's grab shuts out. */
export function* submit(
  state: InputState,
  event: InputValue,
  sender?: InputHandle,
): Blocking<void> {
  if (event.type !== EV_SYN && !hasBit(state.dev.evbit, event.type)) return;
  if (sender && state.grab && state.grab !== sender) return;
  yield* withEventLock(state, handle(state, event));
}

/** Gives keys a value in a frame of the input core's own. The caller holds `event_lock`. */
export function* sendKeys(
  state: InputState,
  keys: readonly number[],
  value: number,
): Blocking<void> {
  for (const code of keys) yield* handle(state, { type: EV_KEY, code, value });
  if (keys.length > 0) yield* handle(state, { type: EV_SYN, code: SYN_REPORT, value: 1 });
}

/** The work of the device's timer, under `event_lock`. */
export function* repeatKey(state: InputState): Blocking<void> {
  if (!hasBit(state.dev.key, state.repeatingKey)) return;
  yield* sendKeys(state, [state.repeatingKey], REPEAT);
  repeatAfter(state, REP_PERIOD);
}

type Value = number | bigint | boolean;

function report(dev: input_dev, type: number, code: number, value: Value): Blocking<void> {
  return submit(inputState(dev), {
    type: requireInteger(uintArgument(type), "the event's type") >>> 0,
    code: requireInteger(uintArgument(code), "the event's code") >>> 0,
    value:
      typeof value === "boolean"
        ? Number(value)
        : requireInteger(uintArgument(value), "the value") | 0,
  });
}

/**
 * Reports an event, which readers get after `input_sync`. It is dropped if the device lacks the
 * type or the code, or if it changes nothing. Never sleeps.
 */
export const input_event = exportSymbol(report);

/** Reports that a key is down, or for 0 or false that it is up. Never sleeps. */
export const input_report_key = exportSymbol((dev: input_dev, code: number, down: Value) =>
  report(dev, EV_KEY, code, Boolean(down)),
);

/** Reports a movement along a relative axis. Never sleeps. */
export const input_report_rel = exportSymbol((dev: input_dev, code: number, distance: Value) =>
  report(dev, EV_REL, code, distance),
);

/** Reports the position of an absolute axis. It is not clamped to the range. Never sleeps. */
export const input_report_abs = exportSymbol((dev: input_dev, code: number, position: Value) =>
  report(dev, EV_ABS, code, position),
);

/** Reports that a switch is on or off. Never sleeps. */
export const input_report_switch = exportSymbol((dev: input_dev, code: number, on: Value) =>
  report(dev, EV_SW, code, Boolean(on)),
);

/** Ends a frame, and hands its events to the readers. Never sleeps. */
export const input_sync = exportSymbol((dev: input_dev) => report(dev, EV_SYN, SYN_REPORT, 0));

/** Ends one contact within a multi-touch frame. Never sleeps. */
export const input_mt_sync = exportSymbol((dev: input_dev) =>
  report(dev, EV_SYN, codes.SYN_MT_REPORT, 0),
);

/** Says when the current frame happened, by `ktime_get`. Otherwise that is when it ends. */
export function input_set_timestamp(dev: input_dev, time: ktime_t | number): void {
  inputState(dev).timestamp = toBigInt(time);
}

/** Sets the delay and the period, in milliseconds, with which a device with `EV_REP` repeats. */
export function input_enable_softrepeat(dev: input_dev, delay: number, period: number): void {
  inputState(dev).repeats = true;
  dev.rep = [delay, period] as never;
}
