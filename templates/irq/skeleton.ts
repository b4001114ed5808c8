// Counts interrupts. A read of /dev/skeleton waits for one, and says how many have come.
//
//   kmod insmod skeleton.ts
//   kmod read /dev/skeleton 32 &
//   kmod irq 64
import {
  ATOMIC_INIT,
  array,
  atomic_add,
  atomic_inc,
  atomic_read,
  atomic_xchg,
  char,
  copy_to_user,
  DECLARE_WAIT_QUEUE_HEAD,
  defineModule,
  EAGAIN,
  EFAULT,
  EINVAL,
  ERESTARTSYS,
  type file_operations,
  free_irq,
  IRQ_HANDLED,
  type irqreturn_t,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  O_NONBLOCK,
  request_irq,
  scnprintf,
  stream_open,
  THIS_MODULE,
  variable,
  wait_event_interruptible,
  wake_up_interruptible,
} from "kmod";

// The board has lines 64 to 79.
const IRQ = 64;
const LONGEST_LINE = 12;

const unread = ATOMIC_INIT(0);
const readers = DECLARE_WAIT_QUEUE_HEAD();

// A handler may not sleep: no mutex, no GFP_KERNEL, no copy_to_user.
function handler(): irqreturn_t {
  atomic_inc(unread);
  wake_up_interruptible(readers);
  return IRQ_HANDLED;
}

const fops: file_operations = {
  owner: THIS_MODULE,
  open: stream_open,

  read(file, buf, count) {
    if (count < LONGEST_LINE) return -EINVAL;
    // Another reader may get there first, so look again after each wait.
    let taken = atomic_xchg(unread, 0);
    while (taken === 0) {
      if (file.f_flags & O_NONBLOCK) return -EAGAIN;
      if (wait_event_interruptible(readers, () => atomic_read(unread) > 0)) return -ERESTARTSYS;
      taken = atomic_xchg(unread, 0);
    }
    const line = variable(array(char, LONGEST_LINE));
    const length = scnprintf(line, LONGEST_LINE, "%d\n", taken);
    if (copy_to_user(buf, line, length) === 0) return length;
    // The caller never saw them, so they are left for the next one.
    atomic_add(taken, unread);
    wake_up_interruptible(readers);
    return -EFAULT;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "skeleton", fops });

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "Counts interrupts, and wakes a reader",

  init() {
    let error = request_irq(IRQ, handler, 0, "skeleton", null);
    if (error) return error;
    error = misc_register(misc);
    if (error) free_irq(IRQ, null);
    return error;
  },

  exit() {
    misc_deregister(misc);
    free_irq(IRQ, null);
  },
});
