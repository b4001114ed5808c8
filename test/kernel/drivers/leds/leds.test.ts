import { describe, expect, it } from "vitest";
import { EINVAL } from "../../../../src/index.ts";
import { lineOf, Machine } from "../../../support/machine.ts";

const LAMP = "/sys/class/leds/lamp";
const LOG = 'pr_info("%d\\n", value);';

function lamp({
  fields = `brightness_set(_, value) { ${LOG} }`,
  next = "",
  exit = "led_classdev_unregister(led);",
} = {}) {
  return `const led = variable(led_classdev, { name: "lamp", max_brightness: 9, ${fields} });
    const trigger = variable(ptr());
    function init() {
      const error = led_classdev_register(null, led);
      ${next}
      return error;
    }
    function exit() { ${exit} }`;
}

function loaded(parts?) {
  const machine = new Machine({ races: true });
  expect(machine.load(lamp(parts))).toBe(0);
  return machine;
}

describe("blinking", () => {
  it("follows the delays, at the brightness last set, until it is set to 0", () => {
    const machine = loaded({ next: "led_blink_set(led, 100, 300);" });
    machine.sleep(450);
    machine.write(`${LAMP}/brightness`, "4");
    machine.sleep(400);
    machine.write(`${LAMP}/brightness`, "0");
    machine.sleep(2000);
    expect(machine.dmesg.join(" ")).toBe("9 0 9 0 4 0");
  });

  it("blinks once for a one-shot", () => {
    const machine = loaded({
      next: "led_blink_set_oneshot(led, 50, 50, 0); led_blink_set_oneshot(led, 50, 50, 0);",
    });
    machine.sleep(2000);
    expect(machine.dmesg).toEqual(["9", "0"]);
  });

  it("gives way to a one-shot", () => {
    const machine = loaded({
      next: "led_blink_set(led, 100, 100); led_blink_set_oneshot(led, 50, 50, 0);",
    });
    machine.sleep(2000);
    expect(machine.dmesg).toEqual(["9", "0"]);
  });

  it("is left to hardware that can do it, which may choose the delays", () => {
    const machine = loaded({
      fields: `brightness_set(_, value) { ${LOG} }, blink_set(_, on, off) { on.value = 40; off.value = 60; return 0; }`,
    });
    machine.write(`${LAMP}/trigger`, "timer\n");
    machine.sleep(2000);
    expect([machine.cat(`${LAMP}/delay_off`), machine.dmesg]).toEqual(["60\n", []]);
  });

  it("goes through a worker for a driver that sleeps", () => {
    const machine = loaded({
      fields: `default_trigger: "heartbeat", brightness_set_blocking(_, value) { msleep(1); ${LOG} return 0; }`,
    });
    machine.sleep(1200);
    expect(machine.dmesg).toEqual(["9", "0", "9", "0"]);
    machine.rmmod();
    expect(machine.findings).toEqual([]);
  });
});

describe("triggers", () => {
  it("shows the chosen one, with its files, and refuses an unknown one", () => {
    const machine = loaded();
    expect(machine.write(`${LAMP}/trigger`, "disco")).toBe(-EINVAL);
    machine.write(`${LAMP}/trigger`, "timer");
    expect(machine.cat(`${LAMP}/trigger`)).toMatch(/^none .*\[timer\]/);
    expect(machine.cat(`${LAMP}/delay_on`)).toBe("500\n");
    machine.write(`${LAMP}/brightness`, "0");
    expect(machine.cat(`${LAMP}/trigger`)).toMatch(/^\[none\]/);
    expect(machine.ls(LAMP)).not.toContain("delay_on");
  });

  it("can invert the heartbeat, and tells user space of each change", () => {
    const machine = loaded();
    machine.write(`${LAMP}/trigger`, "heartbeat");
    machine.write(`${LAMP}/invert`, "1");
    machine.sleep(100);
    expect([machine.dmesg, machine.cat(`${LAMP}/invert`)]).toEqual([["0", "9"], "1\n"]);
    machine.write(`${LAMP}/trigger`, "none");
    expect(machine.ls(LAMP)).not.toContain("invert");
    expect(machine.cat("/sys/kernel/debug/uevents").match(/TRIGGER=\w+/g)).toEqual([
      "TRIGGER=heartbeat",
      "TRIGGER=none",
    ]);
  });

  it("connects a module's own to the LEDs that wait for it", () => {
    const machine = loaded({
      fields: `default_trigger: "mail", brightness_set(_, value) { ${LOG} }`,
      next: 'led_trigger_register_simple("mail", trigger); led_trigger_event(trigger.value, LED_FULL);',
      exit: 'led_trigger_unregister_simple(trigger.value); pr_info("gone\\n"); led_classdev_unregister(led);',
    });
    machine.rmmod();
    expect(machine.dmesg.join(" ")).toBe("0 9 0 gone 0");
    expect(machine.findings).toEqual([]);
  });

  it("turns the LED off when activate refuses, though the write succeeds", () => {
    const machine = loaded({
      next: 'led_trigger_register({ name: "picky", activate: () => -EEXIST });',
    });
    expect(machine.write(`${LAMP}/trigger`, "picky")).toBe(5);
    expect(machine.dmesg).toEqual(["0"]);
    expect(machine.cat(`${LAMP}/trigger`)).toMatch(/^\[none\]/);
  });
});

describe("mistakes", () => {
  it("reports a blinking LED that is left registered, once, and stops it", () => {
    const parts = { next: "led_blink_set(led, 10, 10);", exit: "" };
    const machine = loaded(parts);
    machine.rmmod();
    machine.sleep(100);
    expect(machine.found).toEqual([
      `left-registered:${lineOf(lamp(parts), "led_classdev_register")}`,
    ]);
    expect([machine.dmesg, machine.ls("/sys/class/leds").includes("lamp")]).toEqual([[], false]);
  });

  it("reports a trigger that is left registered", () => {
    const machine = loaded({ next: 'led_trigger_register_simple("mail", trigger);' });
    machine.rmmod();
    expect(machine.found).toEqual(["left-registered:5"]);
  });

  it("reports a brightness_set that sleeps, once the LED blinks", () => {
    const machine = loaded({ fields: "brightness_set() { msleep(1); }" });
    machine.write(`${LAMP}/trigger`, "timer");
    machine.sleep(20);
    expect(machine.found).toEqual(["sleep-in-atomic:1"]);
  });

  it("takes back an LED whose driver crashed while it was being registered", () => {
    const machine = new Machine();
    machine.load(lamp({ fields: "brightness_get: (led) => led.groups.length" }));
    machine.rmmod("test", true);
    expect(machine.found[0]).toBe("null-dereference:1");
    expect(machine.ls("/sys/class/leds")).not.toContain("lamp");
  });

  it("names the use of an LED that was never registered", () => {
    const machine = new Machine();
    machine.load(
      "const led = variable(led_classdev);\nfunction init() { led_set_brightness(led, 1); return 0; }",
    );
    expect(machine.found).toEqual(["bad-argument:2"]);
  });
});
