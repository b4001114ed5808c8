export {
  __register_chrdev,
  __unregister_chrdev,
  cdev,
  cdev_add,
  cdev_alloc,
  cdev_del,
  cdev_init,
  cdev_set_parent,
  register_chrdev,
  unregister_chrdev,
} from "./cdev.ts";
export * from "./cdev-device.ts";
export {
  MISC_DYNAMIC_MINOR,
  MISC_MAJOR,
  misc_deregister,
  misc_register,
  miscdevice,
  module_misc_device,
} from "./misc.ts";
