import { describe, expect, it } from "vitest";
import { EINVAL, EIO, ENODEV, ENOENT } from "../../../../src/index.ts";
import { Machine } from "../../../support/machine.ts";
import { start } from "../commands.ts";

const insmod = (machine, body) =>
  start(machine, { verb: "insmod", file: "test.ts", args: [] }, body);

describe("the calling terminal", () => {
  it("takes bytes as well as strings, even a character split between writes", () => {
    const { out, err } = insmod(
      new Machine(),
      `function init() {
      const { tty } = current.signal;
      const text = kstrdup("né\\r\\n", GFP_KERNEL);
      tty.driver.ops.write(tty, text, 2);
      tty.ops.write(tty, text.add(2), 3);
      kfree(text);
      return 0;
    }`,
    );
    expect([out, err]).toEqual(["", "né\n"]);
  });

  it("hangs up when its command ends", () => {
    const machine = new Machine();
    insmod(
      machine,
      `let tty;
      function init() { tty = get_current_tty(); return 0; }
      function exit() { pr_info("%d\\n", tty.ops.write(tty, "late", 4)); tty_kref_put(tty); }`,
    );
    machine.rmmod();
    expect([machine.dmesg, machine.findings]).toEqual([[`${-EIO}`], []]);
  });

  it("cuts a flood short", () => {
    const { err } = insmod(
      new Machine(),
      `function init() {
      const { tty } = current.signal;
      while (tty.ops.write(tty, "x".repeat(5000), 5000) > 0);
      return 0;
    }`,
    );
    expect(err.length).toBe(64 * 1024);
  });

  it("reports a write of more than the text holds", () => {
    const machine = new Machine();
    insmod(
      machine,
      'function init() { const tty = get_current_tty();\ntty.ops.write(tty, "hi", 9); return 0; }',
    );
    expect(machine.findings.map(({ sites }) => sites[0].line)).toEqual([2]);
  });
});

describe("the console", () => {
  it("shows the locks again after an override, and refuses unknown ones", () => {
    const machine = new Machine();
    machine.load(`function init() {
      const { tty } = vc_cons[fg_console].d.port;
      tty.driver.ops.ioctl(tty, KDSKBLED, LED_NUM);
      tty.driver.ops.ioctl(tty, KDSETLED, LED_CAP);
      return 0;
    }
    function exit() {
      const { tty } = vc_cons[fg_console].d.port;
      tty.ops.ioctl(tty, KDSETLED, 0xff);
      pr_info("%d\\n", tty.ops.ioctl(tty, KDSKBLED, 8));
    }`);
    const lights = () =>
      ["numlock", "capslock"].map((name) =>
        Number(machine.cat(`/sys/class/leds/input0::${name}/brightness`)),
      );
    expect(lights()).toEqual([0, 1]);
    machine.rmmod();
    expect([lights(), machine.dmesg]).toEqual([[1, 0], [`${-EINVAL}`]]);
  });
});

describe("sound", () => {
  const FOPS = "const fops = { open: () => 0, read: () => 0 };\n";

  it("names mixers and special devices by their minors", () => {
    const machine = new Machine();
    machine.load(`${FOPS}function init() {
      const special = [2, 2, 1, 1, 23].map((minor) => register_sound_special(fops, minor));
      pr_info("%s\\n", [register_sound_mixer(fops, 1), ...special].join(" "));
      return 0;
    }`);
    expect(machine.dmesg).toEqual([`16 2 18 1 ${-ENOENT} 23`]);
    expect(machine.ls("/sys/class/sound")).toEqual([
      "midi",
      "midi1",
      "mixer1",
      "sequencer",
      "unknown7-1",
    ]);
  });

  it("does not open a device whose driver has no open", () => {
    const machine = new Machine();
    machine.load("function init() { register_sound_dsp({ read: () => 0 }, -1); return 0; }");
    expect(machine.read("/dev/dsp")).toBe(-ENODEV);
  });

  it("reports a dsp that was unregistered by its card instead of its minor", () => {
    const machine = new Machine();
    machine.load(
      `${FOPS}function init() { register_sound_dsp(fops, 1); return 0; }\nfunction exit() { unregister_sound_dsp(1); }`,
    );
    machine.rmmod();
    expect(machine.dmesg[0]).toBe("Sound device 1 went missing!");
    expect(machine.found).toEqual(["left-registered:2"]);
    expect(machine.cat("/proc/devices")).not.toContain("sound");
  });
});
