// Two kinds of timer. An hrtimer beats at an exact rate, and an ordinary timer, which is cheaper
// but only as fine as a jiffy, reports the count once a second. Neither function may sleep.
//
//   kmod modprobe metronome period_us=2500
//   kmod sleep 3s; kmod dmesg
//   kmod rmmod metronome
import {
  ATOMIC_INIT,
  atomic_inc,
  atomic_xchg,
  CLOCK_MONOTONIC,
  defineModule,
  EINVAL,
  HRTIMER_MODE_REL,
  HRTIMER_RESTART,
  HZ,
  hrtimer,
  hrtimer_cancel,
  hrtimer_forward_now,
  hrtimer_init,
  type hrtimer_restart,
  hrtimer_start,
  jiffies,
  mod_timer,
  module_param,
  pr_info,
  timer_list,
  timer_setup,
  timer_shutdown_sync,
  uint,
  us_to_ktime,
  variable,
} from "kmod";

const MIN_PERIOD_US = 100;

const period_us = module_param(uint, 2500, 0o444, "Microseconds between beats");

const beats = ATOMIC_INIT(0);
const beater = variable(hrtimer);
const reporter = variable(timer_list);

// Runs in a hard interrupt. Moving on from the last expiry, not from now, keeps it from drifting.
function beat(timer: hrtimer): hrtimer_restart {
  atomic_inc(beats);
  hrtimer_forward_now(timer, us_to_ktime(period_us.value));
  return HRTIMER_RESTART;
}

// Runs in a softirq. A timer fires once, so a periodic one arms itself again.
function report(timer: timer_list): void {
  pr_info("%d beats\n", atomic_xchg(beats, 0));
  mod_timer(timer, timer.expires + HZ);
}

export default defineModule({
  name: "metronome",
  license: "GPL",
  description: "An hrtimer that beats, and a timer that counts the beats",
  pr_fmt: "metronome: ",
  params: { period_us },

  init() {
    if (period_us.value < MIN_PERIOD_US) return -EINVAL;
    hrtimer_init(beater, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
    beater.function = beat;
    hrtimer_start(beater, us_to_ktime(period_us.value), HRTIMER_MODE_REL);
    timer_setup(reporter, report, 0);
    mod_timer(reporter, jiffies + HZ);
    return 0;
  },

  // Both calls wait for a function that is running, and keep it from arming its timer again.
  exit() {
    hrtimer_cancel(beater);
    timer_shutdown_sync(reporter);
  },
});
