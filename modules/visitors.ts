// A character device the long way round: a device number, a cdev, a class and a node. Each open
// gets a greeting of its own.
//
//   kmod modprobe visitors
//   kmod cat /dev/visitors /dev/visitors
import {
  ATOMIC_INIT,
  alloc_chrdev_region,
  atomic_inc_return,
  cdev,
  cdev_add,
  cdev_del,
  cdev_init,
  class_create,
  class_destroy,
  defineModule,
  dev_t,
  type device_class,
  device_create,
  device_destroy,
  ENOMEM,
  type ErrPtr,
  type file_operations,
  GFP_KERNEL,
  IS_ERR,
  kasprintf,
  kfree,
  PTR_ERR,
  PTR_ERR_OR_ZERO,
  simple_read_from_buffer,
  strlen,
  THIS_MODULE,
  unregister_chrdev_region,
  variable,
} from "kmod";

const number = variable(dev_t);
const character = variable(cdev);
const visits = ATOMIC_INIT(0);
let visitors_class: device_class | ErrPtr;

const fops: file_operations = {
  owner: THIS_MODULE,

  open(_inode, file) {
    file.private_data = kasprintf(GFP_KERNEL, "You are visitor %d.\n", atomic_inc_return(visits));
    return file.private_data ? 0 : -ENOMEM;
  },

  read(file, buf, count, ppos) {
    return simple_read_from_buffer(buf, count, ppos, file.private_data, strlen(file.private_data));
  },

  release(_inode, file) {
    kfree(file.private_data);
    return 0;
  },
};

function add_node(): number {
  visitors_class = class_create("visitors");
  if (IS_ERR(visitors_class)) return PTR_ERR(visitors_class);
  const error = PTR_ERR_OR_ZERO(
    device_create(visitors_class, null, number.value, null, "visitors"),
  );
  if (error) class_destroy(visitors_class);
  return error;
}

function add_device(): number {
  cdev_init(character, fops);
  character.owner = THIS_MODULE;
  const refused = cdev_add(character, number.value, 1);
  if (refused) return refused;
  const error = add_node();
  if (error) cdev_del(character);
  return error;
}

export default defineModule({
  name: "visitors",
  license: "GPL",
  description: "Counts the opens of a character device",

  // Each step undoes itself if a later one fails, which is what C does with goto.
  init() {
    const refused = alloc_chrdev_region(number, 0, 1, "visitors");
    if (refused) return refused;
    const error = add_device();
    if (error) unregister_chrdev_region(number.value, 1);
    return error;
  },

  exit() {
    device_destroy(visitors_class, number.value);
    class_destroy(visitors_class);
    cdev_del(character);
    unregister_chrdev_region(number.value, 1);
  },
});
