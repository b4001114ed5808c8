// The smallest useful module: it greets you in the log as it loads, and takes parameters.
//
//   kmod modprobe hello who=Ada times=2
//   kmod write -n /sys/module/hello/parameters/who Grace
//   kmod rmmod hello
//   kmod dmesg
import { charp, defineModule, EINVAL, int, module_param, pr_err, pr_info } from "kmod";

const MAX_TIMES = 10;

// The mode is that of the parameter's file in /sys/module/hello/parameters.
const who = module_param(charp, "world", 0o644, "Whom to greet");
const times = module_param(int, 1, 0o444, "How many times");

export default defineModule({
  name: "hello",
  license: "GPL",
  description: "Greets you in the kernel's log",
  pr_fmt: "hello: ",
  params: { who, times },

  // Runs at insmod. A negative errno fails the load, and leaves nothing behind.
  init() {
    if (times.value > MAX_TIMES) {
      pr_err("%d greetings are too many\n", times.value);
      return -EINVAL;
    }
    for (let i = 0; i < times.value; i++) pr_info("hello, %s\n", who.value);
    return 0;
  },

  // Runs at rmmod.
  exit() {
    pr_info("goodbye, %s\n", who.value);
  },
});
