// What the examples of books and tutorials use, beyond the other areas.
import { describe, expect, it } from "vitest";
import { EBADF } from "../../../../src/kernel/core/errno.ts";
import { loadedModules } from "../../../../src/kernel/core/module.ts";
import { O_RDWR } from "../../../../src/kernel/fs/flags.ts";
import { UserBuffer } from "../../../../src/kernel/uaccess/user-memory.ts";
import { compile } from "../../../../src/loader/compile.ts";
import * as sys from "../../../../src/user/syscalls.ts";
import { cSources, runC } from "../../../support/c.ts";
import { lineOf } from "../../../support/machine.ts";

function logOf(includes, statements) {
  const machine = runC(`static int init(void) { ${statements}; return 0; }`, { includes });
  expect(machine.findings.map(({ message }) => message)).toEqual([]);
  return machine.dmesg;
}

function errorOf(sources) {
  try {
    compile(sources);
  } catch (error) {
    return error;
  }
}

const withDevice = (text) => `${text}
  static struct miscdevice misc = { .minor = MISC_DYNAMIC_MINOR, .name = "it", .fops = &fops };
  static int init(void) { return misc_register(&misc); }
  static void done(void) { misc_deregister(&misc); }`;

describe("a module in C", () => {
  it("reads the kernel's names", () => {
    const statements = String.raw`struct new_utsname *names = utsname();
      pr_info("%s %s\n", names->sysname, init_uts_ns.name.machine)`;
    expect(logOf(["utsname"], statements)).toEqual(["Linux x86_64"]);
  });

  it("may first mention an opaque struct of the kernel's inside a function", () => {
    const text = `static int init(void) {
        struct workqueue_struct *queue = alloc_workqueue("q", 0, 0);
        struct proc_dir_entry *entry = proc_mkdir("d", NULL);
        proc_remove(entry);
        destroy_workqueue(queue);
        return 0;
      }`;
    expect(runC(text, { includes: ["proc_fs", "workqueue"] }).rmmod()).toBe(0);
  });

  it("is not offered a name that is itself undeclared", () => {
    const text = "void f(void) { quux_whirr(); quux_whirrs(); }";
    expect(errorOf(cSources(text)).others).toMatchObject([{ help: undefined }]);
  });

  it("reads a terminal's number and its driver's name", () => {
    const statements = String.raw`struct tty_struct *tty = vc_cons[fg_console].d->port.tty;
      pr_info("%d:%d %s\n", MAJOR(tty_devnum(tty)), MINOR(tty_devnum(tty)), tty->driver->driver_name)`;
    expect(logOf(["tty", "vt_kern", "console_struct"], statements)).toEqual(["4:1 (null)"]);
  });

  it("finds no device tree", () => {
    const statements = String.raw`struct device_node *node = of_find_node_by_path("/"); u32 n = 5;
      pr_info("%d %d %d %u\n", !node, of_property_read_u32(node, "n", &n), of_property_read_bool(node, "b"), n);
      of_node_put(node)`;
    expect(logOf(["of"], statements)).toEqual(["1 -38 0 5"]);
  });

  it("gives a device a DMA mask of its own, and maps a buffer", () => {
    const statements = String.raw`static u64 mask;
      struct platform_device *pdev = platform_device_alloc("d", -1);
      char *buffer = kzalloc(8, GFP_KERNEL);
      pdev->dev.dma_mask = &mask;
      if (dma_set_mask(&pdev->dev, DMA_BIT_MASK(64))) return -EIO;
      dma_addr_t handle = dma_map_single(&pdev->dev, buffer, 8, DMA_BIDIRECTIONAL);
      pr_info("%llx %d %d %d\n", mask, handle == virt_to_phys(buffer),
              dma_mapping_error(&pdev->dev, handle), dma_mapping_error(&pdev->dev, DMA_MAPPING_ERROR));
      dma_unmap_single(&pdev->dev, handle, 8, DMA_BIDIRECTIONAL)`;
    expect(logOf(["dma-mapping", "io", "platform_device"], statements)).toEqual([
      "ffffffffffffffff 1 0 -12",
    ]);
  });

  it("gets an empty read and an oops from a filesystem's methods on a device", () => {
    const text = withDevice(String.raw`
      static ssize_t both(struct kiocb *iocb, struct iov_iter *iter) {
        pr_info("%d %d\n", is_sync_kiocb(iocb), iov_iter_rw(iter) == WRITE);
        if (iov_iter_rw(iter) == READ) return generic_file_read_iter(iocb, iter);
        return generic_file_write_iter(iocb, iter);
      }
      static const struct file_operations fops = { .read_iter = both, .write_iter = both };`);
    const machine = runC(text, { includes: ["fs", "miscdevice", "uio"] });
    expect([machine.read("/dev/it"), machine.write("/dev/it", "x")]).toEqual(["", undefined]);
    expect(machine.dmesg.slice(0, 2)).toEqual(["1 0", "1 1"]);
    expect(machine.found).toEqual([`null-dereference:${lineOf(text, "file_write_iter")}`]);
  });

  it("hands out a file with no name, which keeps the module loaded until it is released", () => {
    const text = withDevice(String.raw`
      static ssize_t get(struct file *file, char __user *to, size_t size, loff_t *at)
      { return simple_read_from_buffer(to, size, at, file->private_data, 2); }
      static int release(struct inode *inode, struct file *file) { pr_info("released\n"); return 0; }
      static const struct file_operations nameless = { .owner = THIS_MODULE, .read = get, .write = (void *)get, .release = release };
      static long ioctl(struct file *file, unsigned int cmd, unsigned long arg)
      { return anon_inode_getfd("[it]", &nameless, "hi", O_RDONLY | O_CLOEXEC); }
      static const struct file_operations fops = { .unlocked_ioctl = ioctl };`);
    const machine = runC(text, { includes: ["anon_inodes", "fs", "miscdevice"] });
    function* use() {
      const fd = yield* sys.ioctl(yield* sys.open("/dev/it", O_RDWR), 0x6b01, 0);
      const buffer = new UserBuffer(8);
      const read = Buffer.from(sys.bytesRead(buffer, yield* sys.read(fd, buffer))).toString();
      const pins = loadedModules().get("test").refcount;
      return [fd, read, yield* sys.write(fd, buffer), pins];
    }
    expect(machine.run(use())).toEqual([4, "hi", -EBADF, 1]);
    expect([machine.dmesg, machine.rmmod(), machine.found]).toEqual([["released"], 0, []]);
  });
});

describe("an older form", () => {
  const sources = (headers, statements) =>
    cSources(`${headers}\nvoid f(void) { ${statements}; }`, { includes: ["mm", "kprobes"] });

  it.each([
    ["5.14", "5.13", "", "struct kprobe probe; probe.fault_handler = NULL"],
    ["5.18", "5.17", "#include <linux/genhd.h>", ""],
    ["6.3", "6.2", "", "struct vm_area_struct *vma = NULL; vma->vm_flags |= VM_IO"],
    ["6.12", "6.11", "", "kvfree(kvrealloc(NULL, 0, 8, GFP_KERNEL))"],
  ])("is said to have gone in %s, and compiles for %s", (release, linux, headers, statements) => {
    expect(errorOf(sources(headers, statements)).help).toContain(`Linux ${release} `);
    expect(compile({ ...sources(headers, statements), c: { linux } }).name).toBe("test");
  });

  it("is refused as kmod's limit if it needs /sys/class/gpio", () => {
    const exporting = sources("#include <linux/gpio.h>", "gpio_export(3, false)");
    expect(() => compile({ ...exporting, c: { linux: "5.10" } })).toThrow("/sys/class/gpio");
  });
});
