import { expect } from "vitest";
import { table } from "../../../support/table.ts";

table(
  "builds a platform device in steps, binds it by its id and releases it",
  `MODULE_DEVICE_TABLE("platform", ids);
  const window = DEFINE_RES_MEM_NAMED(0xf0000000, 0x100, "regs"), pdev = platform_device_alloc("b", 2), data = variable(int, 5);
  [window.end.toString(16), window.name, window.flags] ⇒ f00000ff regs 512
  [platform_device_add_resources(pdev, [DEFINE_RES_IRQ(64), window, DEFINE_RES_IRQ(65)], 3), platform_device_add_data(pdev, data, 4), platform_device_add(pdev)] ⇒ 0 0 0
  data.value = 6;
  [dev_name(pdev.dev), dev_get_platdata(pdev.dev).value, platform_irq_count(pdev), platform_get_resource(pdev, IORESOURCE_IRQ, 1).start, platform_get_resource(pdev, IORESOURCE_MEM, 1)] ⇒ b.2 5 2 65 null
  platform_driver_register(driver);
  [platform_get_device_id(pdev).driver_data, string_of(platform_get_drvdata(pdev))] ⇒ 8 mine
  const child = platform_device_register_resndata(pdev.dev, "a", -1, [DEFINE_RES_IRQ(66)], 1, data, 4), names = [];
  const note = (dev, result) => { names.push(dev_name(dev)); return result; };
  [platform_get_irq(child, 0), dev_get_platdata(child.dev).value] ⇒ 66 6
  [driver_for_each_device(driver.driver, null, 0, note), driver_for_each_device(driver.driver, null, 3, note), device_for_each_child(pdev.dev, 4, note), names] ⇒ 0 3 4 b.2 a b.2 a
  device_release_driver(pdev.dev);
  [pdev.dev.driver, platform_get_drvdata(pdev)] ⇒ null null
  platform_device_unregister(child); platform_device_unregister(pdev); platform_driver_unregister(driver);`,
  `const ids = [{ name: "a", driver_data: 7 }, { name: "b", driver_data: 8 }];
  const driver = { driver: { name: "p" }, id_table: ids, probe(pdev) { platform_set_drvdata(pdev, devm_kstrdup(pdev.dev, "mine", GFP_KERNEL)); return 0; } };`,
);

table(
  "adds and removes a device's attributes",
  `cls = class_create("c"); class_create_file(cls, version.attr);
  const dev = device_create_with_groups(cls, null, 0, null, [{ attrs: [plain.attr, secret.attr, locked.attr] }], "d%d", 1);
  [plain, secret, locked].map(({ attr }) => attr.mode.toString(8)) ⇒ 644 400 600
  const group = (name) => ({ name, attrs: [plain.attr] }), gone = group("gone");
  [device_add_group(dev, gone), device_add_group(dev, group("kept")), devm_device_add_group(dev, group("managed"))] ⇒ 0 0 0
  device_remove_group(dev, gone); device_remove_file(dev, secret);
  class_for_each_device(cls, null, 9, (each, data) => (each === dev ? data : 0)) ⇒ 9`,
  `let cls; const show = (_dev, _attr, buf) => { const at = sysfs_emit(buf, "a "); return at + sysfs_emit_at(buf, at, "%d\\n", at); }, store = (_dev, _attr, _buf, count) => count;
  const plain = DEVICE_ATTR_RW("plain", show, store), secret = DEVICE_ATTR_ADMIN_RO("secret", show), locked = DEVICE_ATTR_ADMIN_RW("locked", show, store), version = CLASS_ATTR_STRING("version", 0o444, "1.0");
  function exit() { device_destroy(cls, 0); class_remove_file(cls, version.attr); class_destroy(cls); }`,
  (machine) => {
    const home = "/sys/devices/virtual/c/d1";
    expect(machine.ls(home).join(" ")).toBe("kept locked managed plain power subsystem uevent");
    expect(machine.cat(`${home}/managed/plain`)).toBe("a 2\n");
    expect(machine.cat("/sys/class/c/version")).toBe("1.0\n");
  },
);

table(
  "keeps the resources of a group that is removed, and logs under the device's name",
  `const pdev = platform_device_register_simple("p", -1, null, 0), id = variable(int), released = [];
  devres_open_group(pdev.dev, id, GFP_KERNEL) === id ⇒ 1
  devm_add_action(pdev.dev, () => { released.push("kept"); }, null); devres_remove_group(pdev.dev, id);
  const group = devres_open_group(pdev.dev, null, GFP_KERNEL); devm_add_action(pdev.dev, () => { released.push("grouped"); }, null);
  [devres_release_group(pdev.dev, group), released] ⇒ 1 grouped
  dev_warn(pdev.dev, "hot %d\\n", 9);
  [dev_err_probe(pdev.dev, -EIO, "no %s\\n", "clock"), dev_err_probe(pdev.dev, -EPROBE_DEFER, "later\\n")] ⇒ -5 -517
  platform_device_unregister(pdev);
  released ⇒ grouped kept`,
  "",
  ({ dmesg }) =>
    expect(dmesg.filter((line) => line.startsWith("platform"))).toEqual([
      "platform p: hot 9",
      "platform p: error -EIO: no clock",
    ]),
);

table(
  "takes a kobject out of sysfs while a reference remains",
  `kept = kobject_create_and_add("kept", kernel_kobj);
  [kobject_get(kept) === kept, kref_read(kept.kref), kobject_get(null)] ⇒ 1 2 null
  kobject_del(kept); kobject_put(kept);
  [kref_read(kept.kref), kept.parent] ⇒ 1 null`,
  "let kept; function exit() { kobject_put(kept); }",
  (machine) => expect(machine.ls("/sys/kernel")).not.toContain("kept"),
);

table(
  "lets a driver's own methods call the stock ones of a variable's attribute",
  `dev = root_device_register("r");
  device_create_file(dev, all) ⇒ 0`,
  `let dev; const a = DEVICE_INT_ATTR("a", 0o644, variable(int)), b = DEVICE_ULONG_ATTR("b", 0o644, variable(ulong)), c = DEVICE_BOOL_ATTR("c", 0o644, variable(bool)), d = CLASS_ATTR_STRING("d", 0o444, "1.0");
  const all = DEVICE_ATTR_RW("all", (dev, _attr, buf) => {
    const taken = () => string_of(buf).trim();
    const texts = [device_show_int(dev, a.attr, buf) && taken(), device_show_ulong(dev, b.attr, buf) && taken(), device_show_bool(dev, c.attr, buf) && taken(), show_class_attr_string(null, d.attr, buf) && taken()];
    return sysfs_emit(buf, "%s", texts.join(" "));
  }, (dev, _attr, buf, count) => Math.min(device_store_int(dev, a.attr, buf, count), device_store_ulong(dev, b.attr, buf, count), device_store_bool(dev, c.attr, buf, count)));
  function exit() { root_device_unregister(dev); }`,
  (machine) => {
    expect(machine.write("/sys/devices/r/all", "17")).toBe(2);
    expect(machine.cat("/sys/devices/r/all")).toBe("17 11 1 1.0");
  },
);
