import { describe, expect, it } from "vitest";
import { EBUSY, EEXIST, EINVAL, ENODEV, ENOENT } from "../../../../src/index.ts";
import { raiseIrq } from "../../../../src/kernel/drivers/gpio/board.ts";
import { lineOf, Machine } from "../../../support/machine.ts";

const driver = (name: string, probe: string) => `
  const driver = { driver: { name: "${name}" }, probe(pdev) { ${probe} } };
  export default defineModule({ name: "${name}", license: "GPL", ...module_platform_driver(driver) });`;

const board = (...names: string[]) => `
  const devices = [];
  function init() {
    for (const name of ${JSON.stringify(names)}) devices.push(platform_device_register_simple(name, -1, null, 0));
    return 0;
  }
  function exit() { for (const one of devices) platform_device_unregister(one); }`;

describe("a class", () => {
  const text = (exit: string) => `
    let cls;
    function init() {
      cls = class_create("lamp");
      cls.devnode = (dev, mode) => { if (mode) mode.value = 0o666; return kasprintf(GFP_KERNEL, "lamps/%s", dev_name(dev)); };
      class_create_file(cls, CLASS_ATTR_RO("count", (cls, attr, buf) => sysfs_emit(buf, "%s 1\\n", cls.name)));
      device_create(cls, null, MKDEV(240, 3), null, "lamp%d", 3);
      return 0;
    }
    function exit() { ${exit} }`;

  it("names its devices' nodes, and takes everything away again", () => {
    const machine = new Machine();
    machine.load(text("device_destroy(cls, MKDEV(240, 3)); class_destroy(cls);"));
    expect(machine.ls("/dev/lamps")).toEqual(["lamp3"]);
    expect(machine.cat("/sys/class/lamp/count")).toBe("lamp 1\n");
    expect(machine.cat("/sys/dev/char/240:3/uevent")).toBe(
      "MAJOR=240\nMINOR=3\nDEVNAME=lamps/lamp3\nDEVMODE=0666\n",
    );
    machine.rmmod();
    for (const path of ["/dev/lamps", "/sys/class/lamp", "/sys/devices/virtual/lamp"])
      expect(machine.ls(path)).toBe(-ENOENT);
    expect(machine.findings).toEqual([]);
  });

  it("names a class and a device that were left, and can be loaded again", () => {
    const machine = new Machine();
    const leaky = text("");
    machine.load(leaky);
    machine.rmmod();
    expect(machine.found).toEqual(
      ["device_create(", "class_create("].map((call) => `left-registered:${lineOf(leaky, call)}`),
    );
    expect(machine.load(leaky)).toBe(0);
    expect(machine.ls("/dev/lamps")).toEqual(["lamp3"]);
  });

  it("refuses a second misc device of one name or minor", () => {
    const machine = new Machine();
    const misc = (name: string, minor: number) =>
      `function init() { return misc_register(misc); }
       const misc = variable(miscdevice, { minor: ${minor}, name: "${name}", fops: {} });`;
    expect(machine.load(misc("one", 9), { name: "a" })).toBe(0);
    expect(machine.load(misc("two", 9), { name: "b" })).toBe(-EBUSY);
    expect(machine.load(misc("one", 255), { name: "c" })).toBe(-EEXIST);
    expect(machine.cat("/proc/misc")).toBe("  9 one\n");
  });
});

describe("probing", () => {
  it("tries a deferred device again once another is bound", () => {
    const machine = new Machine();
    machine.load(board("fan", "supply"));
    machine.load(
      driver("fan", 'dev_info(pdev.dev, "try\\n"); return tries++ ? 0 : -EPROBE_DEFER;').replace(
        "const",
        "let tries = 0; const",
      ),
      { name: "fan" },
    );
    expect(machine.cat("/sys/kernel/debug/devices_deferred")).toBe("fan\t\n");
    machine.load(driver("supply", "return 0;"), { name: "supply" });
    expect(machine.dmesg).toEqual(["fan fan: try", "fan fan: try"]);
    expect(machine.ls("/sys/bus/platform/drivers/fan")).toContain("fan");
    for (const name of ["supply", "test", "fan"]) expect(machine.rmmod(name)).toBe(0);
    expect(machine.findings).toEqual([]);
  });

  it("frees managed memory at unbind, and catches a later use", () => {
    const machine = new Machine();
    machine.load(board("fan"));
    machine.load(
      driver(
        "fan",
        "if (old) old[0] = 1; old = devm_kzalloc(pdev.dev, 4, GFP_KERNEL); return 0;",
      ).replace("const", "let old; const"),
      { name: "fan" },
    );
    expect(machine.write("/sys/bus/platform/drivers/fan/unbind", "fan\n")).toBe(4);
    machine.write("/sys/bus/platform/drivers/fan/bind", "fan");
    expect(machine.found).toEqual(["use-after-free:2"]);
    expect(machine.write("/sys/bus/platform/drivers/fan/unbind", "fan")).toBe(-ENODEV);
  });

  it("reports managed memory that is freed by hand", () => {
    const machine = new Machine();
    machine.load(board("fan"));
    machine.load(driver("fan", "kfree(devm_kzalloc(pdev.dev, 4, GFP_KERNEL)); return 0;"), {
      name: "fan",
    });
    machine.rmmod("fan");
    expect(machine.found).toEqual(["freed-while-in-use:2"]);
  });

  it("names a driver that was left registered, and frees its device for another", () => {
    const machine = new Machine();
    machine.load(board("fan"));
    const text = `const driver = { driver: { name: "fan" }, probe: (pdev) => devm_kzalloc(pdev.dev, 4, GFP_KERNEL) ? 0 : -ENOMEM };
      function init() { return platform_driver_register(driver); }`;
    machine.load(text, { name: "fan" });
    machine.rmmod("fan");
    expect(machine.found).toEqual(["left-registered:2"]);
    expect(machine.cat("/sys/devices/platform/fan/uevent")).toBe("MODALIAS=platform:fan\n");
  });

  it("warns of a device with no release function", () => {
    const machine = new Machine();
    machine.load(`const pdev = variable(platform_device, { name: "bare", id: PLATFORM_DEVID_AUTO });
      function init() { return platform_device_register(pdev); }
      function exit() { platform_device_unregister(pdev); }`);
    machine.rmmod();
    expect(machine.findings[0].message).toContain(
      "Device 'bare.0.auto' does not have a release() function",
    );
    expect(machine.findings[0].sites[0].line).toBe(3);
  });

  it("refuses a driver whose bus is not registered", () => {
    const machine = new Machine();
    expect(
      machine.load(
        'function init() { return driver_register({ name: "d", bus: { name: "b" } }); }',
      ),
    ).toBe(-EINVAL);
  });
});

describe("the examples", () => {
  it.each([
    ["thermo", "thermo_board"],
    ["thermo_board", "thermo"],
  ])("has a managed driver that works when %s is loaded before %s", (first, second) => {
    const machine = new Machine({ races: true });
    for (const name of [first, second]) machine.insmod(`modules/${name}.ts`);
    expect(machine.cat("/sys/devices/platform/thermo.0/degrees")).toBe("20\n");
    machine.run(raiseIrq(70));
    expect(machine.cat("/sys/kernel/debug/thermo.0")).toBe("1 alarms\n");
    expect(machine.cat("/proc/iomem")).toMatch(/ : thermo.0\n {2}\w.* : thermo.0/);
    machine.rmmod(first);
    expect(machine.cat("/sys/kernel/debug/thermo.0")).toBe(-ENOENT);
    expect(machine.cat("/proc/interrupts")).not.toContain("thermo");
    expect(machine.cat("/proc/iomem")).not.toMatch(/^ +\w.* : thermo/m);
    machine.rmmod(second);
    expect(machine.cat("/proc/iomem")).not.toContain("thermo");
    expect(machine.findings).toEqual([]);
  });

  it("has a bus that matches by prefix", () => {
    const machine = new Machine();
    expect(machine.insmod("modules/toy_bus.ts")).toBe(0);
    machine.write("/sys/bus/toy/plug", "top1\n");
    machine.write("/sys/bus/toy/plug", "kite\n");
    expect(machine.ls("/sys/bus/toy/devices")).toEqual(["kite", "top1"]);
    expect(machine.ls("/sys/bus/toy/drivers/top")).toEqual([
      "bind",
      "module",
      "top1",
      "uevent",
      "unbind",
    ]);
    machine.rmmod("toy_bus");
    expect(machine.dmesg).toEqual(["top top1: spinning", "top top1: stopped"]);
    expect(machine.findings).toEqual([]);
  });

  it("has a character device that counts its opens", () => {
    const machine = new Machine();
    machine.insmod("modules/visitors.ts");
    expect([machine.cat("/dev/visitors", 3), machine.cat("/dev/visitors")]).toEqual([
      "You are visitor 1.\n",
      "You are visitor 2.\n",
    ]);
    machine.rmmod("visitors");
    expect(machine.findings).toEqual([]);
  });

  it("has a module that uses another's symbols", () => {
    const machine = new Machine();
    expect(machine.insmod("modules/ticket_user.ts")).toBe(-ENOENT);
    machine.insmod("modules/tickets.ts", "first=7");
    machine.insmod("modules/ticket_user.ts");
    expect(machine.dmesg.at(-1)).toBe("ticket_user: got ticket 7");
  });

  it("has a device that is driven by ioctl", () => {
    const machine = new Machine();
    machine.insmod("modules/dial.ts");
    const range = Buffer.from([2, 0, 0, 0, 9, 0, 0, 0]);
    const value = Buffer.alloc(4);
    expect(machine.ioctl("/dev/dial", 0x40086403, range)).toBe(0);
    expect(machine.ioctl("/dev/dial", 0x6401, 50)).toBe(9);
    expect(machine.ioctl("/dev/dial", 0x80046402, value)).toBe(0);
    expect(value.readInt32LE()).toBe(9);
    expect(machine.findings).toEqual([]);
  });
});
