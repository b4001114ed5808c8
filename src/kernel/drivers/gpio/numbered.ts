// GPIOs by number: the older interface. Values are physical levels.
import { EPROBE_DEFER } from "../../core/errno.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import type { device } from "../base/types.ts";
import {
  canSleep,
  type gpio_desc,
  gpio_to_desc,
  gpiod_direction_input,
  gpiod_direction_output_raw,
  gpiod_get_raw_value,
  gpiod_put,
  gpiod_set_raw_value,
  gpiod_to_irq,
} from "./consumer.ts";
import { managePin } from "./lookup.ts";

/** For `gpio_request_one`: an input. */
export const GPIOF_IN: number = 1;
/** For `gpio_request_one`: an output that starts low. */
export const GPIOF_OUT_INIT_LOW: number = 0;
/** For `gpio_request_one`: an output that starts high. */
export const GPIOF_OUT_INIT_HIGH: number = 2;
/** For `gpio_request_one`: the descriptor functions take 1 to mean low. */
export const GPIOF_ACTIVE_LOW: number = 4;

/** Whether this could be a GPIO's number. The board has those from 0 to 31. */
export function gpio_is_valid(gpio: number): boolean {
  return gpio >= 0;
}

/** Claims a GPIO. Gives 0, -EBUSY, -ENOMEM, or -EPROBE_DEFER if the board has none. May sleep. */
export function gpio_request(gpio: number, label: CString | null): number {
  return gpio_to_desc(gpio)?.request(label ? stringOf(label) : "?", "gpio_free") ?? -EPROBE_DEFER;
}

/** As `gpio_request`, and sets the direction from `GPIOF_` flags. May sleep. */
export function gpio_request_one(gpio: number, flags: number, label: CString | null): number {
  const error = gpio_request(gpio, label);
  if (error) return error;
  (gpio_to_desc(gpio) as gpio_desc).activeLow = (flags & GPIOF_ACTIVE_LOW) !== 0;
  if (flags & GPIOF_IN) return gpio_direction_input(gpio);
  return gpio_direction_output(gpio, flags & GPIOF_OUT_INIT_HIGH);
}

function managed<Args extends unknown[]>(request: (gpio: number, ...args: Args) => number) {
  return (dev: device, gpio: number, ...args: Args): number => {
    const error = request(gpio, ...args);
    if (!error) managePin(dev, gpio_to_desc(gpio) as gpio_desc);
    return error;
  };
}

/** `gpio_request`, undone when the driver is unbound. May sleep. */
export const devm_gpio_request = managed(gpio_request);
/** `gpio_request_one`, undone when the driver is unbound. May sleep. */
export const devm_gpio_request_one = managed(gpio_request_one);

function byNumber<Args extends unknown[], Result>(
  operation: (desc: gpio_desc | null, ...args: Args) => Result,
) {
  return (gpio: number, ...args: Args): Result => operation(gpio_to_desc(gpio), ...args);
}

/** Gives back a GPIO. It becomes an input, and keeps its level. May sleep. */
export const gpio_free = byNumber(gpiod_put);
/** Makes a GPIO an input. Gives 0. */
export const gpio_direction_input = byNumber(gpiod_direction_input);
/** Makes a GPIO an output, high unless the level is 0. Gives 0. */
export const gpio_direction_output = byNumber(gpiod_direction_output_raw);
/** A GPIO's level, 0 or 1. Never sleeps. */
export const gpio_get_value = byNumber(gpiod_get_raw_value);
/** Sets an output high, unless the level is 0. On an input it does nothing. Never sleeps. */
export const gpio_set_value = byNumber(gpiod_set_raw_value);
/** `gpio_get_value`, for a line that might be on a slow bus. May sleep. */
export const gpio_get_value_cansleep = canSleep(gpio_get_value);
/** `gpio_set_value`, for a line that might be on a slow bus. May sleep. */
export const gpio_set_value_cansleep = canSleep(gpio_set_value);
/** The interrupt line of a GPIO, which is 80 more than its number, or -EINVAL. */
export const gpio_to_irq = byNumber(gpiod_to_irq);
