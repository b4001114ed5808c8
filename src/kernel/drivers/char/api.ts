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
export * from "./misc.ts";
