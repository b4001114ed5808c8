import "./mem.ts";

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
  alloc_chrdev_region,
  imajor,
  iminor,
  MAJOR,
  MINOR,
  MINORBITS,
  MINORMASK,
  MKDEV,
  register_chrdev_region,
  unregister_chrdev_region,
} from "./device-numbers.ts";
export * from "./misc.ts";
