// A sound card with no speaker: it measures what is played to /dev/dsp, and logs the result when
// the file is closed. Samples are unsigned bytes, so silence is 128.
//
//   kmod modprobe vu_meter
//   kmod open --mode w /dev/dsp
//   kmod ioctl fd:3 SNDCTL_DSP_SPEED s32:11025
//   kmod write -n fd:3 'la la la'
//   kmod close fd:3; kmod dmesg
import {
  AFMT_U8,
  abs,
  array,
  cast,
  clamp,
  copy_from_user,
  defineModule,
  EFAULT,
  ENOMEM,
  ENOTTY,
  type file_operations,
  GFP_KERNEL,
  get_user,
  int,
  kfree,
  kzalloc,
  max,
  min,
  mutex,
  mutex_init,
  mutex_lock,
  mutex_unlock,
  type Ptr,
  pr_info,
  put_user,
  register_sound_dsp,
  SNDCTL_DSP_CHANNELS,
  SNDCTL_DSP_GETFMTS,
  SNDCTL_DSP_SETFMT,
  SNDCTL_DSP_SPEED,
  sizeof,
  stream_open,
  struct,
  THIS_MODULE,
  u8,
  u64_to_user_ptr,
  ulong,
  unregister_sound_dsp,
  variable,
  WRITE_ONCE,
} from "kmod";

const SILENCE = 128;
const CHUNK = 256;

const stream = struct({ lock: mutex, rate: int, samples: ulong, peak: int });
type Stream = Ptr<typeof stream>;

// An OSS driver never refuses a setting. It picks the nearest that it has, and says which.
function choose(meter: Stream, cmd: number, wanted: number): number {
  if (cmd === SNDCTL_DSP_SETFMT) return AFMT_U8;
  if (cmd === SNDCTL_DSP_CHANNELS) return 1;
  const rate = clamp(wanted, 8000, 48000);
  WRITE_ONCE(meter.rate, rate);
  return rate;
}

const fops: file_operations = {
  owner: THIS_MODULE,

  open(inode, file) {
    const meter = cast(stream, kzalloc(sizeof(stream), GFP_KERNEL));
    if (!meter) return -ENOMEM;
    mutex_init(meter.lock);
    meter.rate = 8000;
    file.private_data = meter;
    return stream_open(inode, file);
  },

  write(file, buf, count) {
    const meter: Stream = file.private_data;
    const chunk = variable(array(u8, CHUNK));
    const length = min(count, CHUNK);
    if (copy_from_user(chunk, buf, length)) return -EFAULT;
    mutex_lock(meter.lock);
    for (let i = 0; i < length; i++) meter.peak = max(meter.peak, abs(chunk[i] - SILENCE));
    meter.samples += length;
    mutex_unlock(meter.lock);
    return length;
  },

  unlocked_ioctl(file, cmd, arg) {
    const user = cast(int, u64_to_user_ptr(arg));
    const wanted = variable(int);
    switch (cmd) {
      case SNDCTL_DSP_GETFMTS:
        return put_user(AFMT_U8, user);
      case SNDCTL_DSP_SETFMT:
      case SNDCTL_DSP_CHANNELS:
      case SNDCTL_DSP_SPEED:
        return (
          get_user(wanted, user) || put_user(choose(file.private_data, cmd, wanted.value), user)
        );
      default:
        return -ENOTTY;
    }
  },

  release(_inode, file) {
    const meter: Stream = file.private_data;
    pr_info("%lu samples at %d Hz, peak %d\n", meter.samples, meter.rate, meter.peak);
    kfree(meter);
    return 0;
  },
};

let minor = 0;

export default defineModule({
  name: "vu_meter",
  license: "GPL",
  description: "An OSS sound card that measures what it is given",
  pr_fmt: "vu_meter: ",

  init() {
    minor = register_sound_dsp(fops, -1);
    return min(minor, 0);
  },

  exit() {
    unregister_sound_dsp(minor);
  },
});
