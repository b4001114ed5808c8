// Greets you in the kernel's log.
//
//   kmod insmod skeleton.ts who=Ada
//   kmod rmmod skeleton
//   kmod dmesg
import { charp, defineModule, module_param, pr_info } from "kmod";

const who = module_param(charp, "world", 0o444, "Whom to greet");

export default defineModule({
  name: "skeleton",
  license: "GPL",
  description: "Greets you in the kernel's log",
  pr_fmt: "skeleton: ",
  params: { who },

  // Runs at insmod. Return 0, or a negative errno to fail the load.
  init() {
    pr_info("hello, %s\n", who.value);
    return 0;
  },

  // Runs at rmmod, and undoes all that init did.
  exit() {
    pr_info("goodbye, %s\n", who.value);
  },
});
