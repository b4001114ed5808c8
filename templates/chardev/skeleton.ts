// A character device with a major number and a class of its own. /dev/skeleton gives back what was
// last written to it.
//
//   kmod insmod skeleton.ts
//   kmod write /dev/skeleton hello
//   kmod cat /dev/skeleton /proc/devices
import {
  alloc_chrdev_region,
  array,
  cdev,
  cdev_add,
  cdev_del,
  cdev_init,
  char,
  class_create,
  class_destroy,
  copy_from_user,
  DEFINE_MUTEX,
  defineModule,
  dev_t,
  type device_class,
  device_create,
  device_destroy,
  EFAULT,
  ENOSPC,
  ERESTARTSYS,
  type file_operations,
  IS_ERR,
  memcpy,
  mutex_lock_interruptible,
  mutex_unlock,
  PTR_ERR,
  simple_read_from_buffer,
  THIS_MODULE,
  unregister_chrdev_region,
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

const number = variable(dev_t);
const chardev = variable(cdev);
let family: device_class;

/** Makes /dev/skeleton appear. */
function create_node(): number {
  const created = class_create("skeleton");
  if (IS_ERR(created)) return PTR_ERR(created);
  family = created;
  const node = device_create(family, null, number.value, null, "skeleton");
  if (!IS_ERR(node)) return 0;
  class_destroy(family);
  return PTR_ERR(node);
}

/** Connects the device number to the file operations. */
function add_device(): number {
  cdev_init(chardev, fops);
  chardev.owner = THIS_MODULE;
  let error = cdev_add(chardev, number.value, 1);
  if (error) return error;
  error = create_node();
  if (error) cdev_del(chardev);
  return error;
}

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "Gives back what was last written to it",

  // Each step undoes itself if a later one fails, where C would use goto.
  init() {
    let error = alloc_chrdev_region(number, 0, 1, "skeleton");
    if (error) return error;
    error = add_device();
    if (error) unregister_chrdev_region(number.value, 1);
    return error;
  },

  exit() {
    device_destroy(family, number.value);
    class_destroy(family);
    cdev_del(chardev);
    unregister_chrdev_region(number.value, 1);
  },
});
