// A driver's insides in debugfs: variables as ready-made files, a checked value, and a summary.
//
//   kmod modprobe knobs
//   kmod write /sys/kernel/debug/knobs/retries 5
//   kmod write /sys/kernel/debug/knobs/verbose on
//   kmod write /sys/kernel/debug/knobs/percent 101
//   kmod cat /sys/kernel/debug/knobs/summary
import {
  bool,
  DEFINE_DEBUGFS_ATTRIBUTE,
  DEFINE_SHOW_ATTRIBUTE,
  debugfs_create_bool,
  debugfs_create_dir,
  debugfs_create_file,
  debugfs_create_file_unsafe,
  debugfs_create_u32,
  debugfs_create_x16,
  debugfs_remove,
  defineModule,
  type dentry,
  ERANGE,
  READ_ONCE,
  seq_printf,
  seq_puts,
  u16,
  u32,
  u64,
  variable,
  WRITE_ONCE,
} from "kmod";

// debugfs needs each one's address, so they are variables. It may change them at any time.
const retries = variable(u32, 3);
const flags = variable(u16, 0x80);
const verbose = variable(bool, false);
const percent = variable(u64, 50);

let dir: dentry;

const percent_fops = DEFINE_DEBUGFS_ATTRIBUTE(
  (_data, result) => {
    result.value = READ_ONCE(percent.value);
    return 0;
  },
  (_data, value) => {
    if (value > 100n) return -ERANGE;
    WRITE_ONCE(percent.value, value);
    return 0;
  },
  "%llu\n",
);

const summary_fops = DEFINE_SHOW_ATTRIBUTE((m) => {
  seq_printf(m, "%u retries at %llu%%", READ_ONCE(retries.value), READ_ONCE(percent.value));
  seq_puts(m, READ_ONCE(verbose.value) ? ", verbose\n" : "\n");
  return 0;
});

export default defineModule({
  name: "knobs",
  license: "GPL",
  description: "Settings and a summary in debugfs",

  // No result needs a check: under a directory that failed, each call fails quietly.
  init() {
    dir = debugfs_create_dir("knobs", null);
    debugfs_create_u32("retries", 0o644, dir, retries);
    debugfs_create_x16("flags", 0o444, dir, flags);
    debugfs_create_bool("verbose", 0o644, dir, verbose);
    debugfs_create_file_unsafe("percent", 0o644, dir, null, percent_fops);
    debugfs_create_file("summary", 0o444, dir, null, summary_fops);
  },

  exit() {
    debugfs_remove(dir);
  },
});
