import { describe, expect, it } from "vitest";
import { Machine, programs } from "../../support/machine.ts";
import { logOf, runInit } from "../../support/script.ts";

const kindsOf = (machine) => machine.findings.map(({ kind }) => kind);

describe("a misc device", () => {
  const misc = (name, fops = "{}") =>
    `variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "${name}", fops: ${fops} })`;

  it("has an error pointer in this_device after a failed misc_register", () => {
    const machine = runInit(
      `misc_register(first);
      printk("%d %ld %d\\n", misc_register(second), PTR_ERR(second.this_device), second.minor);`,
      { top: `const first = ${misc("a")}, second = ${misc("a")};` },
    );
    expect(machine.dmesg.at(-1)).toBe("-17 -17 255");
  });

  it("waits to open while the open of another sleeps", () => {
    const machine = new Machine();
    machine.load(`const slow = ${misc("slow", '{ open() { msleep(50); printk("slow\\n"); return 0; } }')};
      const quick = ${misc("quick", '{ open() { printk("quick\\n"); return 0; } }')};
      const init = () => misc_register(slow) || misc_register(quick);`);
    machine.start(programs.read("/dev/slow"));
    machine.settle();
    machine.read("/dev/quick");
    expect(machine.dmesg.slice(-2)).toEqual(["slow", "quick"]);
  });
});

describe("a cdev from cdev_alloc", () => {
  const ADD = "cdev_add(chars, MKDEV(240, 0), 1);";

  it.each([
    ["", ["memory-leak"]],
    ["kobject_put(chars.kobj);", []],
    [`${ADD} cdev_del(chars);`, []],
    [ADD, ["left-registered"]],
    [`${ADD} cdev_del(chars); kfree(chars);`, ["double-free"]],
    [`cdev_init(chars, {}); ${ADD} cdev_del(chars);`, ["memory-leak"]],
  ])("after `%s` leaves %j", (statements, kinds) => {
    const machine = runInit(`const chars = cdev_alloc(); ${statements}`);
    machine.rmmod();
    expect(kindsOf(machine)).toEqual(kinds);
  });
});

describe("an added device", () => {
  it("stays on its bus after platform_device_put, and its name stays taken", () => {
    const text = `let pdev;
      function init() {
        pdev = platform_device_alloc("bridge", 0);
        const error = platform_device_add(pdev);
        if (error) platform_device_put(pdev);
        return error;
      }
      function exit() { platform_device_put(pdev); }`;
    const machine = new Machine();
    machine.load(text);
    machine.rmmod();
    expect(kindsOf(machine)).toEqual(["left-registered"]);
    expect(machine.ls("/sys/bus/platform/devices")).toContain("bridge.0");
    expect(machine.load(text)).toBe(-17);
  });

  it("is released by device_del if its last put came first", () => {
    const log = logOf(
      `dev.class = class_create("c"); dev.init_name = "d"; dev.release = () => printk("released\\n");
      device_register(dev); put_device(dev); printk("put\\n"); device_del(dev);`,
      { top: "const dev = variable(device);" },
    );
    expect(log).toEqual(["put", "released"]);
  });

  it("has its devnode called with no mode as it goes", () => {
    const machine = runInit(`const cls = class_create("c");
      cls.devnode = (_dev, mode) => { mode.value = 0o666; return null; };
      device_create(cls, null, MKDEV(240, 0), null, "d"); device_destroy(cls, MKDEV(240, 0));`);
    expect(machine.found).toEqual(["null-dereference:2"]);
  });
});
