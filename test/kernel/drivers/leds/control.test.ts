import { expect } from "vitest";
import { table } from "../../../support/table.ts";

const LAMP = `const levels = [];
  const led = variable(led_classdev, { name: "lamp", max_brightness: 9, default_trigger: "mine", brightness_set(_, level) { levels.push(level); } });`;

table(
  "sets and reads the brightness of an LED that sleeps",
  `const pdev = platform_device_register_simple("p", -1, null, 0);
  [devm_led_classdev_register(pdev.dev, led), led.brightness] ⇒ 0 2
  [led_set_brightness_sync(led, 50), level] ⇒ 0 9
  level = 4;
  [led.brightness, led_update_brightness(led), led.brightness] ⇒ 9 0 4
  level = -EIO;
  [led_update_brightness(led), led.brightness] ⇒ -5 4
  devm_led_classdev_unregister(pdev.dev, led);
  level ⇒ 0
  platform_device_unregister(pdev);`,
  `let level = 2;
  const led = variable(led_classdev, { name: "lamp", max_brightness: 9, brightness_get: () => level, brightness_set_blocking(_, wanted) { level = wanted; return 0; } });`,
);

table(
  "stops a blink where it is",
  `led_classdev_register(null, led); led_set_brightness(led, 50);
  [led.brightness, levels] ⇒ 9 9
  led_blink_set(led, 100, 100);
  led_set_brightness_sync(led, 1) ⇒ -16
  led_stop_software_blink(led); msleep(500);
  [led.blink_delay_on, led.blink_delay_off, levels] ⇒ 0 0 9
  led_classdev_unregister(led);`,
  LAMP,
);

table(
  "blinks a trigger's LEDs once, and lets go of them",
  `const trigger = variable(led_trigger, { name: "mine" }); led_trigger_register(trigger); led_classdev_register(null, led);
  led_trigger_blink_oneshot(trigger, 20, 20, 0); msleep(500); led_trigger_unregister(trigger);
  levels ⇒ 0 9 0 0`,
  `${LAMP} function exit() { led_classdev_unregister(led); }`,
  (machine) => expect(machine.cat("/sys/class/leds/lamp/trigger")).toMatch(/^\[none\](?!.*mine)/),
);
