// A /proc file as tutorials for Linux 2.6 write it. For new code, see motd.ts.
//
//   kmod modprobe old_proc
//   kmod write /proc/old_proc 42
//   kmod cat /proc/old_proc
import {
  defineModule,
  ENOMEM,
  int,
  kstrtoint_from_user,
  READ_ONCE,
  remove_proc_entry,
  sprintf,
  variable,
  WRITE_ONCE,
} from "kmod";
import { create_proc_entry, type read_proc_t, type write_proc_t } from "kmod/legacy";

const level = variable(int, 0);

// It prints the whole file each time, and the kernel picks out what the reader asked for.
const read_level: read_proc_t = (page, _start, _offset, _count, eof) => {
  eof.value = 1;
  return sprintf(page, "level %d\n", READ_ONCE(level.value));
};

const write_level: write_proc_t = (_file, buffer, count) => {
  const value = variable(int);
  const error = kstrtoint_from_user(buffer, count, 10, value);
  if (error) return error;
  WRITE_ONCE(level.value, value.value);
  return count;
};

export default defineModule({
  name: "old_proc",
  license: "GPL",
  description: "A /proc file with read_proc and write_proc",

  // The file is there before its callbacks are, which is one reason that Linux dropped this API.
  init() {
    const entry = create_proc_entry("old_proc", 0o644, null);
    if (!entry) return -ENOMEM;
    entry.read_proc = read_level;
    entry.write_proc = write_level;
    return 0;
  },

  exit() {
    remove_proc_entry("old_proc", null);
  },
});
