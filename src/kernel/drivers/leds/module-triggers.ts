// Triggers that modules add.
import type { Blocking } from "../../core/context.ts";
import { EEXIST, ENOMEM } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { acquire, marked, release } from "../../data/accesses.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import { isPointer } from "../../data/pointer.ts";
import { hidden, ptr } from "../../data/reference.ts";
import { uint, type ValuePointer } from "../../data/scalar.ts";
import { requireTable } from "../../data/table.ts";
import { staticVariable } from "../../data/variable.ts";
import { integerResult } from "../../fs/results.ts";
import { type Registration, register } from "../../objects/registration.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { peekState, setState } from "../../objects/state.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { nameOf } from "../base/subsystem.ts";
import { brightnessArgument, delayArgument } from "./control.ts";
import type { Led, led_classdev } from "./led.ts";
import { leds, setTrigger, Trigger, triggerOf, triggers } from "./trigger.ts";

interface TriggerState {
  readonly trigger: Trigger;
  readonly registration: Registration;
}

/** A source of brightness, which users can choose in any LED's `trigger` file. */
export const led_trigger = kernelStruct("struct led_trigger", 88, {
  name: ptr<CString>(),
  activate: ptr<led_trigger["activate"]>(),
  deactivate: ptr<led_trigger["deactivate"]>(),
  brightness: uint,
  ...pointerMembers("trigger_type", "groups"),
  $state: hidden<TriggerState>(),
});
export interface led_trigger {
  name: CString;
  /** Runs as an LED is connected, and gives 0 or an errno. May sleep. */
  activate?: ((led: led_classdev) => number) | null;
  deactivate?: ((led: led_classdev) => void) | null;
  $state?: TriggerState | null;
}

function* adopt(led: Led, trigger: Trigger): Blocking<void> {
  const wanted = !led.going && stringOf(led.field("default_trigger") ?? "") === trigger.name;
  if (wanted && !triggerOf(led)) yield* setTrigger(led, trigger);
}

function* addTrigger(given: led_trigger, undo: string): Blocking<number> {
  might_sleep();
  const name = nameOf(given, "LED trigger");
  requireTable(led_trigger, given);
  if (triggers().has(name)) return -EEXIST;
  if (shouldFail("registration")) return -ENOMEM;
  const { activate, deactivate } = given;
  const trigger: Trigger = new Trigger(name, {
    activate: activate
      ? function* ({ cdev }) {
          acquire(trigger);
          return integerResult("activate", yield* call(activate, cdev));
        }
      : undefined,
    deactivate: deactivate ? ({ cdev }) => call(deactivate, cdev) : undefined,
  });
  const revoke = () => triggers().delete(name);
  const registration = register({ what: `LED trigger "${name}"`, undo, uses: [given], revoke });
  setState(given, { trigger, registration });
  release(trigger);
  triggers().set(name, trigger);
  for (const led of leds()) yield* led.lock.holding(adopt(led, trigger));
  return 0;
}

/** Adds a trigger, and connects the LEDs that name it as their default. Gives 0, -EEXIST or -ENOMEM. May sleep. */
export const led_trigger_register = exportSymbol((trigger: led_trigger) =>
  addTrigger(trigger, "led_trigger_unregister"),
);

/** Makes a trigger with no methods, and stores it, or null if that fails, in `result`. May sleep. */
export const led_trigger_register_simple = exportSymbol(function* (
  name: CString,
  result: ValuePointer<led_trigger | null>,
): Blocking<void> {
  resultPointer(result);
  const trigger = staticVariable(led_trigger, { name });
  const error = yield* addTrigger(trigger, "led_trigger_unregister_simple");
  if (error)
    logLine(LOGLEVEL_WARNING, `LED trigger ${stringOf(name)} failed to register (${error})`);
  marked(() => (result.value = error ? null : trigger));
});

function* disconnect(led: Led, trigger: Trigger): Blocking<void> {
  if (trigger.leds.has(led)) yield* setTrigger(led, undefined);
}

/** Removes a trigger, and turns its LEDs off. Null is fine. May sleep. */
export const led_trigger_unregister = exportSymbol(function* (
  given: led_trigger | null,
): Blocking<void> {
  might_sleep();
  const state = peekState(given);
  if (!given || !state) return;
  const { trigger, registration } = state;
  setState(given, null);
  for (const led of trigger.leds) yield* led.lock.holding(disconnect(led, trigger));
  registration.revoke();
});

/** Undoes `led_trigger_register_simple`. Null is fine. May sleep. */
export const led_trigger_unregister_simple = led_trigger_unregister;

/** Sets each LED that is connected to a trigger. Null is fine. Never sleeps. */
export const led_trigger_event = exportSymbol(function* (
  trigger: led_trigger | null,
  brightness: number | boolean,
): Blocking<void> {
  const state = peekState(trigger);
  if (!state) return;
  const level = brightnessArgument(brightness);
  if (isPointer(trigger)) marked(() => Object.assign(trigger, { brightness: level }));
  yield* state.trigger.fire(level);
});

/** Blinks each of a trigger's LEDs once, as a sign of activity. Null is fine. Never sleeps. */
export function led_trigger_blink_oneshot(
  trigger: led_trigger | null,
  delay_on: number,
  delay_off: number,
  invert: number | boolean,
): void {
  for (const led of peekState(trigger)?.trigger.leds ?? []) {
    led.blinkOnce(delayArgument(delay_on), delayArgument(delay_off), Boolean(invert));
  }
}
