// Names that tutorials use and a module cannot: Linux has dropped them, or TypeScript needs none.

const DEFINE = "`export default defineModule({...})`";

function removed(replacement: string): string {
  return `Linux has removed it: use ${replacement}.`;
}

const ADVICE: Record<string, string> = {
  "create_proc_entry create_proc_read_entry": removed("proc_create()"),
  "jprobe register_jprobe unregister_jprobe jprobe_return": removed("register_kprobe()"),
  "init_timer setup_timer": removed("timer_setup(), and from_timer() in the callback"),
  DECLARE_MUTEX: removed("DEFINE_MUTEX() or DEFINE_SEMAPHORE()"),
  "init_MUTEX init_MUTEX_LOCKED": removed("mutex_init() or sema_init()"),
  "SPIN_LOCK_UNLOCKED RW_LOCK_UNLOCKED": removed("DEFINE_SPINLOCK() or DEFINE_RWLOCK()"),
  "lock_kernel unlock_kernel": removed("a mutex of your own"),
  "sleep_on interruptible_sleep_on": removed("wait_event() or wait_event_interruptible()"),
  "sleep_on_timeout interruptible_sleep_on_timeout": removed("wait_event_interruptible_timeout()"),
  strlcpy: removed("strscpy()"),
  "ioremap_nocache devm_ioremap_nocache": removed("ioremap() or devm_ioremap()"),
  no_llseek: "Linux has removed it: leave `llseek` out, and seeking fails with ESPIPE.",
  PDE_DATA: removed("pde_data()"),
  ACCESS_ONCE: removed("READ_ONCE() or WRITE_ONCE()"),
  "do_gettimeofday getnstimeofday current_kernel_time": removed("ktime_get_real_ts64()"),
  "MOD_INC_USE_COUNT MOD_DEC_USE_COUNT": removed("`owner: THIS_MODULE`, or try_module_get()"),
  MODULE_PARM: removed("module_param()"),
  "class_device_create class_simple_create": removed("class_create() and device_create()"),
  "get_fs set_fs": removed("kernel_read() and kernel_write()"),
  "verify_area VERIFY_READ VERIFY_WRITE": removed("access_ok(pointer, size)"),
  "IRQF_DISABLED SA_INTERRUPT": removed("no flag, as every handler runs with interrupts off"),
  SA_SHIRQ: removed("IRQF_SHARED"),
  "random32 prandom_u32 get_random_int": removed("get_random_u32()"),
  kzfree: removed("kfree_sensitive()"),
  INIT_COMPLETION: removed("reinit_completion()"),
  complete_and_exit: removed("kthread_complete_and_exit()"),
  "daemonize kernel_thread": "Start a thread with kthread_run().",
  pr_warning: removed("pr_warn()"),
  "strict_strtol strict_strtoul": removed("kstrtol() or kstrtoul()"),
  "module_init init_module": `Give the function as \`init\` in ${DEFINE}.`,
  "module_exit cleanup_module": `Give the function as \`exit\` in ${DEFINE}.`,
  ...Object.fromEntries(
    ["license", "author", "description", "version", "alias"].map((key) => [
      `MODULE_${key.toUpperCase()}`,
      `Give it as \`${key}\` in ${DEFINE}.`,
    ]),
  ),
  pr_fmt: `Give the prefix as \`pr_fmt\` in ${DEFINE}.`,
  MODULE_PARM_DESC: "Give the description as the last argument of module_param().",
  NULL: "Write `null`.",
};

export const REPLACED_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries(ADVICE).flatMap(([names, advice]) =>
    names.split(" ").map((name) => [name, advice] as const),
  ),
);
