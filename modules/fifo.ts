// A FIFO of integers, whose element type and depth are parameters, and whose contents can be saved
// and restored. A value that is too wide for the type is cut down to it, as in C.
//
//   kmod insmod modules/fifo.ts type=u8 depth=4
//   kmod ioctl /dev/fifo FIFO_PUSH s64:300        # kept as 44
//   kmod ioctl /dev/fifo FIFO_PUSH s64:7
//   kmod ioctl /dev/fifo FIFO_LEN                 # 2
//   kmod ioctl /dev/fifo FIFO_SAVE u32:2 ptr:..   # the two bytes, and the fifo keeps them
//   kmod ioctl /dev/fifo FIFO_RESTORE u32:3 ptr:abc
//   kmod ioctl /dev/fifo FIFO_POP s64:0           # 97, which is "a"
import {
  _IO,
  _IOR,
  _IOW,
  cast,
  charp,
  copy_from_user,
  copy_to_user,
  DEFINE_MUTEX,
  defineModule,
  EFAULT,
  EINVAL,
  EMSGSIZE,
  ENODATA,
  ENOMEM,
  ENOSPC,
  ENOTTY,
  type file_operations,
  GFP_KERNEL,
  IS_ERR,
  kfifo,
  kfifo_alloc,
  kfifo_esize,
  kfifo_free,
  kfifo_in,
  kfifo_len,
  kfifo_out_peek,
  kfifo_peek,
  kfifo_put,
  kfifo_reset,
  kfifo_size,
  kfifo_skip,
  kfree,
  kmalloc,
  kzalloc,
  MISC_DYNAMIC_MINOR,
  memdup_user,
  misc_deregister,
  misc_register,
  miscdevice,
  module_param,
  mutex_lock,
  mutex_unlock,
  PTR_ERR,
  pr_err,
  STRUCT_KFIFO_PTR,
  s8,
  s16,
  s32,
  s64,
  sizeof,
  struct,
  sysfs_streq,
  THIS_MODULE,
  type UserPtr,
  u8,
  u16,
  u32,
  u64,
  u64_to_user_ptr,
  uint,
  variable,
} from "kmod";

/** A checkpoint is the elements, oldest first, in `size` bytes of the caller's memory at `data`. */
const checkpoint = struct({ size: u32, data: u64 });

export const FIFO_PUSH = _IOW("f", 1, s64);
export const FIFO_POP = _IOR("f", 2, s64);
export const FIFO_LEN = _IO("f", 3);
export const FIFO_SAVE = _IOW("f", 4, checkpoint);
export const FIFO_RESTORE = _IOW("f", 5, checkpoint);

const TYPES = [u8, u16, u32, u64, s8, s16, s32, s64];
const MAX_DEPTH = 65536;

const type = module_param(charp, "u32", 0o444, "The element type: u8 to u64, or s8 to s64");
const depth = module_param(uint, 16, 0o444, "How many elements fit, rounded up to a power of two");

const lock = DEFINE_MUTEX(); // guards the fifo
let fifo: kfifo;

function push(from: UserPtr): number {
  const value = variable(s64);
  if (copy_from_user(value, from, sizeof(value))) return -EFAULT;
  return kfifo_put(fifo, value.value) ? 0 : -ENOSPC;
}

/** The element goes only once the caller has it, so a bad address loses nothing. */
function pop(to: UserPtr): number {
  const value = variable(s64);
  if (!kfifo_peek(fifo, value)) return -ENODATA;
  if (copy_to_user(to, value, sizeof(value))) return -EFAULT;
  kfifo_skip(fifo);
  return 0;
}

/** Returns how many bytes the checkpoint has. */
function save(to: UserPtr, room: number): number {
  const size = kfifo_len(fifo) * kfifo_esize(fifo);
  if (size > room) return -EMSGSIZE;
  const copy = kmalloc(size, GFP_KERNEL);
  if (!copy) return -ENOMEM;
  kfifo_out_peek(fifo, copy, kfifo_len(fifo));
  const missed = copy_to_user(to, copy, size);
  kfree(copy);
  return missed ? -EFAULT : size;
}

/** All that can fail comes before the reset, so a refused checkpoint changes nothing. */
function restore(from: UserPtr, size: number): number {
  if (size % kfifo_esize(fifo) !== 0) return -EINVAL;
  const count = size / kfifo_esize(fifo);
  if (count > kfifo_size(fifo)) return -ENOSPC;
  const copy = memdup_user(from, size);
  if (IS_ERR(copy)) return PTR_ERR(copy);
  kfifo_reset(fifo);
  kfifo_in(fifo, copy, count);
  kfree(copy);
  return 0;
}

function perform(cmd: number, user: UserPtr): number {
  switch (cmd) {
    case FIFO_PUSH:
      return push(user);
    case FIFO_POP:
      return pop(user);
    case FIFO_LEN:
      return kfifo_len(fifo);
    case FIFO_SAVE:
    case FIFO_RESTORE: {
      const where = variable(checkpoint);
      if (copy_from_user(where, user, sizeof(where))) return -EFAULT;
      const data = u64_to_user_ptr(where.data);
      return cmd === FIFO_SAVE ? save(data, where.size) : restore(data, where.size);
    }
    default:
      return -ENOTTY;
  }
}

const fops: file_operations = {
  owner: THIS_MODULE,

  unlocked_ioctl(_file, cmd, arg) {
    mutex_lock(lock);
    const result = perform(cmd, u64_to_user_ptr(arg));
    mutex_unlock(lock);
    return result;
  },
};

const misc = variable(miscdevice, { minor: MISC_DYNAMIC_MINOR, name: "fifo", fops });

export default defineModule({
  name: "fifo",
  license: "GPL",
  description: "A FIFO of any integer type, with checkpoints",
  pr_fmt: "fifo: ",
  params: { type, depth },

  init() {
    const element = TYPES.find(({ name }) => sysfs_streq(name, type.value ?? ""));
    if (!element || depth.value < 2 || depth.value > MAX_DEPTH) {
      pr_err("type must be u8 to u64 or s8 to s64, and depth from 2 to %d\n", MAX_DEPTH);
      return -EINVAL;
    }
    // A kfifo's type says what its elements are, so here the type is made at load time.
    const fresh = cast(STRUCT_KFIFO_PTR(element), kzalloc(sizeof(kfifo), GFP_KERNEL));
    if (!fresh) return -ENOMEM;
    fifo = fresh;
    const err = kfifo_alloc(fifo, depth.value, GFP_KERNEL) || misc_register(misc);
    if (err) {
      kfifo_free(fifo);
      kfree(fifo);
    }
    return err;
  },

  exit() {
    misc_deregister(misc);
    kfifo_free(fifo);
    kfree(fifo);
  },
});
