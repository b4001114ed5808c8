// A misc device, /dev/skeleton, that gives back what was last written to it.
//
//   kmod insmod skeleton.ts
//   kmod write /dev/skeleton hello
//   kmod cat /dev/skeleton
import {
  array,
  char,
  copy_from_user,
  DEFINE_MUTEX,
  defineModule,
  EFAULT,
  ENOSPC,
  ERESTARTSYS,
  type file_operations,
  MISC_DYNAMIC_MINOR,
  memcpy,
  misc_deregister,
  misc_register,
  miscdevice,
  mutex_lock_interruptible,
  mutex_unlock,
  simple_read_from_buffer,
  THIS_MODULE,
  variable,
} from "kmod";

const CAPACITY = 256;

const lock = DEFINE_MUTEX(); // guards the two below
const text = variable(array(char, CAPACITY));
let length = 0;

const fops: file_operations = {
  // While the device is open, the module cannot be unloaded.
  owner: THIS_MODULE,

  // Returns how many bytes it copied, which is 0 at the end.
  read(_file, buf, count, ppos) {
    if (mutex_lock_interruptible(lock)) return -ERESTARTSYS;
    const copied = simple_read_from_buffer(buf, count, ppos, text, length);
    mutex_unlock(lock);
    return copied;
  },

  // Replaces the text, and returns how many bytes it took. A bad address changes nothing.
  write(_file, buf, count) {
    if (count > CAPACITY) return -ENOSPC;
    const fresh = variable(array(char, CAPACITY));
    if (copy_from_user(fresh, buf, count)) return -EFAULT;
    if (mutex_lock_interruptible(lock)) return -ERESTARTSYS;
    memcpy(text, fresh, count);
    length = count;
    mutex_unlock(lock);
    return count;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "skeleton", fops });

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "Gives back what was last written to it",

  // The device can be opened as soon as it is registered, so set up everything else first.
  init() {
    return misc_register(misc);
  },

  exit() {
    misc_deregister(misc);
  },
});
