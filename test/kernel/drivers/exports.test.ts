import { expect, it } from "vitest";
import { lookup } from "../../../src/kernel/fs/namei.ts";
import { Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

const METHODS = `const show = (...args) => sysfs_emit(args.at(-1), "shown\\n"), store = (...args) => args.at(-1) - 1;`;

function modeOf(machine, path) {
  return machine.kernel.enter(() => (lookup(path).i_mode & 0o777).toString(8));
}

table(
  "gives buses, drivers, classes and devices their files",
  `[bus_register(bus), driver_register(driver), (dev_set_name(dev, "one"), device_is_registered(dev)), device_register(dev), device_is_registered(dev)] ⇒ 0 0 0 0 1
  group = class_create("things"); dev_set_drvdata(dev, 7);
  [dev_driver_string(dev), dev_get_drvdata(kobj_to_dev(dev.kobj)), get_device(dev) === dev, get_device(null), bus_for_each_dev(bus, null, 5, (each, n) => n), bus_for_each_dev(bus, dev, 5, (each, n) => n)] ⇒ drv 7 1 null 5 0
  put_device(dev);
  for (const attr of onBus) bus_create_file(bus, attr); for (const attr of onDriver) driver_create_file(driver, attr);
  for (const attr of onClass) class_create_file(group, attr); for (const attr of onDevice) device_create_file(dev, attr);
  for (let i = 0; i < 2; i++) { dev_err_once(dev, "1\\n"); dev_warn_once(dev, "2\\n"); dev_info_once(dev, "3\\n"); dev_dbg(dev, "hidden\\n"); }
  dev_err_ratelimited(dev, "4\\n"); dev_warn_ratelimited(dev, "5\\n"); dev_info_ratelimited(dev, "6\\n"); dev_printk(KERN_INFO, dev, "7\\n");
  for (const log of [dev_emerg, dev_alert, dev_crit, dev_err, dev_notice]) log(dev, "%d\\n", 8);`,
  `${METHODS} let group; const bus = { name: "b" }, driver = { name: "drv", bus }, dev = variable(device, { bus, release() {} });
  const onBus = [BUS_ATTR_RO("ro", show), BUS_ATTR_RW("rw", show, store)], onClass = [CLASS_ATTR_RW("rw", show, store), CLASS_ATTR_WO("wo", store)];
  const onDriver = [DRIVER_ATTR_RO("ro", show), DRIVER_ATTR_RW("rw", show, store), DRIVER_ATTR_WO("wo", store)], onDevice = [DEVICE_ATTR("rw", 0o644, show, store), DEVICE_ATTR_WO("wo", store)];
  function exit() { for (const attr of onBus) bus_remove_file(bus, attr); for (const attr of onDriver) driver_remove_file(driver, attr); for (const attr of onClass) class_remove_file(group, attr);
    device_del(dev); put_device(dev); class_destroy(group); driver_unregister(driver); bus_unregister(bus); }`,
  (machine) => {
    const behaviour = {
      ro: ["444", "shown\n", -13],
      rw: ["644", "shown\n", 2],
      wo: ["200", -13, 2],
    };
    const files =
      "bus/b/ro bus/b/rw bus/b/drivers/drv/ro bus/b/drivers/drv/rw bus/b/drivers/drv/wo class/things/rw class/things/wo devices/one/rw devices/one/wo";
    for (const path of files.split(" ").map((file) => `/sys/${file}`)) {
      const found = [modeOf(machine, path), machine.cat(path), machine.write(path, "abc")];
      expect([path, ...found]).toEqual([path, ...behaviour[path.slice(-2)]]);
    }
    expect(machine.dmesg.slice(-12)).toEqual([..."123456788888"].map((n) => `drv one: ${n}`));
  },
);

table(
  "finds a platform device's resources, and gives back what its driver took",
  `const resources = [DEFINE_RES_NAMED(0xfe000000, 16, "regs", IORESOURCE_MEM), DEFINE_RES_IO(0x60, 4), DEFINE_RES_IRQ_NAMED(64, "rx")], G = GFP_KERNEL;
  const pdev = platform_device_register_simple("chip", -1, resources, 3), undone = [], note = (n) => undone.push(n), driver = { driver: { name: "chip" } };
  function probe(found) { const dev = found.dev;
  [to_platform_device(dev) === pdev, resource_type(resources[1]), resource_size(platform_get_resource_byname(found, IORESOURCE_MEM, "regs")), platform_get_resource_byname(found, IORESOURCE_IO, "regs")] ⇒ 1 256 16 null
  [platform_get_irq_byname(found, "rx"), platform_get_irq_byname(found, "tx"), platform_get_irq_optional(found, 0), platform_get_irq_optional(found, 1)] ⇒ 64 -6 64 -6
  [readb(devm_platform_ioremap_resource_byname(found, "regs")), devm_ioremap_resource(dev, resources[0]), devm_ioremap_resource(dev, null), devm_request_mem_region(dev, 0xfe000008, 1, "x"), devm_request_mem_region(dev, 0xfe000010, 1, "x").end] ⇒ 255 ERR -16 ERR -22 null 4261412880
  devm_iounmap(dev, devm_ioremap(dev, 0xfd000000, 4)); devm_ioremap(dev, 0xfd000000, 4); devm_kfree(dev, devm_kmalloc(dev, 4, G)); devm_kmalloc_array(dev, 2, 4, G)[7] = 1;
  [string_of(devm_kasprintf(dev, G, "%d", 5)), devm_kcalloc(dev, 2, 4, G)[7], devm_kmemdup(dev, "a", 1, G)[0], devm_kmalloc_array(dev, 2 ** 40, 2 ** 40, G)] ⇒ 5 0 97 null
  for (const n of [1, 2, 3, 4]) devm_add_action(dev, note, n); devm_release_action(dev, note, 2); devm_remove_action(dev, note, 3); return 0; }
  const bound = platform_driver_probe(driver, probe), late = platform_device_register_data(null, "chip", 1, variable(int, 9), 4);
  [bound, late.dev.driver, cast(int, late.dev.platform_data).value, platform_driver_probe({ driver: { name: "none" } }, probe)] ⇒ 0 null 9 -19
  platform_driver_unregister(driver); platform_device_del(late); platform_device_put(late); platform_device_unregister(pdev);
  undone ⇒ 2 4 1
  pm_sleep_ptr(probe) === probe ⇒ 1`,
);

table(
  "adds a character device with its node, or for some minors",
  `major = __register_chrdev(0, 4, 2, "some", fops); device_initialize(dev); dev_set_name(dev, "both"); dev.devt = MKDEV(major, 9); cdev_init(chars, fops);
  [major > 0, __register_chrdev(major, 5, 1, "clash", fops), cdev_device_add(chars, dev)] ⇒ 1 -16 0`,
  `let major; const fops = { read: (file, buf, count, ppos) => simple_read_from_buffer(buf, count, ppos, "hi", 2) }, chars = variable(cdev), dev = variable(device, { release() {} });
  function exit() { cdev_device_del(chars, dev); put_device(dev); __unregister_chrdev(major, 4, 2, "some"); }`,
  (machine) => expect(machine.cat("/dev/both")).toBe("hi"),
);

it.each([
  ["bool", "bool", "y", "Y\n", "2"],
  ["uint", "uint", "0x10", "16\n", "-1"],
  ["long", "long", "-5", "-5\n", "x"],
  ["ulong", "ulong", "010", "8\n", "1 2"],
  ["charp", "charp", "text", "text\n", undefined],
])("reads and sets a parameter through param_set_%s", (name, type, text, shown, refused) => {
  const machine = new Machine();
  machine.load(`const p = module_param_cb({ set: param_set_${name}, get: param_get_${name} }, variable(${type}), 0o644);
    function init() { kernel_param_lock(THIS_MODULE); kernel_param_unlock(THIS_MODULE); __module_get(THIS_MODULE); module_put(THIS_MODULE); return 0; }
    export default defineModule({ name: "test", license: "GPL", params: { p }, init, exit() {} });`);
  const path = "/sys/module/test/parameters/p";
  expect([machine.write(path, text), machine.cat(path)]).toEqual([text.length, shown]);
  if (refused) expect(machine.write(path, refused)).toBe(-22);
  expect([machine.rmmod(), machine.found]).toEqual([0, []]);
});

table(
  "builds a kobject by hand, with groups and binary files",
  `kobject_set_name(set.kobj, "set%d", 1); set.kobj.parent = kernel_kobj; set.kobj.ktype = type; kobject_init(kobj, type); for (const attr of files) sysfs_attr_init(attr); sysfs_bin_attr_init(binaries[0]);
  [kset_register(set), kset_get(set) === set, (kset_put(set), kobj.kset = set, kobject_add(kobj, null, "a/%s", "b")), kobject_name(kobj), kobject_get_unless_zero(kobj) === kobj, kobject_get_unless_zero(null)] ⇒ 0 1 0 a!b 1 null
  kobject_put(kobj); const extra = { name: "g", attrs: [files[1]] }, third = __ATTR_RO("third", show);
  [kobject_uevent_env(kobj, KOBJ_CHANGE, ["A=1", null]), sysfs_create_files(kobj, files), sysfs_chmod_file(kobj, files[0], 0o440), sysfs_merge_group(kobj, extra), sysfs_create_groups(kobj, groups), sysfs_merge_group(kobj, extra)] ⇒ 0 0 0 -2 0 0
  sysfs_unmerge_group(kobj, extra); visible = 0o444;
  [sysfs_add_file_to_group(kobj, third, "none"), sysfs_add_file_to_group(kobj, third, "g"), (sysfs_remove_file_from_group(kobj, third, "g"), sysfs_update_groups(kobj, groups))] ⇒ -2 0 0
  for (const attr of binaries) sysfs_create_bin_file(kobj, attr);`,
  `${METHODS} let visible = 0; const type = { release() {}, sysfs_ops: kobj_sysfs_ops }, set = variable(kset), kobj = variable(kobject);
  const files = [__ATTR_RO_MODE("ro", 0o400, show), __ATTR_RW_MODE("rw", 0o600, show, store)], groups = [{ name: "g", attrs: [files[0]], is_visible: () => visible }];
  const get = (file, kobj, attr, buf, at, count) => { memset(buf, 120, count); return count; }, put = (...args) => args.at(-1);
  const binaries = [BIN_ATTR("b1", 0o640, get, put, 3), BIN_ATTR_WO("b2", put, 3), __BIN_ATTR("b3", 0o400, get, null, 3), __BIN_ATTR_RO("b4", get, 3), __BIN_ATTR_RW("b5", get, put, 3), __BIN_ATTR_WO("b6", put, 3)];
  function exit() { sysfs_remove_files(kobj, files); sysfs_remove_groups(kobj, groups); kobject_put(kobj); kset_unregister(set); }`,
  (machine) => {
    const home = "/sys/kernel/set1/a!b";
    const modes = "ro rw g/ro b1 b2 b3 b4 b5 b6"
      .split(" ")
      .map((f) => modeOf(machine, `${home}/${f}`));
    expect(modes.join(" ")).toBe("440 600 444 640 200 400 444 644 200");
    expect(machine.ls(`${home}/g`)).toEqual(["ro"]);
    expect([machine.cat(`${home}/b5`), machine.write(`${home}/b6`, "abcde")]).toEqual(["xxx", 3]);
  },
);
