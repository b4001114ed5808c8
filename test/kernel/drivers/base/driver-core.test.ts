// Corners of the driver model. Each expected value is what the source of Linux 6.12 gives.
import { describe, expect, it } from "vitest";
import { EBUSY, EINVAL, EIO, ERANGE } from "../../../../src/index.ts";
import { Machine } from "../../../support/machine.ts";
import { table } from "../../../support/table.ts";

const BUS = `const bus = { name: "b" }, undone = [], note = (n) => undone.push(n);
  const [one, two] = ["one", "two"].map((init_name) => variable(device, { bus, init_name, release() {} }));`;

describe("managed resources", () => {
  table(
    "go at device_del, even with no driver",
    `bus_register(bus); device_register(one); devm_add_action(one, note, 1); device_del(one);
    undone ⇒ 1
    devres_release_group(one, null) ⇒ 0
    put_device(one); bus_unregister(bus);`,
    BUS,
  );

  table(
    "keep a device from being probed",
    `bus_register(bus); device_register(one); devm_add_action(one, note, 1); driver_register(driver);
    one.driver ⇒ null`,
    `${BUS} const driver = { name: "d", bus };
    function exit() { driver_unregister(driver); device_unregister(one); bus_unregister(bus); }`,
    (machine) => {
      expect(machine.dmesg).toContain("b one: Resources present before probing");
      expect(machine.write("/sys/bus/b/drivers/d/bind", "one")).toBe(-EBUSY);
    },
  );
});

describe("a bus", () => {
  table(
    "is searched from after the device given",
    `bus_register(bus); device_register(one); device_register(two);
    [bus_find_device_by_name(bus, one, "one"), bus_find_device_by_name(bus, one, "two") === two] ⇒ null 1
    put_device(two); device_unregister(two); device_unregister(one); bus_unregister(bus);`,
    BUS,
  );

  table(
    "can defer a match until another device is bound",
    `bus.match = (dev) => (dev === one && !two.driver ? -EPROBE_DEFER : 1);
    bus_register(bus); driver_register(driver); device_register(one);
    one.driver ⇒ null
    device_register(two);
    one.driver.name ⇒ d
    driver_unregister(driver); device_unregister(two); device_unregister(one); bus_unregister(bus);`,
    `${BUS} const driver = { name: "d", bus };`,
  );

  table(
    "warns a driver whose probe it will never call",
    `bus.probe = () => 0; bus_register(bus); driver_register(driver);
    driver_unregister(driver); bus_unregister(bus);`,
    `${BUS} const driver = { name: "d", bus, probe: () => 0 };`,
    ({ dmesg }) =>
      expect(dmesg).toEqual(["Driver 'd' needs updating - please use bus_type methods"]),
  );
});

describe("a platform device", () => {
  table(
    "keeps its automatic id through remove, and then asks for one again",
    `platform_driver_register(driver);
    const pdev = platform_device_register_simple("chip", PLATFORM_DEVID_AUTO, null, 0);
    platform_device_del(pdev);
    [seen, pdev.id] ⇒ 0 -2
    platform_device_put(pdev); platform_driver_unregister(driver);`,
    `let seen; const driver = { driver: { name: "chip" }, remove(pdev) { seen = pdev.id; } };`,
  );

  table(
    "cannot be deferred by platform_driver_probe",
    `const pdev = platform_device_register_simple("chip", -1, null, 0);
    platform_driver_probe({ driver: { name: "chip" } }, () => -EPROBE_DEFER) ⇒ -19
    platform_device_unregister(pdev);`,
    "",
    ({ dmesg }) => expect(dmesg[0]).toBe("chip chip: probe deferral not supported"),
  );
});

table(
  "a device's files refuse what Linux's do",
  `dev = root_device_register("box");
  device_create_file(dev, DEVICE_INT_ATTR("n", 0o644, variable(int, 0)).attr) ⇒ 0`,
  "let dev; function exit() { root_device_unregister(dev); }",
  (machine) => {
    const stored = [2n ** 31n, 2n ** 63n].map((n) => machine.write("/sys/devices/box/n", `${n}`));
    expect(stored).toEqual([-EINVAL, -ERANGE]);
    expect(machine.cat("/sys/devices/box/power/autosuspend_delay_ms")).toBe(-EIO);
  },
);

table(
  "a device's power files follow its control",
  `dev = root_device_register("box");
  IS_ERR(dev) ⇒ 0`,
  "let dev; function exit() { root_device_unregister(dev); }",
  (machine) => {
    const files = ["runtime_enabled", "runtime_usage", "runtime_active_kids", "async"];
    const read = () => files.map((name) => machine.cat(`/sys/devices/box/power/${name}`)).join("");
    expect(read()).toBe("disabled\n0\n0\ndisabled\n");
    machine.write("/sys/devices/box/power/control", "on\n");
    machine.write("/sys/devices/box/power/async", "enabled\n");
    expect(read()).toBe("disabled & forbidden\n1\n0\nenabled\n");
    expect(machine.write("/sys/devices/box/power/async", "on\n")).toBe(-EINVAL);
  },
);

describe("device_rename", () => {
  table(
    "moves the directory and the class's link, and links below it follow",
    `cls = class_create("c"); box = root_device_register("box");
    a = device_create(cls, null, MKDEV(240, 0), null, "a"); child = device_create(cls, a, 0, null, "child");
    b = device_create(cls, box, 0, null, "b");
    [device_rename(a, "b"), device_rename(b, "child"), dev_name(a), device_rename(null, "x")] ⇒ -17 -17 a -22
    [device_rename(a, "a"), device_rename(a, "z"), dev_name(a)] ⇒ 0 0 z`,
    `let cls, box, a, b, child;
    function exit() { for (const dev of [child, a, b, box]) device_unregister(dev); class_destroy(cls); }`,
    (machine) => {
      expect(machine.ls("/sys/class/c")).toEqual(["b", "child", "z"]);
      for (const path of ["class/c/z", "class/c/child/device", "dev/char/240:0"]) {
        expect(machine.cat(`/sys/${path}/dev`)).toBe("240:0\n");
      }
      expect(machine.ls("/dev")).toContain("a");
      expect(machine.cat("/sys/kernel/debug/uevents")).toContain(
        "ACTION=move DEVPATH=/devices/virtual/c/z SUBSYSTEM=c DEVPATH_OLD=/devices/virtual/c/a",
      );
    },
  );

  table(
    "leaves a bus's link under the old name",
    `bus_register(bus); device_register(one);
    device_rename(one, "uno") ⇒ 0`,
    `${BUS} function exit() { device_unregister(one); bus_unregister(bus); }`,
    (machine) =>
      expect(machine.ls("/sys/bus/b/devices/one")).toEqual(machine.ls("/sys/devices/uno")),
  );
});

it.each([
  [
    "0 is an invalid IRQ number",
    'platform_get_irq_optional(platform_device_register_simple("chip", -1, [DEFINE_RES_IRQ(0)], 1), 0)',
    -EINVAL,
  ],
  [
    "Attribute speed: write permission without 'store'",
    'device_create_file(root_device_register("box"), DEVICE_ATTR("speed", 0o644, () => 0, null))',
    0,
  ],
  ["the device number 0", "cdev_add(variable(cdev, {}), 0, 1)", -EBUSY],
])("warns: %s", (message, code, result) => {
  const machine = new Machine();
  machine.load(`function init() { pr_info("%d\\n", ${code}); return 0; }`);
  expect([machine.found, machine.dmesg.at(-1)]).toEqual([["kernel-warning:1"], `${result}`]);
  expect(machine.findings[0].message).toContain(message);
});
