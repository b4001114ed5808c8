// GPIOs by descriptor. Values are logical: on an active-low line, 1 is the low level.

import { running } from "../../core/context.ts";
import { EINVAL, ENOTSUPP } from "../../core/errno.ts";
import { LOGLEVEL_WARNING, logLine } from "../../core/log.ts";
import { IS_ERR, IS_ERR_OR_NULL, PTR_ERR } from "../../data/error-pointer.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import { requireInstance, requireInteger } from "../../objects/arguments.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { Pin, pinNumbered } from "./pin.ts";

/** One GPIO line. A field that points to one is `ptr(gpio_desc)`. */
export const gpio_desc = kernelStruct<Pin>("gpio_desc", 40, {}, { values: "objects" });
export type gpio_desc = Pin;

/** From `gpiod_get_direction`: an output. */
export const GPIO_LINE_DIRECTION_OUT: number = 0;
/** From `gpiod_get_direction`: an input. */
export const GPIO_LINE_DIRECTION_IN: number = 1;

/** Null stands for an optional GPIO that is not there, and makes a call do nothing and give 0. */
type Descriptor = gpio_desc | null;
type Level = number | bigint | boolean;

function withPin(desc: Descriptor, operation: (pin: Pin) => number): number {
  if (desc === null || desc === undefined) return 0;
  if (!IS_ERR(desc)) return operation(requireInstance(Pin, desc, "gpio_desc"));
  logLine(LOGLEVEL_WARNING, `${running.site?.callee ?? "gpiolib"}: invalid GPIO (errorpointer)`);
  return PTR_ERR(desc);
}

function changePin(desc: Descriptor, change: (pin: Pin) => void): number {
  return withPin(desc, (pin) => {
    change(pin);
    return 0;
  });
}

function levelFor(pin: Pin, value: Level): boolean {
  return Boolean(value) !== pin.activeLow;
}

/** The descriptor of a numbered GPIO, or null if the board has none. */
export function gpio_to_desc(gpio: number): gpio_desc | null {
  return pinNumbered(requireInteger(gpio, "the GPIO")) ?? null;
}

/** A descriptor's GPIO number. */
export function desc_to_gpio(desc: gpio_desc): number {
  return requireInstance(Pin, desc, "gpio_desc").number;
}

/** Makes the line an input. Gives 0. */
export function gpiod_direction_input(desc: Descriptor): number {
  return changePin(desc, (pin) => (pin.output = false));
}

/** Makes the line an output at this physical level. Gives 0. */
export function gpiod_direction_output_raw(desc: Descriptor, level: Level): number {
  return changePin(desc, (pin) => pin.becomeOutput(level));
}

/** Makes the line an output with this value. Gives 0. */
export function gpiod_direction_output(desc: Descriptor, value: Level): number {
  return changePin(desc, (pin) => pin.becomeOutput(levelFor(pin, value)));
}

/** `GPIO_LINE_DIRECTION_IN` or `GPIO_LINE_DIRECTION_OUT`, or -EINVAL for no line. */
export function gpiod_get_direction(desc: Descriptor): number {
  if (IS_ERR_OR_NULL(desc)) return -EINVAL;
  return withPin(desc, (pin) => (pin.output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN));
}

/** The line's physical level, 0 or 1. Never sleeps. */
export function gpiod_get_raw_value(desc: Descriptor): number {
  return withPin(desc, (pin) => pin.level);
}

/** The line's value, 0 or 1. Never sleeps. */
export function gpiod_get_value(desc: Descriptor): number {
  return withPin(desc, (pin) => pin.level ^ Number(pin.activeLow));
}

/** Sets an output's physical level. Never sleeps. */
export function gpiod_set_raw_value(desc: Descriptor, level: Level): void {
  changePin(desc, (pin) => pin.drive(level));
}

/** Sets an output's value. On an input it does nothing. Never sleeps. */
export function gpiod_set_value(desc: Descriptor, value: Level): void {
  changePin(desc, (pin) => pin.drive(levelFor(pin, value)));
}

export function canSleep<Args extends unknown[], Result>(operation: (...args: Args) => Result) {
  return (...args: Args): Result => {
    might_sleep();
    return operation(...args);
  };
}

/** `gpiod_get_value`, for a line that might be on a slow bus. May sleep. */
export const gpiod_get_value_cansleep = canSleep(gpiod_get_value);
/** `gpiod_set_value`, for a line that might be on a slow bus. May sleep. */
export const gpiod_set_value_cansleep = canSleep(gpiod_set_value);
/** `gpiod_get_raw_value`, for a line that might be on a slow bus. May sleep. */
export const gpiod_get_raw_value_cansleep = canSleep(gpiod_get_raw_value);
/** `gpiod_set_raw_value`, for a line that might be on a slow bus. May sleep. */
export const gpiod_set_raw_value_cansleep = canSleep(gpiod_set_raw_value);

/** 1 if reaching the line needs sleep. None of the board's does. */
export function gpiod_cansleep(desc: Descriptor): number {
  return withPin(desc, () => 0);
}

/** 1 if the line's value is the opposite of its level. */
export function gpiod_is_active_low(desc: Descriptor): number {
  return withPin(desc, (pin) => Number(pin.activeLow));
}

/** Swaps what the line's values mean. */
export function gpiod_toggle_active_low(desc: Descriptor): void {
  changePin(desc, (pin) => (pin.activeLow = !pin.activeLow));
}

/** Asks the hardware to debounce a line. The board cannot, so this gives -ENOTSUPP: use a timer. */
export function gpiod_set_debounce(desc: Descriptor, _microseconds: number): number {
  return withPin(desc, () => -ENOTSUPP);
}

/** The interrupt line of a GPIO, which is 80 more than its number, or -EINVAL. */
export function gpiod_to_irq(desc: Descriptor): number {
  return IS_ERR_OR_NULL(desc) ? -EINVAL : withPin(desc, (pin) => pin.irq);
}

/** Gives back a line from `gpiod_get`. It becomes an input. May sleep. */
export function gpiod_put(desc: Descriptor): void {
  changePin(desc, (pin) => pin.free());
}
