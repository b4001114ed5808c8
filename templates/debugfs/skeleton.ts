// A folder in debugfs, with a variable that can be set and a file that a function prints.
//
//   kmod insmod skeleton.ts
//   kmod write /sys/kernel/debug/skeleton/limit 5
//   kmod cat /sys/kernel/debug/skeleton/status
import {
  DEFINE_SHOW_ATTRIBUTE,
  debugfs_create_dir,
  debugfs_create_file,
  debugfs_create_u32,
  debugfs_remove,
  defineModule,
  type dentry,
  READ_ONCE,
  seq_printf,
  u32,
  variable,
} from "kmod";

// debugfs needs its address, so it is a variable. A user may change it at any moment.
const limit = variable(u32, 10);

const status_fops = DEFINE_SHOW_ATTRIBUTE((m) => {
  seq_printf(m, "the limit is %u\n", READ_ONCE(limit.value));
  return 0;
});

let dir: dentry;

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "A setting and a status in debugfs",

  // A driver must work without debugfs, so these results are not checked.
  init() {
    dir = debugfs_create_dir("skeleton", null);
    debugfs_create_u32("limit", 0o644, dir, limit);
    debugfs_create_file("status", 0o444, dir, null, status_fops);
    return 0;
  },

  // This removes the files in it too.
  exit() {
    debugfs_remove(dir);
  },
});
