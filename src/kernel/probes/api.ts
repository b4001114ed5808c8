export {
  __NR_close,
  __NR_delete_module,
  __NR_execve,
  __NR_finit_module,
  __NR_ioctl,
  __NR_lseek,
  __NR_mknodat,
  __NR_mmap,
  __NR_munmap,
  __NR_open,
  __NR_openat,
  __NR_poll,
  __NR_pread64,
  __NR_pwrite64,
  __NR_read,
  __NR_unlink,
  __NR_write,
  AT_FDCWD,
  NR_syscalls,
} from "./abi.ts";
export type { filename } from "./entry.ts";
export {
  function_at,
  KSYM_NAME_LEN,
  KSYM_SYMBOL_LEN,
  kallsyms_lookup_name,
  sprint_symbol,
  sprint_symbol_no_offset,
} from "./kallsyms.ts";
export {
  disable_kprobe,
  enable_kprobe,
  KPROBE_FLAG_DISABLED,
  KPROBE_FLAG_GONE,
  kprobe,
  kprobe_disabled,
  kprobe_gone,
  register_kprobe,
  register_kprobes,
  unregister_kprobe,
  unregister_kprobes,
} from "./kprobe.ts";
export * from "./kretprobe.ts";
export {
  instruction_pointer,
  override_function_with_return,
  pt_regs,
  regs_get_kernel_argument,
  regs_return_value,
  regs_set_return_value,
} from "./registers.ts";
export {
  read_cr0,
  sys_call_ptr_t,
  write_cr0,
  X86_CR0_WP,
  X86_CR0_WP_BIT,
} from "./syscall-table.ts";
