// A device that one process has open at a time. The others sleep in open() until their turn.
//
//   kmod modprobe turnstile
//   kmod open /dev/turnstile
//   kmod cat /dev/turnstile &
//   kmod ps
//   kmod close fd:3
import {
  ATOMIC_INIT,
  atomic_cmpxchg,
  atomic_set_release,
  DECLARE_WAIT_QUEUE_HEAD,
  defineModule,
  EAGAIN,
  ERESTARTSYS,
  type file_operations,
  MISC_DYNAMIC_MINOR,
  misc_deregister,
  misc_register,
  miscdevice,
  O_NONBLOCK,
  simple_read_from_buffer,
  THIS_MODULE,
  variable,
  wait_event_interruptible,
  wake_up_interruptible,
} from "kmod";

const occupied = ATOMIC_INIT(0);
const line = DECLARE_WAIT_QUEUE_HEAD();
// Only the process that is inside touches this.
let visitors = 0;

/** Tests and takes in one step, so that two openers cannot both find it free. */
function enter(): boolean {
  return atomic_cmpxchg(occupied, 0, 1) === 0;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  open(_inode, file) {
    if (!enter()) {
      if (file.f_flags & O_NONBLOCK) return -EAGAIN;
      if (wait_event_interruptible(line, enter)) return -ERESTARTSYS;
    }
    visitors++;
    return 0;
  },

  read(_file, buffer, count, position) {
    const text = `visitor ${visitors}\n`;
    return simple_read_from_buffer(buffer, count, position, text, text.length);
  },

  release() {
    atomic_set_release(occupied, 0);
    wake_up_interruptible(line);
    return 0;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "turnstile", fops });

export default defineModule({
  name: "turnstile",
  license: "GPL",
  description: "A device whose openers wait their turn",

  init() {
    return misc_register(misc);
  },

  exit() {
    misc_deregister(misc);
  },
});
