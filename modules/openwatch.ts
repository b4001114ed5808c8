// Replaces openat in the system-call table, to log each file that is opened. It shows how the
// table works. To watch a call on real Linux, use a kprobe: see stopwatch.ts.
//
//   kmod modprobe openwatch
//   kmod cat /proc/modules
//   kmod dmesg
import {
  __NR_openat,
  array,
  cast,
  char,
  current,
  defineModule,
  ENOENT,
  kallsyms_lookup_name,
  type Ptr,
  pr_alert,
  pr_info,
  preempt_disable,
  preempt_enable,
  type pt_regs,
  read_cr0,
  sizeof,
  strncpy_from_user,
  sys_call_ptr_t,
  u64_to_user_ptr,
  variable,
  write_cr0,
  X86_CR0_WP,
} from "kmod";

let table: Ptr<typeof sys_call_ptr_t>;
let original: sys_call_ptr_t;

function watch_openat(regs: pt_regs): number {
  // The arguments of a system call are in di, si, dx, r10, r8 and r9.
  const path = variable(array(char, 128), "");
  if (strncpy_from_user(path, u64_to_user_ptr(regs.si), sizeof(path) - 1) >= 0) {
    pr_info("%s opens %s\n", current.comm, path);
  }
  return original(regs);
}

function set_openat(entry: sys_call_ptr_t): void {
  // The table is read-only, and the bit that enforces it belongs to one CPU: stay on it.
  preempt_disable();
  write_cr0(read_cr0() & ~X86_CR0_WP);
  table[__NR_openat] = entry;
  write_cr0(read_cr0() | X86_CR0_WP);
  preempt_enable();
}

export default defineModule({
  name: "openwatch",
  license: "GPL",
  description: "Logs each openat, through a hook in the system-call table",
  pr_fmt: "openwatch: ",

  init() {
    const found = cast(sys_call_ptr_t, kallsyms_lookup_name("sys_call_table"));
    if (!found) return -ENOENT;
    table = found;
    original = table[__NR_openat];
    set_openat(watch_openat);
    return 0;
  },

  exit() {
    if (table[__NR_openat] !== watch_openat) pr_alert("someone else has hooked openat since\n");
    set_openat(original);
  },
});
