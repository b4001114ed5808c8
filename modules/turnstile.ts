// A device that one process has open at a time. The others sleep in open() until their turn.
// It is no misc device, since one of those that sleeps in open() holds up the opens of them all.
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
  class_create,
  class_destroy,
  DECLARE_WAIT_QUEUE_HEAD,
  defineModule,
  type device_class,
  device_create,
  device_destroy,
  EAGAIN,
  ERESTARTSYS,
  type file_operations,
  IS_ERR,
  MKDEV,
  O_NONBLOCK,
  PTR_ERR,
  register_chrdev,
  simple_read_from_buffer,
  THIS_MODULE,
  unregister_chrdev,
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

let major: number;
let gates: device_class;

function createNode(): number {
  const made = class_create("turnstile");
  if (IS_ERR(made)) return PTR_ERR(made);
  gates = made;
  const node = device_create(gates, null, MKDEV(major, 0), null, "turnstile");
  if (!IS_ERR(node)) return 0;
  class_destroy(gates);
  return PTR_ERR(node);
}

export default defineModule({
  name: "turnstile",
  license: "GPL",
  description: "A device whose openers wait their turn",

  init() {
    major = register_chrdev(0, "turnstile", fops);
    if (major < 0) return major;
    const error = createNode();
    if (error) unregister_chrdev(major, "turnstile");
    return error;
  },

  exit() {
    device_destroy(gates, MKDEV(major, 0));
    class_destroy(gates);
    unregister_chrdev(major, "turnstile");
  },
});
