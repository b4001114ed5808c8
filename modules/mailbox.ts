// /dev/mailbox queues messages: each write is one message, and each read waits for one. It shows a
// misc device with kmalloc, a list, a mutex, a wait queue, poll and ioctl.
//
//   kmod modprobe mailbox
//   kmod write /dev/mailbox hello
//   kmod ioctl /dev/mailbox MAILBOX_STATS u16:0 u64:0
//   kmod read /dev/mailbox 100
//   kmod rmmod mailbox
import {
  _IO,
  _IOR,
  array,
  cast,
  copy_from_user,
  copy_to_user,
  DECLARE_WAIT_QUEUE_HEAD,
  DEFINE_MUTEX,
  defineModule,
  EAGAIN,
  EFAULT,
  EMSGSIZE,
  ENOMEM,
  ENOSPC,
  ENOTTY,
  EPOLLIN,
  EPOLLRDNORM,
  ERESTARTSYS,
  type file_operations,
  GFP_KERNEL,
  kfree,
  kmalloc,
  LIST_HEAD,
  list_add_tail,
  list_del,
  list_first_entry,
  list_for_each_entry_safe,
  list_head,
  MISC_DYNAMIC_MINOR,
  memset,
  misc_deregister,
  misc_register,
  miscdevice,
  mutex_lock,
  mutex_unlock,
  O_NONBLOCK,
  type Ptr,
  poll_wait,
  pr_info,
  READ_ONCE,
  size_t,
  sizeof,
  struct,
  THIS_MODULE,
  u8,
  u16,
  u64,
  u64_to_user_ptr,
  variable,
  wait_event_interruptible,
  wake_up_interruptible,
} from "kmod";

const MAX_LENGTH = 64;
const MAX_QUEUED = 4;

const message = struct({ node: list_head, length: size_t, text: array(u8, MAX_LENGTH) });
const mailbox_stats = struct({ queued: u16, delivered: u64 });

const MAILBOX_STATS = _IOR("m", 1, mailbox_stats);
const MAILBOX_CLEAR = _IO("m", 2);

const arrived = DECLARE_WAIT_QUEUE_HEAD();
const lock = DEFINE_MUTEX(); // guards the three below
const queue = LIST_HEAD();
let queued = 0;
let delivered = 0n;

function discard(msg: Ptr<typeof message>): void {
  list_del(msg.node);
  kfree(msg);
  queued--;
}

function clear(): number {
  mutex_lock(lock);
  const dropped = queued;
  for (const msg of list_for_each_entry_safe(queue, message, "node")) discard(msg);
  mutex_unlock(lock);
  return dropped;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  write(_file, buf, count) {
    if (count === 0) return 0;
    if (count > MAX_LENGTH) return -EMSGSIZE;
    const msg = cast(message, kmalloc(sizeof(message), GFP_KERNEL));
    if (!msg) return -ENOMEM;
    if (copy_from_user(msg.text, buf, count)) {
      kfree(msg);
      return -EFAULT;
    }
    msg.length = count;

    mutex_lock(lock);
    if (queued === MAX_QUEUED) {
      mutex_unlock(lock);
      kfree(msg);
      return -ENOSPC;
    }
    list_add_tail(msg.node, queue);
    queued++;
    mutex_unlock(lock);
    wake_up_interruptible(arrived);
    return count;
  },

  read(file, buf, count) {
    mutex_lock(lock);
    while (queued === 0) {
      mutex_unlock(lock);
      if (file.f_flags & O_NONBLOCK) return -EAGAIN;
      if (wait_event_interruptible(arrived, () => queued > 0)) return -ERESTARTSYS;
      mutex_lock(lock);
    }
    const msg = list_first_entry(queue, message, "node");
    const length = Math.min(count, msg.length);
    if (copy_to_user(buf, msg.text, length)) {
      mutex_unlock(lock);
      return -EFAULT;
    }
    discard(msg);
    delivered++;
    mutex_unlock(lock);
    return length;
  },

  poll(file, wait) {
    poll_wait(file, arrived, wait);
    return READ_ONCE(queued) > 0 ? EPOLLIN | EPOLLRDNORM : 0;
  },

  unlocked_ioctl(_file, cmd, arg) {
    switch (cmd) {
      case MAILBOX_STATS: {
        const stats = variable(mailbox_stats);
        memset(stats, 0, sizeof(mailbox_stats));
        mutex_lock(lock);
        stats.queued = queued;
        stats.delivered = delivered;
        mutex_unlock(lock);
        return copy_to_user(u64_to_user_ptr(arg), stats, sizeof(mailbox_stats)) ? -EFAULT : 0;
      }
      case MAILBOX_CLEAR:
        return clear();
      default:
        return -ENOTTY;
    }
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "mailbox", fops });

export default defineModule({
  name: "mailbox",
  license: "GPL",
  description: "A queue of messages",

  init() {
    return misc_register(misc);
  },

  exit() {
    misc_deregister(misc);
    pr_info("mailbox: %llu delivered, %d dropped\n", delivered, clear());
  },
});
