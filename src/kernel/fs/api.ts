export * from "./anon-inode.ts";
export {
  alloc_chrdev_region,
  format_dev_t,
  imajor,
  iminor,
  MAJOR,
  MINOR,
  MINORBITS,
  MINORMASK,
  MKDEV,
  print_dev_t,
  register_chrdev_region,
  unregister_chrdev_region,
} from "./device-numbers.ts";
export * from "./fasync.ts";
export { file_dentry, file_inode, file_operations } from "./file.ts";
export * from "./file-and-inode.ts";
export * from "./flags.ts";
export { compat_ptr_ioctl, FIONREAD, in_compat_syscall } from "./ioctl.ts";
export * from "./ioctl-numbers.ts";
export * from "./iov-iter.ts";
export * from "./libfs.ts";
export { nonseekable_open, stream_open } from "./open.ts";
export * from "./page-cache.ts";
export {
  EPOLLERR,
  EPOLLERR as POLLERR,
  EPOLLHUP,
  EPOLLHUP as POLLHUP,
  EPOLLIN,
  EPOLLIN as POLLIN,
  EPOLLOUT,
  EPOLLOUT as POLLOUT,
  EPOLLPRI,
  EPOLLPRI as POLLPRI,
  EPOLLRDNORM,
  EPOLLRDNORM as POLLRDNORM,
  EPOLLWRNORM,
  EPOLLWRNORM as POLLWRNORM,
  poll_does_not_wait,
  poll_requested_events,
  type poll_table,
  poll_wait,
} from "./poll.ts";
export {
  DEFINE_SIMPLE_ATTRIBUTE,
  DEFINE_SIMPLE_ATTRIBUTE_SIGNED,
  simple_attr_open,
  simple_attr_read,
  simple_attr_release,
  simple_attr_write,
  simple_attr_write_signed,
} from "./simple-attribute.ts";
