// Logs each program that is started, with a jprobe. Linux dropped jprobes in 4.15, so they are in
// "kmod/legacy". For today's way, see stopwatch.ts.
//
//   kmod modprobe execwatch
//   kmod exec /bin/ls -l
//   kmod dmesg
import { current, defineModule, type filename, pr_info, type UserPtr } from "kmod";
import { type jprobe, jprobe_return, register_jprobe, unregister_jprobe } from "kmod/legacy";

// The handler has the parameters of the function that it watches. It cannot sleep, so it uses the
// kernel's copy of the path, and leaves `argv` alone: that is in user memory.
function watch_execve(program: filename, _argv: UserPtr, _envp: UserPtr): number {
  pr_info("%s starts %s\n", current.comm, program.name);
  jprobe_return();
  return 0;
}

const probe: jprobe = { entry: watch_execve, kp: { symbol_name: "do_execve" } };

export default defineModule({
  name: "execwatch",
  license: "GPL",
  description: "Logs each execve, through a jprobe",
  pr_fmt: "execwatch: ",
  init: () => register_jprobe(probe),
  exit: () => unregister_jprobe(probe),
});
