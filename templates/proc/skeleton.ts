// A file, /proc/skeleton, that shows a number and takes a new one.
//
//   kmod insmod skeleton.ts
//   kmod write /proc/skeleton 42
//   kmod cat /proc/skeleton
import {
  ATOMIC_INIT,
  atomic_read,
  atomic_set,
  defineModule,
  ENOMEM,
  int,
  kstrtoint_from_user,
  proc_create,
  type proc_ops,
  remove_proc_entry,
  type seq_file,
  seq_lseek,
  seq_printf,
  seq_read,
  single_open,
  single_release,
  variable,
} from "kmod";

// Any number of tasks may read and write at once.
const level = ATOMIC_INIT(0);

// Prints the whole file. seq_file takes care of short reads and of seeks.
function show(m: seq_file): number {
  seq_printf(m, "level: %d\n", atomic_read(level));
  return 0;
}

const ops: proc_ops = {
  proc_open: (_inode, file) => single_open(file, show, null),
  proc_read: seq_read,
  proc_lseek: seq_lseek,
  proc_release: single_release,

  proc_write(_file, buf, count) {
    const parsed = variable(int);
    const error = kstrtoint_from_user(buf, count, 10, parsed);
    if (error) return error;
    atomic_set(level, parsed.value);
    return count;
  },
};

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "A number in /proc",

  init() {
    return proc_create("skeleton", 0o644, null, ops) ? 0 : -ENOMEM;
  },

  exit() {
    remove_proc_entry("skeleton", null);
  },
});
