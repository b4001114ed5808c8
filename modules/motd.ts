// A message of the day in /proc: a directory, a file with its own proc_ops, a file that one
// function prints, and a link.
//
//   kmod modprobe motd
//   kmod write /proc/motd/text 'Back at noon'
//   kmod cat /proc/motd/text /proc/motd/edits
//   kmod tree /proc/motd
import {
  array,
  char,
  copy_from_user,
  DEFINE_MUTEX,
  default_llseek,
  defineModule,
  EFAULT,
  ENOMEM,
  ENOSPC,
  memcpy,
  mutex_lock,
  mutex_unlock,
  proc_create,
  proc_create_single,
  type proc_dir_entry,
  proc_mkdir,
  type proc_ops,
  proc_remove,
  proc_symlink,
  type seq_file,
  seq_printf,
  simple_read_from_buffer,
  variable,
} from "kmod";

const MAX_LENGTH = 80;

const lock = DEFINE_MUTEX(); // guards the three below
const text = variable(array(char, MAX_LENGTH));
let length = 0;
let edits = 0;

let dir: proc_dir_entry | null = null;

// Unlike file_operations this has no owner: removal waits for calls and closes open files.
const text_ops: proc_ops = {
  proc_read(_file, buf, count, ppos) {
    mutex_lock(lock);
    const copied = simple_read_from_buffer(buf, count, ppos, text, length);
    mutex_unlock(lock);
    return copied;
  },

  // Each write replaces the whole message.
  proc_write(_file, buf, count) {
    if (count > MAX_LENGTH) return -ENOSPC;
    const fresh = variable(array(char, MAX_LENGTH));
    if (copy_from_user(fresh, buf, count)) return -EFAULT;
    mutex_lock(lock);
    memcpy(text, fresh, count);
    length = count;
    edits++;
    mutex_unlock(lock);
    return count;
  },

  proc_lseek: default_llseek,
};

// seq_file takes care of short reads and seeks.
function edits_show(m: seq_file): number {
  mutex_lock(lock);
  seq_printf(m, "%d\n", edits);
  mutex_unlock(lock);
  return 0;
}

export default defineModule({
  name: "motd",
  license: "GPL",
  description: "A message of the day in /proc",

  init() {
    dir = proc_mkdir("motd", null);
    if (!dir) return -ENOMEM;
    const complete =
      proc_create("text", 0o644, dir, text_ops) &&
      proc_create_single("edits", 0o444, dir, edits_show) &&
      proc_symlink("today", dir, "text");
    if (complete) return 0;
    proc_remove(dir);
    return -ENOMEM;
  },

  exit() {
    proc_remove(dir);
  },
});
