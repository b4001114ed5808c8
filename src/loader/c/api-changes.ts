// Changes in Linux that older tutorials trip on: the release that made each, and the new form.
import type { Advice } from "./preprocessed.ts";
import { linuxVersionCode, OLDEST_LINUX } from "./settings.ts";

/**
 * How a use of a name went wrong: a "call" or a "macro" has the wrong number of arguments, a value
 * has the wrong "type", a "member" does not exist, or the name is "undeclared".
 */
export type Misuse = "call" | "macro" | "type" | "member" | "undeclared";

type Change = readonly [release: string, what: string, now: string];

const TIMERS =
  "timer_setup(&timer, callback, 0), with void callback(struct timer_list *t) and from_timer()";
const PROC_CREATE = "proc_create(name, mode, parent, &ops), with a struct proc_ops";
const DISKS = "blk_mq_alloc_disk() or blk_alloc_disk(), which make the disk with its queue";
const TIME = "struct timespec64 and ktime_get_real_ts64(&ts)";
const IOCTL: Change = [
  "2.6.36",
  "removed .ioctl",
  ".unlocked_ioctl = f, with long f(struct file *file, unsigned int cmd, unsigned long arg)",
];
const PROC_OPS: Change = [
  "5.6",
  "gave /proc files a struct proc_ops in place of struct file_operations",
  "static const struct proc_ops ops = { .proc_open = ..., .proc_read = ..., .proc_write = ... };",
];
const CLASS_ATTRIBUTE: Change = [
  "6.4",
  "made these parameters const",
  "(const struct class *class, const struct class_attribute *attr, ...)",
];

/** Functions and macros whose arguments changed. */
const ARGUMENTS: Record<string, Change> = {
  class_create: ["6.4", "dropped the owner from class_create()", 'class_create("name")'],
  access_ok: ["5.0", "dropped the type from access_ok()", "access_ok(addr, size)"],
  DEFINE_SEMAPHORE: ["6.4", "gave DEFINE_SEMAPHORE() a count", "DEFINE_SEMAPHORE(name, 1)"],
  DECLARE_TASKLET: [
    "5.9",
    "dropped the data from DECLARE_TASKLET()",
    "DECLARE_TASKLET(name, callback), with void callback(struct tasklet_struct *t)",
  ],
  DECLARE_TASKLET_DISABLED: [
    "5.9",
    "dropped the data from DECLARE_TASKLET_DISABLED()",
    "DECLARE_TASKLET_DISABLED(name, callback), with void callback(struct tasklet_struct *t)",
  ],
  DEFINE_TIMER: [
    "4.15",
    "dropped the expiry and the data from DEFINE_TIMER()",
    "DEFINE_TIMER(name, callback)",
  ],
  INIT_WORK: [
    "2.6.20",
    "dropped the data from INIT_WORK()",
    "INIT_WORK(&work, f), with void f(struct work_struct *work)",
  ],
  DECLARE_WORK: [
    "2.6.20",
    "dropped the data from DECLARE_WORK()",
    "DECLARE_WORK(name, f), with void f(struct work_struct *work)",
  ],
  hlist_for_each_entry: [
    "3.9",
    "dropped the node from hlist_for_each_entry()",
    "hlist_for_each_entry(pos, head, member)",
  ],
  kvrealloc: ["6.12", "dropped the old size from kvrealloc()", "kvrealloc(p, size, flags)"],
  eventfd_signal: ["6.8", "dropped the count from eventfd_signal()", "eventfd_signal(ctx)"],
  blk_alloc_disk: ["6.9", "gave blk_alloc_disk() the queue's limits", "blk_alloc_disk(NULL, node)"],
  blk_mq_alloc_disk: [
    "6.9",
    "gave blk_mq_alloc_disk() the queue's limits",
    "blk_mq_alloc_disk(set, NULL, data)",
  ],
};

/** Functions that take, and members that hold, another type than they did. */
const TYPES: Record<string, Change> = {
  proc_create: PROC_OPS,
  proc_create_data: PROC_OPS,
  "struct platform_driver.remove": [
    "6.11",
    "made a platform driver's remove return nothing",
    "static void my_remove(struct platform_device *pdev)",
  ],
  "struct timer_list.function": ["4.15", "passes a timer's callback the timer itself", TIMERS],
  "struct tasklet_struct.callback": [
    "5.9",
    "passes a tasklet's callback the tasklet itself",
    "void callback(struct tasklet_struct *t)",
  ],
  "struct class.devnode": [
    "6.2",
    "made the device const",
    "char *devnode(const struct device *dev, umode_t *mode)",
  ],
  "struct class.dev_uevent": [
    "6.2",
    "made the device const",
    "int uevent(const struct device *dev, struct kobj_uevent_env *env)",
  ],
  "struct bus_type.uevent": [
    "6.3",
    "made the device const",
    "int uevent(const struct device *dev, struct kobj_uevent_env *env)",
  ],
  "struct bus_type.match": [
    "6.11",
    "made the driver const",
    "int match(struct device *dev, const struct device_driver *drv)",
  ],
  "struct vm_area_struct.vm_flags": [
    "6.3",
    "made an area's flags const",
    "vm_flags_set(vma, flags) or vm_flags_clear(vma, flags)",
  ],
  "struct block_device_operations.open": [
    "6.5",
    "passes open() the disk",
    "int open(struct gendisk *disk, blk_mode_t mode)",
  ],
  "struct block_device_operations.release": [
    "6.5",
    "dropped the mode from release()",
    "void release(struct gendisk *disk)",
  ],
  "struct class_attribute.show": CLASS_ATTRIBUTE,
  "struct class_attribute.store": CLASS_ATTRIBUTE,
  "struct vm_operations_struct.fault": [
    "4.11",
    "dropped the area from fault(), which since 4.17 returns vm_fault_t",
    "vm_fault_t fault(struct vm_fault *vmf)",
  ],
};

/** Names and members that are gone. */
const REMOVED: Record<string, Change> = {
  "struct file_operations.ioctl": IOCTL,
  "struct file_operations.readdir": ["3.11", "removed .readdir", ".iterate_shared"],
  "struct file_operations.aio_read": ["4.1", "removed .aio_read", ".read_iter"],
  "struct file_operations.aio_write": ["4.1", "removed .aio_write", ".write_iter"],
  "struct file.f_dentry": ["3.19", "removed f_dentry", "file_inode(file) or file->f_path.dentry"],
  "struct timer_list.data": ["4.15", "removed a timer's data", TIMERS],
  "struct class.owner": ["6.4", "removed a class's owner", "the class without it"],
  "struct task_struct.state": ["5.14", "renamed a task's state", "READ_ONCE(task->__state)"],
  "struct proc_dir_entry.read_proc": ["3.10", "removed read_proc", PROC_CREATE],
  "struct proc_dir_entry.write_proc": ["3.10", "removed write_proc", PROC_CREATE],
  "struct proc_dir_entry.proc_fops": ["3.10", "hid a /proc entry's members", PROC_CREATE],
  "struct proc_ops.owner": [
    "5.6",
    "gave /proc files a struct proc_ops, which has no owner",
    "the table without it",
  ],
  "struct kprobe.fault_handler": ["5.14", "removed .fault_handler", "the probe without it"],
  "struct request.rq_disk": ["5.17", "removed rq_disk", "request->q->disk"],
  alloc_disk: ["5.15", "removed alloc_disk()", DISKS],
  blk_alloc_queue: ["5.14", "made blk_alloc_queue() private", DISKS],
  blk_mq_init_sq_queue: ["5.14", "removed blk_mq_init_sq_queue()", DISKS],
  blk_init_queue: ["5.0", "removed blk_init_queue()", DISKS],
  init_timer: ["4.15", "removed init_timer()", TIMERS],
  setup_timer: ["4.15", "removed setup_timer()", TIMERS],
  create_proc_entry: ["3.10", "removed create_proc_entry()", PROC_CREATE],
  create_proc_read_entry: [
    "3.10",
    "removed create_proc_read_entry()",
    "proc_create_single(name, mode, parent, show)",
  ],
  no_llseek: ["6.12", "removed no_llseek", "no .llseek at all, which has meant the same since 6.0"],
  VERIFY_READ: ["5.0", "dropped the type from access_ok()", "access_ok(addr, size)"],
  VERIFY_WRITE: ["5.0", "dropped the type from access_ok()", "access_ok(addr, size)"],
  init_MUTEX: ["2.6.37", "removed init_MUTEX()", "sema_init(&sem, 1), or use a mutex"],
  DECLARE_MUTEX: [
    "2.6.37",
    "removed DECLARE_MUTEX()",
    "DEFINE_SEMAPHORE(name, 1) or DEFINE_MUTEX(name)",
  ],
  SPIN_LOCK_UNLOCKED: ["2.6.39", "removed SPIN_LOCK_UNLOCKED", "DEFINE_SPINLOCK(name)"],
  interruptible_sleep_on: [
    "3.15",
    "removed interruptible_sleep_on()",
    "wait_event_interruptible(queue, condition)",
  ],
  IRQF_DISABLED: ["4.1", "removed IRQF_DISABLED", "0, as every handler runs with interrupts off"],
  ACCESS_ONCE: ["4.15", "removed ACCESS_ONCE()", "READ_ONCE(x) or WRITE_ONCE(x, value)"],
  do_gettimeofday: ["5.0", "removed do_gettimeofday()", TIME],
  current_kernel_time: ["4.20", "removed current_kernel_time()", TIME],
  getnstimeofday: ["5.6", "removed getnstimeofday()", TIME],
  ioremap_nocache: ["5.6", "removed ioremap_nocache()", "ioremap(address, size)"],
  kzfree: ["5.10", "removed kzfree()", "kfree_sensitive(p)"],
  MODULE_SUPPORTED_DEVICE: ["5.12", "removed MODULE_SUPPORTED_DEVICE()", "the module without it"],
  PDE_DATA: ["5.17", "renamed PDE_DATA()", "pde_data(inode)"],
  complete_and_exit: [
    "5.17",
    "renamed complete_and_exit()",
    "kthread_complete_and_exit(&done, code)",
  ],
  prandom_u32: ["6.1", "removed prandom_u32()", "get_random_u32()"],
  gpio_export: ["6.4", "removed gpio_export()", "gpiod_export(gpio_to_desc(gpio), may_change)"],
  gpio_unexport: ["6.4", "removed gpio_unexport()", "gpiod_unexport(gpio_to_desc(gpio))"],
  strlcpy: ["6.8", "removed strlcpy()", "strscpy(to, from, size)"],
};

const CHANGES: Record<Misuse, Record<string, Change>> = {
  call: ARGUMENTS,
  macro: ARGUMENTS,
  type: TYPES,
  member: REMOVED,
  undeclared: REMOVED,
};

/** `name` is a function's or a macro's, or "struct x.member". */
export function adviseOnUse(name: string, misuse: Misuse): Advice | undefined {
  const table = CHANGES[misuse];
  if (!Object.hasOwn(table, name)) return undefined;
  const [release, what, now] = table[name] as Change;
  const help = `Linux ${release} ${what}. Since then, write ${now}`;
  const canGoBack = (linuxVersionCode(release) ?? 0) > (linuxVersionCode(OLDEST_LINUX) ?? 0);
  if (!canGoBack || name === "struct proc_ops.owner") return { help };
  return { help: `${help}\nFor a course on an older release, name that with --linux.` };
}
