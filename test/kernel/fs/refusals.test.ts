import { expect, it } from "vitest";
import { runInit } from "../../support/script.ts";

it.each([
  ["1000000000", false],
  ["4294967279", false],
  ["4294967280", true],
  ["0123456789", true],
])("/proc/%s can be made: %s", (name, made) => {
  const machine = runInit(`proc_mkdir("${name}", null);`);
  expect(machine.ls("/proc").includes(name)).toBe(made);
});

it("gives EIO for a read or a write of a binary attribute that has only mmap", () => {
  const machine = runInit("sysfs_create_bin_file(kernel_kobj, area);", {
    top: 'const area = variable(bin_attribute, { attr: { name: "area", mode: 0o644 }, size: 8, mmap: () => 0 });',
  });
  expect([machine.read("/sys/kernel/area"), machine.write("/sys/kernel/area", "x")]).toEqual([
    -5, -5,
  ]);
});

it("passes the UUID and the pairs of a requested uevent on", () => {
  const uuid = "01234567-89ab-cdef-0123-456789abcdef";
  const machine = runInit('device_create(class_create("c"), null, 0, null, "d");');
  expect(machine.write("/sys/class/c/d/uevent", `change ${uuid} A=`)).toBe(-22);
  machine.write("/sys/class/c/d/uevent", `change ${uuid} A=1\n`);
  expect(machine.cat("/sys/kernel/debug/uevents")).toContain(`SYNTH_UUID=${uuid} SYNTH_ARG_A=1 `);
});
