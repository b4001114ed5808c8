import { expect, it } from "vitest";
import { check } from "../../src/check/check.ts";
import { kindsIn, sourcesOf } from "./support.ts";

const kindsFoundIn = (body) => kindsIn(check(sourcesOf(body)));

it("blinks an LED, and so finds a brightness_set that sleeps", () => {
  const found =
    kindsFoundIn(`const led = variable(led_classdev, { name: "lamp", brightness_set: () => msleep(1) });
    function init() { return led_classdev_register(null, led); }
    function exit() { led_classdev_unregister(led); }`);
  expect(found).toEqual(["error sleep-in-atomic"]);
});

it("lights an input device's LED, and so finds an event method that sleeps", () => {
  const found = kindsFoundIn(`let dev;
    function init() {
      dev = input_allocate_device();
      if (!dev) return -ENOMEM;
      input_set_capability(dev, EV_LED, LED_MUTE);
      dev.event = () => { msleep(1); return 0; };
      const error = input_register_device(dev);
      if (error) input_free_device(dev);
      return error;
    }
    function exit() { input_unregister_device(dev); }`);
  expect(found).toEqual(["error sleep-in-atomic"]);
});

it("fails the registering of an input device, and so finds that it is not freed", () => {
  const found = kindsFoundIn(`let dev;
    function init() {
      dev = input_allocate_device();
      return dev ? input_register_device(dev) : -ENOMEM;
    }
    function exit() { input_unregister_device(dev); }`);
  expect(found).toEqual(["error memory-leak"]);
});

it("suspends the machine, and so finds a suspend method that crashes", () => {
  const found = kindsFoundIn(`const pm = { suspend: (dev) => dev_get_drvdata(dev).state };
    const driver = { probe: () => 0, driver: { name: "owl", pm } };
    let owl;
    function init() {
      owl = platform_device_register_simple("owl", -1, null, 0);
      if (IS_ERR(owl)) return PTR_ERR(owl);
      const error = platform_driver_register(driver);
      if (error) platform_device_unregister(owl);
      return error;
    }
    function exit() { platform_driver_unregister(driver); platform_device_unregister(owl); }`);
  expect(found).toEqual(["error null-dereference"]);
});
