// What the module language leaves open can be written in several ways, and each of them works.
import { expect, it } from "vitest";
import { Machine } from "../support/machine.ts";
import { runRows, table } from "../support/table.ts";

table(
  "takes a table as a variable, a field or an array",
  `const holder = cast(owner, kzalloc(sizeof(owner), GFP_KERNEL));
  holder.group.name = "inner"; holder.fops = fops;
  [holder.group.name, holder.fops === fops, holder.opened, offsetof(owner, "fops"), sizeof(owner), ids[1].name, misc_register(misc), __func__] ⇒ inner 1 null 40 64 b 0 init
  kfree(holder);`,
  `const fops = variable(file_operations, { read: (_file, buf, count, ppos) => simple_read_from_buffer(buf, count, ppos, "hi", 2) });
  const owner = struct({ group: attribute_group, fops: ptr(file_operations), opened: ptr(file), flags: gfp_t, mode: fmode_t });
  const ids = variable(array(platform_device_id, 3), [{ name: "a" }, { name: "b" }]);
  const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "m", fops });
  function exit() { misc_deregister(misc); }`,
  (machine) => expect(machine.cat("/dev/m")).toBe("hi"),
);

table(
  "finds the devices of a class and of a bus, and gives each a reference",
  `const cls = class_create("c"), one = device_create(cls, null, MKDEV(240, 1), null, "one"), two = device_create(cls, null, 0, null, "two");
  const pdev = platform_device_register_full({ name: "p", id: 4, res: [DEFINE_RES_IRQ_NAMED(64, "rx")], num_res: 1 });
  const found = [class_find_device(cls, one, 0, () => true), class_find_device_by_devt(cls, MKDEV(240, 1)), bus_find_device_by_name(platform_bus_type, null, "p.4")];
  found.map((dev) => dev_name(dev) + ":" + kref_read(dev.kobj.kref)) ⇒ two:3 one:3 p.4:3
  [class_find_device(cls, two, 0, () => true), class_find_device_by_name(cls, "three"), platform_get_irq_byname_optional(pdev, "tx")] ⇒ null null -6
  for (const dev of found) put_device(dev);
  platform_device_unregister(pdev); device_unregister(one); device_unregister(two); class_destroy(cls);`,
  "function exit() {}",
);

it("shows a variable as a device's attribute, and probes only on request once autoprobe is off", () => {
  const machine = runRows(
    `pdev = platform_device_register_simple("p", -1, null, 0);
  [device_add_groups(pdev.dev, groups), platform_driver_register(driver)] ⇒ 0 0`,
    `let pdev; const mask = variable(ulong, 255), on = variable(bool);
  const groups = [{ attrs: [DEVICE_ULONG_ATTR("mask", 0o644, mask).attr, DEVICE_BOOL_ATTR("on", 0o644, on).attr] }];
  const driver = { driver: { name: "p" }, probe: () => 0, remove_new() { printk("removed\\n"); } };
  function exit() { device_remove_groups(pdev.dev, groups); platform_driver_unregister(driver); platform_driver_register(driver); printk("bound %d\\n", pdev.dev.driver !== null); platform_driver_unregister(driver); platform_device_unregister(pdev); }`,
  );
  const home = "/sys/devices/platform/p";
  expect([machine.write(`${home}/on`, "y"), machine.write(`${home}/on`, "?")]).toEqual([1, -22]);
  expect(machine.cat(`${home}/mask`) + machine.cat(`${home}/on`)).toBe("ff\n1\n");
  expect(machine.write(`${home}/power/control`, "off")).toBe(-22);
  machine.write("/sys/bus/platform/drivers_autoprobe", "0");
  machine.rmmod();
  expect(machine.dmesg.slice(-2)).toEqual(["removed", "bound 0"]);
  expect(machine.findings).toEqual([]);
});

it.each([
  ["int, 4, [1, 2], 0o644", "1,2\n", "7\n"],
  ["int, [1, 2], 4, 0o644, 'pins'", "1,2\n", "7\n"],
  ["int, 3, 0o644, [1, 2], null", "1,2,0\n", "7,2,0\n"],
  ["int, [1, 2], variable(int, 1), 0o644", "1\n", "7\n"],
])("takes module_param_array(%s)", (details, before, after) => {
  const machine = new Machine();
  machine.load(`const pins = module_param_array(${details});
    export default defineModule({ name: "m", license: "GPL", params: { pins } });`);
  const path = "/sys/module/m/parameters/pins";
  expect([machine.cat(path), machine.write(path, "7"), machine.cat(path)]).toEqual([
    before,
    1,
    after,
  ]);
});
