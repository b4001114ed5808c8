import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { EEXIST, EINVAL } from "../../../src/index.ts";
import { Machine } from "../../support/machine.ts";
import { gpio, listen, start } from "./commands.ts";

let machine: Machine;
const load = (name, ...args) => expect(machine.insmod(`modules/${name}.ts`, ...args)).toBe(0);

beforeEach(() => {
  machine = new Machine({ races: true });
});

afterEach(() => {
  for (const line of machine.cat("/proc/modules").split("\n").slice(0, -1)) {
    expect(machine.rmmod(line.split(" ")[0])).toBe(0);
  }
  expect(machine.findings).toEqual([]);
});

describe("one_key", () => {
  it("reports its key, and repeats it while it is held", () => {
    load("one_key");
    const events = listen(machine);
    gpio(machine, 5, 1);
    machine.sleep(300);
    gpio(machine, 5, 0);
    machine.sleep(1000);
    const keys = events().filter((event) => event !== "SYN_REPORT");
    expect(keys).toEqual(["KEY_SPACE 1", "KEY_SPACE 2", "KEY_SPACE 2", "KEY_SPACE 0"]);
  });

  it("goes while its key is held, when it is unbound", () => {
    load("one_key");
    gpio(machine, 5, 1);
    machine.write("/sys/bus/platform/drivers/one_key/unbind", "one_key");
    machine.sleep(1000);
    expect(machine.ls("/sys/class/input")).toEqual([]);
  });

  it("has a light that follows the console's, which chaser moves", () => {
    load("one_key");
    load("chaser");
    const seen = [0, 1, 2].map(() => {
      const lit = ["numlock", "capslock", "scrolllock"].map((name) =>
        Number(machine.cat(`/sys/class/leds/input0::${name}/brightness`)),
      );
      const pin = gpio(machine, 6);
      machine.sleep(1010);
      return `${lit.join("")} ${pin}`;
    });
    expect(seen).toEqual(["100 0", "010 1", "001 0"]);
  });
});

it("puppets makes a joystick that moves as it is told", () => {
  load("puppets");
  machine.write("/sys/class/puppets/add", "2");
  expect(machine.write("/sys/class/puppets/add", "2")).toBe(-EEXIST);
  const events = listen(machine);
  machine.write("/sys/class/input/event0/device/pose", "400 -25 1");
  expect(events()).toEqual(["ABS_X 100", "ABS_Y -25", "BTN_TRIGGER 1", "SYN_REPORT"]);
});

describe("beacon", () => {
  const LED = "/sys/class/leds/beacon:amber:status";

  it("blinks its pin", () => {
    load("beacon");
    machine.write(`${LED}/trigger`, "timer");
    machine.write(`${LED}/delay_on`, "100");
    const levels = [50, 100, 400, 100].map((wait) => {
      machine.sleep(wait);
      return gpio(machine, 7);
    });
    expect(levels).toEqual([1, 0, 0, 1]);
  });

  it("goes dark for a suspend, and twice for a hibernation", () => {
    load("beacon");
    machine.write(`${LED}/brightness`, "1");
    expect(machine.write("/sys/power/state", "nap")).toBe(-EINVAL);
    machine.write("/sys/power/state", "mem\n");
    expect(machine.dmesg).toEqual([
      "beacon beacon: asleep, pin at 0",
      "beacon beacon: awake, pin at 1",
    ]);
    machine.write("/sys/power/state", "disk");
    expect(machine.dmesg).toHaveLength(6);
  });

  it("is woken again when an older device refuses to suspend", () => {
    machine.load(`const driver = { probe: () => 0, driver: { name: "owl", pm: { suspend: () => -EEXIST } } };
      let owl;
      function init() { owl = platform_device_register_simple("owl", -1, null, 0); return platform_driver_register(driver); }
      function exit() { platform_driver_unregister(driver); platform_device_unregister(owl); }`);
    load("beacon");
    expect(machine.write("/sys/power/state", "mem")).toBe(-EEXIST);
    expect(machine.dmesg.map((line) => line.split(/[:,] /)[1])).toEqual(["asleep", "PM", "awake"]);
  });
});

it("usher speaks to the terminal of rmmod, while its worker has none", () => {
  load("usher");
  expect(start(machine, { verb: "rmmod", names: ["usher"] }).err).toBe("Goodbye, rmmod.\n");
  expect(machine.dmesg.at(-1)).toBe("usher: no terminal for: Is anyone there?");
});

it("vu_meter measures what is played", () => {
  load("vu_meter");
  machine.write("/dev/dsp", Uint8Array.of(128, 100, 140));
  expect(machine.dmesg).toEqual(["vu_meter: 3 samples at 8000 Hz, peak 28"]);
});

it("scoreboard logs scores only while its static key is on", () => {
  load("scoreboard");
  for (const [file, text] of [
    ["score", "70"],
    ["verbose", "1"],
    ["score", "40"],
    ["verbose", "0"],
    ["score", "10"],
  ]) {
    machine.write(`/sys/kernel/scoreboard/${file}`, text);
  }
  expect(machine.cat("/sys/kernel/scoreboard/score")).toBe("mean 40, best 70, view 1\n");
  expect(machine.dmesg).toEqual(["scoreboard: scored 40"]);
});

it("a static key stays on until its last user goes", () => {
  machine.load(`const key = DEFINE_STATIC_KEY_FALSE();
    function init() {
      for (const change of [static_branch_inc, static_branch_inc, static_branch_dec, static_branch_dec]) {
        change(key);
        pr_info("%d\\n", static_branch_unlikely(key));
      }
      return 0;
    }`);
  expect(machine.dmesg).toEqual(["1", "1", "1", "0"]);
});

it("geiger counts on a PC's IRQ 1, which can be raised only once it is requested", () => {
  expect(start(machine, { verb: "irq", number: 1 }).err).toBe("kmod irq: 1: Invalid argument\n");
  load("geiger", "irq=1");
  start(machine, { verb: "irq", number: 1 });
  expect(machine.dmesg).toEqual(["geiger: 1 so far"]);
});
