import { expect, it } from "vitest";
import { loadC, runC } from "../../../support/c.ts";
import { Machine } from "../../../support/machine.ts";

function expectCleanUnload(machine) {
  expect(machine.rmmod()).toBe(0);
  expect(machine.found).toEqual([]);
}

it("defines the operations of seq_files and of numbers", () => {
  const machine = runC(
    `static char word[8] = "old";
    static s64 number = -4;
    static struct dentry *dir;
    static HLIST_HEAD(items);
    static struct item { int id; struct hlist_node node; } only = { 7 };

    static int word_show(struct seq_file *m, void *v) { seq_puts(m, m->private); return 0; }
    static ssize_t word_write(struct file *file, const char __user *buf, size_t n, loff_t *pos) {
      struct seq_file *m = file->private_data;
      return simple_write_to_buffer(m->private, 7, pos, buf, n);
    }
    DEFINE_SHOW_STORE_ATTRIBUTE(word);

    static int name_show(struct seq_file *m, void *v) {
      seq_printf(m, "%s %s %d", file_dentry(m->file)->d_name.name, (char *)m->private ?: "-",
                 S_ISREG(file_inode(m->file)->i_mode));
      return 0;
    }
    DEFINE_PROC_SHOW_ATTRIBUTE(name);

    static void *start(struct seq_file *m, loff_t *pos) { return seq_hlist_start_head(&items, *pos); }
    static void *next(struct seq_file *m, void *v, loff_t *pos) { return seq_hlist_next(v, &items, pos); }
    static void stop(struct seq_file *m, void *v) {}
    static int row(struct seq_file *m, void *v) {
      if (v == SEQ_START_TOKEN) seq_printf(m, "%s:", (char *)m->private ?: "-");
      else seq_printf(m, "%d", hlist_entry(v, struct item, node)->id);
      return 0;
    }
    static const struct seq_operations rows_sops = { start, stop, next, row };
    DEFINE_SEQ_ATTRIBUTE(rows);

    static int get(void *data, u64 *value) { *value = *(s64 *)data; return 0; }
    static int set(void *data, u64 value) { *(s64 *)data = value; return 0; }
    DEFINE_SIMPLE_ATTRIBUTE(a_fops, get, set, "%llx");
    DEFINE_SIMPLE_ATTRIBUTE_SIGNED(b_fops, get, set, "%lld");
    DEFINE_DEBUGFS_ATTRIBUTE(c_fops, get, NULL, "%llu");
    DEFINE_DEBUGFS_ATTRIBUTE_SIGNED(d_fops, NULL, set, "%lld");

    static int init(void) {
      const struct file_operations *numbers[] = { &a_fops, &b_fops, &c_fops, &d_fops };
      char name[] = "a";
      struct proc_dir_entry *home = proc_mkdir(name, NULL);
      hlist_add_head(&only.node, &items);
      proc_create_data("name", 0, home, &name_proc_ops, word);
      proc_create_single("single", 0, home, name_show);
      proc_create_seq_data("rows", 0, home, &rows_sops, NULL);
      dir = debugfs_create_dir(name, NULL);
      debugfs_create_file("word", 0644, dir, word, &word_fops);
      debugfs_create_file("rows", 0444, dir, word, &rows_fops);
      for (int i = 0; i < 4; i++, name[0]++) debugfs_create_file(name, 0644, dir, &number, numbers[i]);
      return 0;
    }
    static void done(void) { debugfs_remove(dir); remove_proc_subtree("a", NULL); }`,
    { includes: ["debugfs", "proc_fs"] },
  );
  const dir = "/sys/kernel/debug/a";
  const cat = (names, home = dir) => names.map((name) => machine.cat(`${home}/${name}`));
  expect(machine.write(`${dir}/word`, "new")).toBe(3);
  expect(cat(["word", "rows", "a", "b"])).toEqual(["new", "new:7", "fffffffffffffffc", "-4"]);
  expect(cat(["name", "single", "rows"], "/proc/a")).toEqual(["name new 1", "single - 1", "-:7"]);
  const written = [..."abcd"].map((name) => machine.write(`${dir}/${name}`, "-1"));
  expect(written).toEqual([-22, 2, -13, 2]);
  expect(cat(["c", "d"])).toEqual(["18446744073709551615", -13]);
  expectCleanUnload(machine);
});

it("keeps true the members of a file, an inode and a cdev", () => {
  const machine = runC(
    `static struct unit { int id; struct cdev cdev; struct fasync_struct *listeners; } unit = { 5 };
    static struct class *cls;
    static dev_t number;

    static ssize_t fill(struct kiocb *iocb, struct iov_iter *to) {
      struct unit *own = iocb->ki_filp->private_data;
      char text[32];
      int n = sprintf(text, "%d %zu %lld ", own->id, iov_iter_count(to), iocb->ki_pos);
      n += print_dev_t(text + n, file_inode(iocb->ki_filp)->i_rdev);
      return copy_to_iter(text, n, to);
    }
    static const struct file_operations opened = { .owner = THIS_MODULE, .read_iter = fill };
    static const struct file_operations fops;
    static int open(struct inode *inode, struct file *file) {
      struct unit *own = container_of(inode->i_cdev, struct unit, cdev);
      char text[16];
      pr_info("%s %s %d %d %d %d\\n", format_dev_t(text, own->cdev.dev), file->f_path.dentry->d_iname,
              file->f_op == &fops, file->f_inode == inode, file_dentry(file)->d_inode == inode,
              S_ISCHR(inode->i_mode) && file->f_mode & FMODE_READ);
      int added = fasync_helper(0, file, 1, &own->listeners);
      pr_info("%d %d\\n", added, fasync_helper(0, file, 0, &own->listeners));
      file->private_data = own;
      file->f_op = &opened;
      return 0;
    }
    static const struct file_operations fops = { .owner = THIS_MODULE, .open = open };
    static char *devnode(const struct device *dev, umode_t *mode) {
      if (mode) *mode = 0666;
      return kasprintf(GFP_KERNEL, "units/%s", dev_name(dev));
    }
    static int init(void) {
      alloc_chrdev_region(&number, 3, 1, "unit");
      cdev_init(&unit.cdev, &fops);
      kobject_set_name(&unit.cdev.kobj, "unit");
      cdev_add(&unit.cdev, number, 1);
      cls = class_create("unit");
      cls->devnode = devnode;
      return PTR_ERR_OR_ZERO(device_create(cls, NULL, number, NULL, "u%d", 0));
    }
    static void done(void) {
      device_destroy(cls, number);
      class_destroy(cls);
      cdev_del(&unit.cdev);
      unregister_chrdev_region(number, 1);
    }`,
    { includes: ["cdev", "fs", "uio"] },
  );
  expect(machine.read("/dev/units/u0", 40)).toBe("5 40 0 254:3\n");
  expect(machine.dmesg.slice(-2)).toEqual(["254:3 u0 1 1 1 1", "1 1"]);
  expectCleanUnload(machine);
});

it("declares attributes of every kind", () => {
  const machine = runC(
    `#define METHODS(id, ...) \\
      static ssize_t __maybe_unused id##_show(__VA_ARGS__, char *buf) { return sysfs_emit(buf, #id); } \\
      static ssize_t __maybe_unused id##_store(__VA_ARGS__, const char *buf, size_t n) { return n; }
    #define THREE(KIND, p, ...) METHODS(p##r, __VA_ARGS__) METHODS(p##w, __VA_ARGS__) METHODS(p##rw, __VA_ARGS__) \\
      static KIND##_ATTR_RO(p##r); static KIND##_ATTR_WO(p##w); static KIND##_ATTR_RW(p##rw)
    #define LIST(t, p) &t##_attr_##p##r.attr, &t##_attr_##p##w.attr, &t##_attr_##p##rw.attr
    THREE(DEVICE, d, struct device *dev, struct device_attribute *attr);
    THREE(CLASS, c, const struct class *cls, const struct class_attribute *attr);
    THREE(BUS, b, const struct bus_type *bus);
    THREE(DRIVER, v, struct device_driver *driver);
    METHODS(ar, struct device *dev, struct device_attribute *attr)
    METHODS(arw, struct device *dev, struct device_attribute *attr)
    static DEVICE_ATTR_ADMIN_RO(ar);
    static DEVICE_ATTR_ADMIN_RW(arw);
    static int level = -3; static unsigned long mask = 255; static bool on;
    static DEVICE_INT_ATTR(level, 0644, level);
    static DEVICE_ULONG_ATTR(mask, 0644, mask);
    static DEVICE_BOOL_ATTR(on, 0644, on);
    static CLASS_ATTR_STRING(version, 0444, "1.0");

    static char rom[4] = "abcd";
    static ssize_t rom_read(struct file *f, struct kobject *kobj, struct bin_attribute *a, char *buf, loff_t at, size_t n) {
      pr_info("%s %s\\n", dev_name(kobj_to_dev(kobj)), a->attr.name);
      memcpy(buf, rom + at, n);
      return n;
    }
    static ssize_t rom_write(struct file *f, struct kobject *kobj, struct bin_attribute *a, char *buf, loff_t at, size_t n) {
      memcpy(rom + at, buf, n);
      return n;
    }
    static BIN_ATTR_RW(rom, sizeof(rom));
    static struct bin_attribute *binary_attrs[] = { &bin_attr_rom, NULL };
    BIN_ATTRIBUTE_GROUPS(binary);

    static struct attribute *own_attrs[] = { LIST(dev, d), &dev_attr_ar.attr, &dev_attr_arw.attr,
      &dev_attr_level.attr.attr, &dev_attr_mask.attr.attr, &dev_attr_on.attr.attr, NULL };
    static struct attribute *cls_attrs[] = { LIST(class, c), &class_attr_version.attr.attr, NULL };
    static struct attribute *bus_attrs[] = { LIST(bus, b), NULL };
    static struct attribute *drv_attrs[] = { LIST(driver, v), NULL };
    ATTRIBUTE_GROUPS(own); ATTRIBUTE_GROUPS(cls); ATTRIBUTE_GROUPS(bus); ATTRIBUTE_GROUPS(drv);
    static const struct class cls = { .name = "c", .class_groups = cls_groups, .dev_groups = binary_groups };
    static const struct bus_type bus = { .name = "b", .bus_groups = bus_groups };
    static struct device_driver driver = { .name = "v", .bus = &bus, .groups = drv_groups };
    static struct device *root, *dev;

    static int init(void) {
      sysfs_attr_init(&dev_attr_ar.attr);
      if (class_register(&cls) || bus_register(&bus) || driver_register(&driver)) return -EIO;
      root = root_device_register("r");
      dev = device_create_with_groups(&cls, root, 0, NULL, own_groups, "d");
      return PTR_ERR_OR_ZERO(dev);
    }
    static void done(void) {
      pr_info("%d %lu %d\\n", level, mask, on);
      device_unregister(dev); root_device_unregister(root);
      driver_unregister(&driver); bus_unregister(&bus); class_unregister(&cls);
    }`,
    { includes: ["device"] },
  );
  const dev = "/sys/devices/r/c/d";
  const homes = { d: dev, c: "/sys/class/c", b: "/sys/bus/b", v: "/sys/bus/b/drivers/v" };
  for (const [prefix, home] of Object.entries(homes)) {
    const paths = ["r", "w", "rw"].map((kind) => `${home}/${prefix}${kind}`);
    expect(paths.map((path) => machine.cat(path))).toEqual([`${prefix}r`, -13, `${prefix}rw`]);
    expect(paths.map((path) => machine.write(path, "x"))).toEqual([-13, 1, 1]);
  }
  const shown = ["ar", "arw", "level", "mask", "on"].map((name) => machine.cat(`${dev}/${name}`));
  expect(shown).toEqual(["ar", "arw", "-3\n", "ff\n", "0\n"]);
  expect(machine.cat("/sys/class/c/version")).toBe("1.0\n");
  for (const [name, text] of Object.entries({ rom: "XY", level: "9", mask: "0x10", on: "y" })) {
    expect(machine.write(`${dev}/${name}`, text)).toBe(text.length);
  }
  expect([machine.cat(`${dev}/rom`), machine.dmesg.at(-1)]).toEqual(["XYcd", "d rom"]);
  expectCleanUnload(machine);
  expect(machine.dmesg.at(-1)).toBe("9 16 1");
});

it("gives a platform driver its device's resources, data and properties", () => {
  const machine = runC(
    `static const struct resource resources[] = { DEFINE_RES_MEM_NAMED(0xf0000000, 0x100, "regs"), DEFINE_RES_IRQ(64), DEFINE_RES_IO(0x300, 4) };
    static const u16 range[] = { 5, 9 };
    static const char *const modes[] = { "off", "on" };
    static const struct property_entry properties[] = {
      PROPERTY_ENTRY_U8("byte", 200), PROPERTY_ENTRY_U32("limit", 80), PROPERTY_ENTRY_U64("wide", ~0ULL),
      PROPERTY_ENTRY_BOOL("flag"), PROPERTY_ENTRY_STRING("label", "hall"),
      PROPERTY_ENTRY_U16_ARRAY("range", range), PROPERTY_ENTRY_STRING_ARRAY("modes", modes), {}
    };
    static struct settings { const char *name; int gain; } settings = { "data", 3 };
    static const struct platform_device_id ids[] = { { "p", (kernel_ulong_t)&settings }, {} };
    static const struct of_device_id compatible[] = { { .compatible = "acme,p" }, {} };
    MODULE_DEVICE_TABLE(of, compatible);
    _Static_assert(DMA_BIT_MASK(64) == ~0ULL && DMA_BIT_MASK(32) == 0xffffffff && !DMA_BIT_MASK(0), "");

    static void undo(void *data) { pr_info("undo %s\\n", ((struct settings *)data)->name); }
    static int probe(struct platform_device *pdev) {
      struct device *dev = &pdev->dev;
      struct settings *copy = dev_get_platdata(dev), *listed = (void *)platform_get_device_id(pdev)->driver_data;
      const char *label, *texts[2];
      u8 byte; u16 pair[2]; u32 limit; u64 wide; dma_addr_t handle;
      if (device_property_read_u8(dev, "byte", &byte) || device_property_read_u32(dev, "limit", &limit) ||
          device_property_read_u64(dev, "wide", &wide) || device_property_read_u16_array(dev, "range", pair, 2) ||
          device_property_read_string(dev, "label", &label) || device_property_read_string_array(dev, "modes", texts, 2) != 2)
        return -EINVAL;
      pr_info("%u %u %llx %u %s %s %d\\n", byte, limit, wide, pair[1], label, texts[1], device_property_read_bool(dev, "flag"));
      pr_info("%s %d %llx %s %d\\n", copy->name, listed->gain, pdev->resource[2].end, pdev->resource[1].name,
              platform_get_resource(pdev, IORESOURCE_IRQ, 0) == &pdev->resource[1]);
      pr_info("%d %d %d %d %d\\n", to_platform_device(dev) == pdev, to_platform_driver(dev->driver)->probe == probe,
              dev_is_platform(dev), dev->driver->owner == THIS_MODULE, !dev->of_node);
      if (dma_set_mask_and_coherent(dev, DMA_BIT_MASK(64)) || !dmam_alloc_coherent(dev, 8, &handle, GFP_KERNEL)) return -EIO;
      if (!devm_request_mem_region(dev, 0xf0000000, 16, "a") || request_mem_region(0xf0000000, 4, "b")) return -EBUSY;
      pr_info("%llu\\n", resource_size(request_region(0x300, 4, label)));
      release_region(0x300, 4);
      return devm_add_action_or_reset(dev, undo, copy);
    }
    static int down(struct device *dev) { dev_info(dev, "down\\n"); return 0; }
    static int up(struct device *dev) { dev_info(dev, "up\\n"); return 0; }
    static DEFINE_SIMPLE_DEV_PM_OPS(pm, down, up);
    static struct platform_driver driver = {
      .id_table = ids, .driver = { .name = "drv", .pm = pm_sleep_ptr(&pm), .of_match_table = of_match_ptr(compatible) },
    };
    static struct platform_device *pdev;
    static int init(void) {
      struct platform_device_info info = { .name = "p", .id = PLATFORM_DEVID_NONE, .res = resources, .num_res = 3,
        .data = &settings, .size_data = sizeof(settings), .properties = properties };
      pdev = platform_device_register_full(&info);
      return platform_driver_probe(&driver, probe);
    }
    static void done(void) { platform_driver_unregister(&driver); platform_device_unregister(pdev); }`,
    { includes: ["platform_device", "dma-mapping", "of"] },
  );
  machine.write("/sys/power/state", "mem");
  expectCleanUnload(machine);
  expect(machine.dmesg.slice(-7)).toEqual([
    "200 80 ffffffffffffffff 9 hall on 1",
    "data 3 303 p 1",
    "1 1 1 1 1",
    "4",
    "drv p: down",
    "drv p: up",
    "undo data",
  ]);
});

it.each([
  ["module_platform_driver(driver);", 0],
  ["module_platform_driver_probe(driver, probe);", -19],
])("makes a module of %s", (macro, result) => {
  const text = `#include <linux/platform_device.h>
    static int probe(struct platform_device *pdev) { return 0; }
    static struct platform_driver driver = { .probe = probe, .driver.name = "alone" };
    ${macro}
    MODULE_LICENSE("GPL");`;
  const machine = new Machine();
  expect(loadC(machine, "", { files: { "test.c": text } })).toBe(result);
  expect(machine.ls("/sys/bus/platform/drivers")).toEqual(result ? [] : ["alone"]);
  machine.rmmod();
  expect([machine.ls("/sys/bus/platform/drivers"), machine.found]).toEqual([[], []]);
});

it("reads the platform data and the properties of a board in TypeScript", () => {
  const machine = runC(
    `struct settings { const char *name; int gain, unset; };
    static int probe(struct platform_device *pdev) {
      struct settings *data = dev_get_platdata(&pdev->dev);
      u32 limit;
      int error = device_property_read_u32(&pdev->dev, "limit", &limit);
      pr_info("%s %d %d %u\\n", data->name, data->gain, data->unset, limit);
      return error;
    }
    static struct platform_driver driver = { .probe = probe, .driver.name = "p" };
    static int init(void) { return platform_driver_register(&driver); }`,
    { includes: ["platform_device", "property"] },
  );
  machine.load(
    `function init() {
      const data = { name: "hall", gain: 3 }, properties = [PROPERTY_ENTRY_U32("limit", 80)];
      return PTR_ERR_OR_ZERO(platform_device_register_full({ name: "p", data, properties }));
    }`,
    { name: "board" },
  );
  expect([machine.dmesg.at(-1), machine.found]).toEqual(["hall 3 0 80", []]);
});

it("takes a type of parameter that the module defines", () => {
  const machine = runC(
    `static int set_percent(const char *text, const struct kernel_param *kp) {
      int error = param_set_int(text, kp);
      pr_info("%s\\n", kp->name);
      *(int *)kp->arg = min(*(int *)kp->arg, 100);
      return error;
    }
    static const struct kernel_param_ops param_ops_percent = { .set = set_percent, .get = param_get_int };
    #define param_check_percent(name, p) __param_check(name, p, int)
    static int level, levels[2];
    module_param(level, percent, 0644);
    module_param_array(levels, percent, NULL, 0644);`,
    { args: ["level=300", "levels=5,101"] },
  );
  const shown = ["level", "levels"].map((name) =>
    machine.cat(`/sys/module/test/parameters/${name}`),
  );
  expect(shown).toEqual(["100\n", "5,100\n"]);
  expect(machine.dmesg.slice(-3)).toEqual(["level", "levels", "levels"]);
});

it("takes names and levels from buffers", () => {
  const machine = runC(
    `static struct miscdevice misc = { MISC_DYNAMIC_MINOR };
    static const struct file_operations fops;
    static struct kset *set;
    static struct kobject *kobj;
    static char name[8] = "n", level[] = KERN_INFO, variable[] = "A=1";
    static int init(void) {
      char *envp[] = { variable, NULL };
      misc.name = misc.nodename = name;
      misc.fops = &fops;
      misc_register(&misc);
      set = kset_create_and_add(name, NULL, kernel_kobj);
      kobj = kobject_create_and_add(name, &set->kobj);
      if (sysfs_create_link(kobj, &misc.this_device->kobj, name)) return -EIO;
      dev_printk(level, misc.this_device, "%s %d\\n", kobj->parent->name, kobject_uevent_env(&misc.this_device->kobj, KOBJ_CHANGE, envp));
      return 0;
    }
    static void done(void) { kobject_put(kobj); kset_unregister(set); misc_deregister(&misc); }`,
    { includes: ["miscdevice", "fs"] },
  );
  expect(machine.dmesg.at(-1)).toBe("misc n: n 0");
  expect(machine.cat("/sys/kernel/n/n/n/dev")).toBe("10:256\n");
  expect(machine.cat("/sys/kernel/debug/uevents")).toContain("SUBSYSTEM=misc A=1");
  expectCleanUnload(machine);
});
