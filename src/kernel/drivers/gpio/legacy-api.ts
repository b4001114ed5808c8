// The calls on lists of GPIOs that older tutorials use.

import { kernelStruct } from "../../data/kernel-struct.ts";
import { charp } from "../../data/reference.ts";
import { uint, ulong } from "../../data/scalar.ts";
import { rowsOf } from "../../data/table.ts";
import { gpio_to_desc, gpiod_set_debounce } from "./consumer.ts";
import { gpio_free, gpio_request_one } from "./numbered.ts";

/** One entry for `gpio_request_array`. */
export interface gpio {
  gpio: number;
  flags: number;
  label: string;
}
export const gpio = kernelStruct<gpio>(
  "struct gpio",
  24,
  {
    gpio: uint,
    flags: ulong,
    label: charp,
  },
  { values: "literals" },
);

/** Frees the first `count` GPIOs of a list. May sleep. */
export function gpio_free_array(list: readonly gpio[], count: number): void {
  for (const entry of rowsOf(gpio, list, count)) gpio_free(entry.gpio);
}

/** `gpio_request_one` for each entry. If one fails, it frees the others and gives its error. May sleep. */
export function gpio_request_array(list: readonly gpio[], count: number): number {
  for (const [index, entry] of rowsOf(gpio, list, count).entries()) {
    const error = gpio_request_one(entry.gpio, entry.flags, entry.label);
    if (error) {
      gpio_free_array(list, index);
      return error;
    }
  }
  return 0;
}

/** `gpiod_set_debounce` by number. The board cannot debounce, so this gives -ENOTSUPP. */
export function gpio_set_debounce(gpio: number, microseconds: number): number {
  return gpiod_set_debounce(gpio_to_desc(gpio), microseconds);
}
