// A kprobe counts the calls of a function, and a kretprobe logs each result and how long it took.
//
//   kmod modprobe stopwatch symbol=ksys_read
//   kmod read /dev/zero 4
//   kmod rmmod stopwatch
//   kmod dmesg
import {
  ATOMIC_INIT,
  atomic_inc,
  atomic_read,
  cast,
  charp,
  defineModule,
  kprobe,
  kretprobe,
  ktime_get_ns,
  module_param,
  pr_info,
  register_kprobe,
  register_kretprobe,
  regs_return_value,
  s64,
  sizeof,
  unregister_kprobe,
  unregister_kretprobe,
  variable,
} from "kmod";

const symbol = module_param(charp, "ksys_read", 0o444, "A function from /proc/kallsyms");

const calls = ATOMIC_INIT(0);

// Handlers run with preemption off, so none of them may sleep.
const counter = variable(kprobe, {
  pre_handler() {
    atomic_inc(calls);
    return 0;
  },
});

// Each call in progress has its own `data`, which takes the start time to the return.
const timer = variable(kretprobe, {
  data_size: sizeof(s64),

  entry_handler(instance) {
    cast(s64, instance.data).value = BigInt(ktime_get_ns());
    return 0;
  },

  handler(instance, regs) {
    const took = BigInt(ktime_get_ns()) - cast(s64, instance.data).value;
    pr_info("%s returned %ld after %lld ns\n", symbol.value, regs_return_value(regs), took);
    return 0;
  },
});

export default defineModule({
  name: "stopwatch",
  license: "GPL",
  description: "Counts and times the calls of a function",
  pr_fmt: "stopwatch: ",
  params: { symbol },

  init() {
    counter.symbol_name = symbol.value;
    timer.kp.symbol_name = symbol.value;
    let err = register_kprobe(counter);
    if (err) return err;
    err = register_kretprobe(timer);
    if (err) unregister_kprobe(counter);
    return err;
  },

  exit() {
    unregister_kretprobe(timer);
    unregister_kprobe(counter);
    pr_info("calls: %d, not timed: %d\n", atomic_read(calls), timer.nmissed);
  },
});
