// What any code may do to an LED that is registered.

import type { Blocking } from "../../core/context.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { acquire } from "../../data/accesses.ts";
import { uintArgument } from "../../data/integer.ts";
import { ulong } from "../../data/scalar.ts";
import { tableOf } from "../../data/table.ts";
import { staticVariable } from "../../data/variable.ts";
import { requireInteger } from "../../objects/arguments.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { requireState } from "../../objects/state.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { type Delay, type Led, led_classdev } from "./led.ts";

/** Checks an LED that a module has passed, which may be an object literal. */
export function requireLed(cdev: led_classdev): led_classdev {
  return tableOf(led_classdev, cdev);
}

export function ledOf(cdev: led_classdev): Led {
  const led = requireState(
    requireLed(cdev),
    "the LED has not been through led_classdev_register()",
  );
  acquire(led);
  return led;
}

export function brightnessArgument(brightness: number | boolean): number {
  return typeof brightness === "boolean"
    ? Number(brightness)
    : requireInteger(uintArgument(brightness), "the brightness") >>> 0;
}

/** C passes the address of each delay. A plain number will do if the result is of no interest. */
export function delayArgument(delay: Delay | number): Delay {
  return typeof delay === "number" || typeof delay === "bigint"
    ? staticVariable(ulong, delay)
    : (resultPointer(delay) as Delay);
}

/**
 * Sets an LED, up to its `max_brightness`. While it blinks this sets how brightly, and 0 stops the
 * blinking. Never sleeps: a driver that does is called later, by a worker.
 */
export const led_set_brightness = exportSymbol((cdev: led_classdev, brightness: number | boolean) =>
  ledOf(cdev).set(brightnessArgument(brightness)),
);

/** Calls `brightness_set_blocking` at once. Gives its result, -ENOTSUPP, or -EBUSY while it blinks. May sleep. */
export const led_set_brightness_sync = exportSymbol((cdev: led_classdev, brightness: number) => {
  might_sleep();
  return ledOf(cdev).setAndWait(brightnessArgument(brightness));
});

/** Brings `brightness` up to date through `brightness_get`. Gives 0 or its errno. May sleep. */
export const led_update_brightness = exportSymbol((cdev: led_classdev) => ledOf(cdev).refresh());

/** Blinks an LED, for so many milliseconds on and off. Two zeros mean 500 each. May sleep if `blink_set` does. */
export const led_blink_set = exportSymbol(
  (cdev: led_classdev, delay_on: Delay | number, delay_off: Delay | number) =>
    ledOf(cdev).blink(delayArgument(delay_on), delayArgument(delay_off)),
);

/** Blinks an LED once, unless it is in the middle of that. `invert` blinks it dark. Never sleeps. */
export function led_blink_set_oneshot(
  cdev: led_classdev,
  delay_on: Delay | number,
  delay_off: Delay | number,
  invert: number | boolean,
): void {
  ledOf(cdev).blinkOnce(delayArgument(delay_on), delayArgument(delay_off), Boolean(invert));
}

/** Stops a blink that a timer makes, and leaves the LED as it is. Never sleeps, but spins. */
export const led_stop_software_blink = exportSymbol(
  (cdev: led_classdev): Blocking<void> => ledOf(cdev).stopPattern(),
);
