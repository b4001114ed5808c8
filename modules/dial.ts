// The three ways in which an ioctl takes an argument: by value, by a pointer to one integer, and
// by a pointer to a struct.
//
//   kmod modprobe dial
//   kmod ioctl /dev/dial DIAL_SET_RANGE s32:2 s32:9
//   kmod ioctl /dev/dial DIAL_TURN 50
//   kmod ioctl /dev/dial DIAL_GET s32:0
import {
  _IO,
  _IOR,
  _IOW,
  cast,
  clamp,
  compat_ptr_ioctl,
  copy_from_user,
  DEFINE_MUTEX,
  defineModule,
  EFAULT,
  EINVAL,
  ENOTTY,
  type file_operations,
  guard,
  int,
  MISC_DYNAMIC_MINOR,
  miscdevice,
  module_misc_device,
  mutex,
  put_user,
  READ_ONCE,
  s32,
  sizeof,
  struct,
  THIS_MODULE,
  type UserPtr,
  u64_to_user_ptr,
  variable,
} from "kmod";

const dial_range = struct({ low: s32, high: s32 });

export const DIAL_TURN = _IO("d", 1);
export const DIAL_GET = _IOR("d", 2, s32);
export const DIAL_SET_RANGE = _IOW("d", 3, dial_range);

const lock = DEFINE_MUTEX(); // guards the three below
let low = 0;
let high = 100;
let position = 0;

function turn(to: number): number {
  using _held = guard(mutex, lock);
  position = clamp(to, low, high);
  return position;
}

function set_range(from: UserPtr): number {
  // Check the kernel's copy, which the caller cannot change behind our back.
  const range = variable(dial_range);
  if (copy_from_user(range, from, sizeof(range))) return -EFAULT;
  if (range.low < 0 || range.low > range.high) return -EINVAL;
  using _held = guard(mutex, lock);
  low = range.low;
  high = range.high;
  position = clamp(position, low, high);
  return 0;
}

const fops: file_operations = {
  owner: THIS_MODULE,
  compat_ioctl: compat_ptr_ioctl,

  unlocked_ioctl(_file, cmd, arg) {
    switch (cmd) {
      case DIAL_TURN:
        return turn(cast(int, arg));
      case DIAL_GET:
        return put_user(READ_ONCE(position), cast(s32, u64_to_user_ptr(arg)));
      case DIAL_SET_RANGE:
        return set_range(u64_to_user_ptr(arg));
      default:
        return -ENOTTY;
    }
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "dial", fops });

export default defineModule({
  name: "dial",
  license: "GPL",
  description: "A dial that is turned by ioctl",
  ...module_misc_device(misc),
});
