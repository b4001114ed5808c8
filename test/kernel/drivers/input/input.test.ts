import { describe, expect, it } from "vitest";
import { encodeEvent } from "../../../../src/kernel/drivers/input/reader.ts";
import { kmod as k } from "../../../support/called-exports.ts";
import { lineOf, Machine } from "../../../support/machine.ts";
import { listen, start } from "../commands.ts";

const NODE = "/dev/input/event0";

/** A device that `setup` describes. Each write to /proc/poke runs `poke` with the number written. */
function pad(setup, poke = "", exit = "input_unregister_device(dev);") {
  return `let dev;
    function init() {
      dev = input_allocate_device();
      dev.name = "Pad";
      ${setup}
      const error = input_register_device(dev);
      if (error) { input_free_device(dev); return error; }
      proc_create("poke", 0o200, null, { proc_write(file, buf, count) {
        const given = variable(int);
        kstrtoint_from_user(buf, count, 10, given);
        const n = given.value;
        ${poke}
        return count;
      } });
      return 0;
    }
    function exit() {
      remove_proc_entry("poke", null);
      ${exit}
    }`;
}

function loaded(...parts) {
  const machine = new Machine({ races: true });
  expect(machine.load(pad(...parts))).toBe(0);
  return machine;
}

const words = (...values) => new Uint8Array(Int32Array.from(values).buffer);
const BUTTON = "input_set_capability(dev, EV_KEY, BTN_LEFT);";
const CLICK = "input_report_key(dev, BTN_LEFT, n); input_sync(dev);";

describe("events", () => {
  it("smooths an axis within its fuzz, and drops a position that has not changed", () => {
    const machine = loaded(
      "input_set_abs_params(dev, ABS_X, 0, 255, 8, 0);",
      "input_report_abs(dev, ABS_X, n); input_sync(dev);",
    );
    const events = listen(machine);
    for (const n of [100, 103, 106, 113, 107, 300]) machine.write("/proc/poke", `${n}`);
    expect(events().filter((event) => event !== "SYN_REPORT")).toEqual([
      "ABS_X 100",
      "ABS_X 101",
      "ABS_X 107",
      "ABS_X 300",
    ]);
  });

  it("passes a switch only when it changes", () => {
    const machine = loaded(
      "input_set_capability(dev, EV_SW, SW_LID);",
      "input_report_switch(dev, SW_LID, n); input_sync(dev);",
    );
    const events = listen(machine);
    for (const n of [0, 5, 1, 0]) machine.write("/proc/poke", `${n}`);
    expect(events()).toEqual(["SW_LID 1", "SYN_REPORT", "SW_LID 0", "SYN_REPORT"]);
  });

  it("ends a frame for a driver that never syncs", () => {
    const machine = loaded(
      "input_set_capability(dev, EV_MSC, MSC_SCAN);",
      "for (let i = 0; i < n; i++) input_event(dev, EV_MSC, MSC_SCAN, 7);",
    );
    const events = listen(machine);
    machine.write("/proc/poke", "9");
    expect(events()).toEqual([...Array(8).fill("MSC_SCAN 7"), "SYN_REPORT"]);
  });

  it("has room in a frame for every finger", () => {
    const machine = loaded(
      `input_set_abs_params(dev, ABS_MT_TRACKING_ID, 0, 9, 0, 0);
      input_set_abs_params(dev, ABS_MT_POSITION_X, 0, 99, 0, 0);`,
      `for (let i = 0; i < n; i++) {
        input_report_abs(dev, ABS_MT_TRACKING_ID, i);
        input_report_abs(dev, ABS_MT_POSITION_X, i);
        input_mt_sync(dev);
      }
      input_sync(dev);`,
    );
    const events = listen(machine);
    machine.write("/proc/poke", "10");
    expect(events().indexOf("SYN_REPORT")).toBe(30);
  });

  it("tells a reader that fell behind that events were dropped", () => {
    const machine = loaded(
      BUTTON,
      "for (let i = 1; i <= n; i++) { input_report_key(dev, BTN_LEFT, i & 1); input_sync(dev); }",
    );
    start(machine, { verb: "open", file: NODE });
    machine.write("/proc/poke", "33");
    expect(listen(machine, { file: "fd:3" })()).toEqual([
      "SYN_DROPPED",
      "SYN_REPORT",
      "BTN_LEFT 1",
      "SYN_REPORT",
    ]);
  });

  it("gives events only to the reader that grabbed the device, until it closes", () => {
    const machine = loaded(BUTTON, CLICK);
    const [other, grabber] = [listen(machine), listen(machine, { grab: true, count: 2 })];
    expect(machine.ioctl(NODE, k.EVIOCGRAB, 1)).toBe(-k.EBUSY);
    machine.write("/proc/poke", "1");
    machine.write("/proc/poke", "0");
    expect(grabber()).toEqual(["BTN_LEFT 1", "SYN_REPORT"]);
    expect(other()).toEqual(["BTN_LEFT 0", "SYN_REPORT"]);
  });

  it("hands an LED event that user space writes to the driver, with interrupts off", () => {
    const machine = loaded(`input_set_capability(dev, EV_LED, LED_MUTE);
      dev.event = (_, type, code, value) => { pr_info("%d %d %d %d\\n", type, code, value, !!irqs_disabled()); return 0; };`);
    const record = encodeEvent({ time: 0n, type: k.EV_LED, code: k.LED_MUTE, value: 1 });
    expect(machine.write(NODE, record)).toBe(24);
    expect(machine.write(NODE, record.subarray(1))).toBe(-k.EINVAL);
    expect(machine.dmesg.at(-1)).toBe("17 7 1 1");
    expect(machine.cat("/sys/class/leds/input1::mute/brightness")).toBe("1\n");
  });
});

describe("a driver's open and close", () => {
  const LOGGED =
    'dev.open = () => { pr_info("open\\n"); return 0; }; dev.close = () => pr_info("close\\n");';

  it("run for the first and the last reader, and at unregistering", () => {
    const machine = loaded(BUTTON + LOGGED);
    machine.ioctl(NODE, k.EVIOCGRAB, 1);
    listen(machine);
    listen(machine);
    machine.rmmod();
    expect(machine.dmesg.slice(1)).toEqual(["open", "close", "open", "close"]);
    expect(machine.findings).toEqual([]);
  });

  it("follow a flush, which has no file when the device goes first", () => {
    const machine = loaded(
      `${BUTTON + LOGGED} dev.flush = (_, file) => { pr_info("flush %d\\n", !!file); return 0; };`,
    );
    machine.ioctl(NODE, k.EVIOCGRAB, 1);
    listen(machine);
    machine.rmmod();
    expect(machine.dmesg.slice(1)).toEqual([
      "open",
      "flush 1",
      "close",
      "open",
      "flush 0",
      "close",
    ]);
  });

  it("run at once for a keyboard, which the console holds", () => {
    const machine = loaded(`input_set_capability(dev, EV_KEY, KEY_A); ${LOGGED}`);
    expect(machine.dmesg.slice(1)).toEqual(["open"]);
  });

  it("start and stop the polling of a device that has no interrupt", () => {
    const machine = loaded(`input_set_capability(dev, EV_REL, REL_X);
      input_setup_polling(dev, () => { pr_info("poll\\n"); input_report_rel(dev, REL_X, 2); input_sync(dev); });
      input_set_poll_interval(dev, 100);`);
    machine.sleep(1000);
    const events = listen(machine, { count: 6 });
    machine.sleep(1000);
    expect(events().filter((event) => event === "REL_X 2")).toHaveLength(3);
    expect(machine.dmesg.slice(1)).toEqual(["poll", "poll", "poll"]);
    listen(machine);
    machine.rmmod();
    machine.sleep(1000);
    expect(machine.findings).toEqual([]);
  });

  it("fail the reader's open with the driver's errno", () => {
    expect(loaded(`${BUTTON} dev.open = () => -EIO;`).read(NODE)).toBe(-k.EIO);
  });
});

describe("what user space can ask", () => {
  it("lists a device in /proc/bus/input/devices", () => {
    const machine = loaded(
      `${BUTTON} input_set_capability(dev, EV_KEY, KEY_ESC); dev.id.vendor = 0xabc;`,
    );
    expect(machine.cat("/proc/bus/input/devices").split("\n")).toEqual([
      "I: Bus=0000 Vendor=0abc Product=0000 Version=0000",
      'N: Name="Pad"',
      "P: Phys=",
      "S: Sysfs=/devices/virtual/input/input1",
      "U: Uniq=",
      "H: Handlers=kbd event0 ",
      "B: PROP=0",
      "B: EV=3",
      "B: KEY=10000 0 0 0 2",
      "",
      "",
    ]);
  });

  it("has a modalias, without the ordinary keys", () => {
    const machine = loaded(`${BUTTON} input_set_capability(dev, EV_KEY, KEY_ESC);
      input_set_capability(dev, EV_SW, SW_FRONT_PROXIMITY); dev.id.vendor = 0xabc;`);
    const alias = "input:b0000v0ABCp0000e0000-e0,1,5,k110,ramlsfwB,\n";
    expect(machine.cat("/sys/class/input/input1/modalias")).toBe(alias);
    expect(machine.cat("/sys/class/input/input1/uevent")).toContain(`MODALIAS=${alias}`);
  });

  it("gets and sets an axis", () => {
    const machine = loaded("input_set_abs_params(dev, ABS_Y, -5, 5, 0, 1);");
    const info = words(0, 0, 0, 0, 0, 0);
    expect(machine.ioctl(NODE, k.EVIOCGABS(k.ABS_Y), info)).toBe(0);
    expect(info).toEqual(words(0, -5, 5, 0, 1, 0));
    expect(machine.ioctl(NODE, k.EVIOCSABS(k.ABS_Y), words(2, 0, 9, 0, 0, 3))).toBe(0);
    const { out } = start(machine, { verb: "evtest", file: NODE, count: 0 });
    expect(out).toMatch(/\(ABS_Y\)\n +Value +2\n +Min +0\n +Max +9\n +Resolution +3\n/);
  });

  it("edits the driver's table of keys", () => {
    const machine = loaded(`const table = cast(u16, kzalloc(4, GFP_KERNEL));
      table[0] = KEY_ESC; table[1] = KEY_1;
      dev.keycode = table; dev.keycodesize = 2; dev.keycodemax = 2;
      for (const key of [KEY_ESC, KEY_1]) input_set_capability(dev, EV_KEY, key);`);
    expect(machine.ioctl(NODE, k.EVIOCSKEYCODE, words(1, k.KEY_2))).toBe(0);
    const entry = words(1, 0);
    machine.ioctl(NODE, k.EVIOCGKEYCODE, entry);
    expect(entry).toEqual(words(1, k.KEY_2));
    expect(machine.cat("/sys/class/input/input1/capabilities/key")).toBe("a\n");
    expect(machine.ioctl(NODE, k.EVIOCGKEYCODE, words(2, 0))).toBe(-k.EINVAL);
  });

  it.each([
    ["a missing phys", k.EVIOCGPHYS(8), words(0, 0), k.ENOENT],
    ["repeat without EV_REP", k.EVIOCGREP, words(0, 0), k.ENOSYS],
    ["an axis when there are none", k.EVIOCGABS(0), words(0, 0, 0, 0, 0, 0), k.EINVAL],
    ["the codes of a type that has none", k.EVIOCGBIT(k.EV_REP, 8), words(0, 0), k.EINVAL],
    ["an unknown clock", k.EVIOCSCLOCKID, words(3), k.EINVAL],
    ["a release with no grab", k.EVIOCGRAB, 0, k.EINVAL],
    ["a bad address", k.EVIOCGID, 16, k.EFAULT],
  ])("refuses %s", (_, cmd, arg, errno) => {
    expect(loaded(BUTTON).ioctl(NODE, cmd, arg)).toBe(-errno);
  });

  it("has evtest refuse what is no input device", () => {
    const { err, job } = start(new Machine(), { verb: "evtest", file: "/dev/null" });
    expect([err, job.status]).toEqual(["kmod evtest: /dev/null: Not an input device\n", 1]);
  });
});

describe("mistakes", () => {
  it.each([
    ["left-registered", "input_register_device", ""],
    [
      "use-after-free",
      "input_free_device(dev); //",
      "input_unregister_device(dev); input_free_device(dev); //",
    ],
    ["freed-while-in-use", "kfree(dev)", "kfree(dev);"],
  ])("reports %s, and the device goes", (kind, marker, exit) => {
    const parts = [
      `input_set_capability(dev, EV_KEY, KEY_A); input_set_capability(dev, EV_LED, LED_NUML); __set_bit(EV_REP, dev.evbit);`,
      "input_report_key(dev, KEY_A, 1); input_sync(dev);",
      exit,
    ];
    const machine = loaded(...parts);
    const reader = start(machine, { verb: "evtest", file: NODE });
    machine.write("/proc/poke", "1");
    machine.rmmod();
    machine.sleep(1000);
    expect(machine.found).toEqual([`${kind}:${lineOf(pad(...parts), marker)}`]);
    expect(reader.err).toContain("No such device");
    expect(machine.ls("/sys/class/input")).toEqual([]);
    expect(machine.ls("/sys/class/leds").filter((name) => name.startsWith("input1"))).toEqual([]);
  });

  it("reports a device that was allocated and forgotten", () => {
    const machine = new Machine();
    machine.load("function init() {\ninput_allocate_device();\nreturn 0; }");
    machine.rmmod();
    expect(machine.found).toEqual(["memory-leak:2"]);
  });

  it("reports an event method that sleeps", () => {
    const machine = loaded(
      "input_set_capability(dev, EV_SND, SND_BELL); dev.event = () => { msleep(1); return 0; };",
      "input_event(dev, EV_SND, SND_BELL, 1);",
    );
    machine.write("/proc/poke", "1");
    expect(machine.found).toEqual(["sleep-in-atomic:5"]);
  });

  it("refuses absolute axes that have no ranges", () => {
    const machine = new Machine();
    expect(machine.load(pad("__set_bit(EV_ABS, dev.evbit);"))).toBe(-k.EINVAL);
    expect(machine.findings).toEqual([]);
  });
});
