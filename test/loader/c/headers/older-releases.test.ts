// Modules as courses wrote them for an older Linux: each runs with that release, and not with 6.12.
import { describe, expect, it } from "vitest";
import { ESPIPE } from "../../../../src/kernel/core/errno.ts";
import { sys_init_module } from "../../../../src/kernel/module/load.ts";
import { compile } from "../../../../src/loader/compile.ts";
import * as sys from "../../../../src/user/syscalls.ts";
import { Machine } from "../../../support/machine.ts";

function compiled(linux: string, { headers = "", top = "", init = "", exit = "" }) {
  const text = `#include <linux/module.h>
${headers.replace(/(\S+) ?/g, "#include <$1.h>\n")}
${top}
static int __init start(void) { ${init}; return 0; }
static void __exit stop(void) { ${exit}; }
module_init(start);
module_exit(stop);
MODULE_LICENSE("GPL");`;
  return compile({ entry: "test.c", files: { "test.c": text }, c: { linux } });
}

/** Loads it for the last release that has its form, and checks that the next one refuses it. */
function runs(last: string, next: string, parts, check) {
  expect(() => compiled(next, parts)).toThrow();
  const machine = new Machine();
  expect(machine.run(sys_init_module(compiled(last, parts), []), "insmod")).toBe(0);
  check(machine);
  expect(machine.rmmod()).toBe(0);
  expect(machine.found).toEqual([]);
  return machine;
}

const logs = (line: string) => (machine) => expect(machine.dmesg).toContain(line);

describe("older releases", () => {
  it("give class_create an owner, and a class callbacks without const", () => {
    const top = `static struct class *cls;
      static char *node(struct device *dev, umode_t *mode) { return kstrdup("old/one", GFP_KERNEL); }
      static int uevent(struct device *dev, struct kobj_uevent_env *env) { return 0; }
      static ssize_t show(struct class *c, struct class_attribute *a, char *buf)
      { return sprintf(buf, "%s\\n", c->name); }
      static struct class_attribute attr = __ATTR(title, 0444, show, NULL);`;
    const init = `cls = class_create(THIS_MODULE, "old");
      cls->devnode = node;
      cls->dev_uevent = uevent;
      device_create(cls, NULL, MKDEV(240, 0), NULL, "one");
      return class_create_file(cls, &attr)`;
    const exit =
      "device_destroy(cls, MKDEV(240, 0)); class_remove_file(cls, &attr); class_destroy(cls)";
    runs("6.1", "6.2", { headers: "linux/device", top, init, exit }, (machine) => {
      expect(machine.ls("/dev/old")).toEqual(["one"]);
      expect(machine.cat("/sys/class/old/title")).toBe("old\n");
    });
  });

  it("let a static class name its owner", () => {
    const top = 'static struct class cls = { .name = "old", .owner = THIS_MODULE };';
    const [init, exit] = ["return class_register(&cls)", "class_unregister(&cls)"];
    runs("6.3", "6.4", { headers: "linux/device", top, init, exit }, (machine) => {
      expect(machine.ls("/sys/class")).toContain("old");
    });
  });

  it("give proc_create a file_operations, and have PDE_DATA", () => {
    const top = `static ssize_t read(struct file *file, char __user *buf, size_t n, loff_t *pos)
      { return simple_read_from_buffer(buf, n, pos, PDE_DATA(file_inode(file)) ?: "none", 4); }
      static const struct file_operations fops = { .owner = THIS_MODULE, .read = read };`;
    const init = 'proc_create("a", 0, NULL, &fops); proc_create_data("b", 0, NULL, &fops, "data")';
    const exit = 'remove_proc_entry("a", NULL); remove_proc_entry("b", NULL)';
    runs("5.5", "5.6", { headers: "linux/proc_fs", top, init, exit }, (machine) => {
      expect([machine.cat("/proc/a"), machine.cat("/proc/b")]).toEqual(["none", "data"]);
    });
  });

  it("have no_llseek", () => {
    const top = `static const struct file_operations fops = { .owner = THIS_MODULE, .llseek = no_llseek };
      static struct miscdevice misc = { MISC_DYNAMIC_MINOR, "old", &fops };`;
    const [init, exit] = ["return misc_register(&misc)", "misc_deregister(&misc)"];
    runs("6.11", "6.12", { headers: "linux/miscdevice", top, init, exit }, (machine) => {
      function* seek() {
        return yield* sys.seek(yield* sys.open("/dev/old", 0), 1);
      }
      expect(machine.run(seek())).toBe(-ESPIPE);
    });
  });

  it("let a platform driver's remove return an int", () => {
    const top = `static int probe(struct platform_device *pdev) { return 0; }
      static int remove(struct platform_device *pdev) { pr_info("removed %s\\n", pdev->name); return 0; }
      static struct platform_driver driver = { .probe = probe, .remove = remove, .driver.name = "old" };`;
    const init = `platform_driver_register(&driver);
      platform_device_unregister(platform_device_register_simple("old", -1, NULL, 0))`;
    const exit = "platform_driver_unregister(&driver)";
    runs(
      "6.10",
      "6.11",
      { headers: "linux/platform_device", top, init, exit },
      logs("removed old"),
    );
  });

  it("take a kobject's files from default_attrs", () => {
    const top = `static ssize_t size_show(struct kobject *k, struct kobj_attribute *a, char *buf)
      { return sprintf(buf, "7\\n"); }
      static struct kobj_attribute size = __ATTR_RO(size);
      static struct attribute *attrs[] = { &size.attr, NULL };
      static void release(struct kobject *k) { kfree(k); }
      static struct kobj_type type = { release, &kobj_sysfs_ops, .default_attrs = attrs };
      static struct kobject *kobj;`;
    const init = `kobj = kzalloc(sizeof(*kobj), GFP_KERNEL);
      return kobject_init_and_add(kobj, &type, kernel_kobj, "old%d", 1)`;
    runs("5.17", "5.18", { top, init, exit: "kobject_put(kobj)" }, (machine) => {
      expect(machine.cat("/sys/kernel/old1/size")).toBe("7\n");
    });
  });

  it("let a driver write vm_flags", () => {
    const top = `static int map(struct file *file, struct vm_area_struct *vma)
      {
        vma->vm_flags |= VM_IO;
        vm_flags_set(vma, VM_DONTDUMP);
        pr_info("%d\\n", (vma->vm_flags & (VM_IO | VM_DONTDUMP)) == (VM_IO | VM_DONTDUMP));
        return -ENODEV;
      }
      static const struct file_operations fops = { .owner = THIS_MODULE, .mmap = map };
      static struct miscdevice misc = { MISC_DYNAMIC_MINOR, "old", &fops };`;
    const [init, exit] = ["return misc_register(&misc)", "misc_deregister(&misc)"];
    runs("6.2", "6.3", { headers: "linux/miscdevice linux/mm", top, init, exit }, (machine) => {
      function* map() {
        return yield* sys.mmap(yield* sys.open("/dev/old", 0), 4096, "r");
      }
      machine.run(map());
      expect(machine.dmesg).toContain("1");
    });
  });

  it("give the file that debugfs_create_u32 made", () => {
    const top = "static u32 value = 5; static struct dentry *file;";
    const init = 'file = debugfs_create_u32("old", 0444, NULL, &value)';
    const parts = { headers: "linux/debugfs", top, init, exit: "debugfs_remove(file)" };
    const machine = runs("5.6", "5.7", parts, (machine) => {
      expect(machine.cat("/sys/kernel/debug/old")).toBe("5\n");
    });
    expect(machine.ls("/sys/kernel/debug")).not.toContain("old");
  });

  it("end a thread with complete_and_exit", () => {
    const top = `static struct completion done;
      static int thread(void *data) { pr_info("ran\\n"); complete_and_exit(&done, 0); }`;
    const init =
      'init_completion(&done); kthread_run(thread, NULL, "old"); wait_for_completion(&done)';
    runs("5.16", "5.17", { headers: "linux/kthread", top, init }, logs("ran"));
  });

  // biome-ignore format: a table
  it.each([
    ["5.4", "5.5", "", 'pr_warning("careful\\n")', "careful"],
    ["5.5", "5.6", "", 'struct timespec t; getnstimeofday(&t); pr_info("%d\\n", t.tv_sec > 0)', "1"],
    ["5.5", "5.6", "", 'pr_info("%zu\\n", FIELD_SIZEOF(struct list_head, prev))', "8"],
    ["5.5", "5.6", "linux/io", 'pr_info("%d\\n", ioremap_nocache == ioremap)', "1"],
    ["5.9", "5.10", "", 'kzfree(kmalloc(8, GFP_KERNEL)); pr_info("freed\\n")', "freed"],
    ["5.11", "5.12", "", 'MODULE_SUPPORTED_DEVICE("x"); pr_info("fine\\n")', "fine"],
    ["5.13", "5.14", "", 'pr_info("%d\\n", current->state == TASK_RUNNING)', "1"],
    ["5.14", "5.15", "stdarg", 'pr_info("included\\n")', "included"],
    ["5.17", "5.18", "linux/genhd", 'pr_info("%d\\n", DISK_NAME_LEN)', "32"],
    ["6.0", "6.1", "linux/random", 'pr_info("%d\\n", prandom_u32() != get_random_int())', "1"],
    ["6.1", "6.2", "linux/random", 'pr_info("%u\\n", prandom_u32_max(1))', "0"],
    ["6.3", "6.4", "linux/gpio", 'gpio_request(3, "x"); pr_info("%d\\n", gpio_set_debounce(3, 1)); gpio_free(3)', "-524"],
    ["6.7", "6.8", "", 'char to[4]; size_t n = strlcpy(to, "abcdef", 4); pr_info("%s %zu\\n", to, n)', "abc 6"],
    ["6.9", "6.10", "", 'vfree(vmalloc(8)); pr_info("visible\\n")', "visible"],
    ["6.9", "6.10", "linux/gpio", 'struct gpio all[] = { { 3, GPIOF_OUT_INIT_HIGH, "x" } }; gpio_request_array(all, 1); pr_info("%d\\n", gpio_get_value(3)); gpio_free_array(all, 1)', "1"],
    ["6.11", "6.12", "asm/unaligned", 'pr_info("%x\\n", get_unaligned_be16("\\1\\2"))', "102"],
    ["6.3", "6.4", "", 'static DEFINE_SEMAPHORE(s); int a = down_trylock(&s), b = down_trylock(&s); up(&s); pr_info("%d %d\\n", a, b)', "0 1"],
  ])("up to %s, and not from %s: %s %s", (last, next, headers, init, line) => {
    runs(last, next, { headers, init }, logs(line));
  });

  it("allocate a disk without limits, and refuse a block size that would be ignored", () => {
    const top = `static blk_status_t queue(struct blk_mq_hw_ctx *h, const struct blk_mq_queue_data *d)
      { return BLK_STS_IOERR; }
      static const struct blk_mq_ops ops = { .queue_rq = queue };
      static struct blk_mq_tag_set set;`;
    const sized = (size) => ({
      headers: "linux/blk-mq",
      top,
      init: `struct gendisk *disk = blk_alloc_disk(NUMA_NO_NODE);
        blk_queue_logical_block_size(disk->queue, ${size});
        blk_cleanup_disk(disk);
        blk_mq_alloc_sq_tag_set(&set, &ops, 4, 0);
        disk = blk_mq_alloc_disk(&set, "data");
        pr_info("%s\\n", (char *)disk->queue->queuedata);
        blk_cleanup_disk(disk);
        blk_mq_free_tag_set(&set)`,
    });
    runs("5.15", "6.9", sized(512), logs("data"));
    expect(() => compiled("5.15", sized(4096))).toThrow("kmod's limit");
  });

  it("give a tasklet its data", () => {
    const top = `static void run(unsigned long data) { pr_info("%s\\n", (char *)data); }
      static DECLARE_TASKLET(first, run, (unsigned long)"first");
      static DECLARE_TASKLET_DISABLED(second, run, (unsigned long)"second");`;
    const init = `tasklet_schedule(&second); tasklet_schedule(&first);
      msleep(10); tasklet_enable(&second); msleep(10)`;
    const exit = "tasklet_kill(&first); tasklet_kill(&second)";
    runs("5.8", "5.9", { headers: "linux/interrupt linux/delay", top, init, exit }, (machine) => {
      expect(machine.dmesg.slice(-2)).toEqual(["first", "second"]);
    });
  });
});
