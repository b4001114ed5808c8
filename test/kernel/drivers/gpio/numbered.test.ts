import { table } from "../../../support/table.ts";

table(
  "turns a line around by its number",
  `[gpio_is_valid(-1), gpio_is_valid(0), gpio_request(4, "line")] ⇒ 0 1 0
  [gpio_direction_output(4, 1), gpio_get_value(4), gpiod_get_direction(gpio_to_desc(4))] ⇒ 0 1 0
  [gpio_direction_input(4), gpiod_get_direction(gpio_to_desc(4))] ⇒ 0 1
  gpio_free(4);`,
);
