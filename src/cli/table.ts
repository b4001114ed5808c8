// Every command, in the order of `kmod help`. A new one is a file in commands/ and a line here.
import type { Console, Entry, Session } from "./command.ts";

/** These act on the kernel, so they run in the host. */
// biome-ignore format: one line each
export const HOST_COMMANDS: Record<string, Entry<Session>> = {
  insmod: ["Modules", "load a module", () => import("./commands/insmod.ts")],
  rmmod: ["Modules", "unload modules", () => import("./commands/rmmod.ts")],
  lsmod: ["Modules", "list the loaded modules", () => import("./commands/lsmod.ts")],
  modprobe: ["Modules", "load a module and those that it imports", () => import("./commands/modprobe.ts")],
  dmesg: ["Modules", "print the kernel's log", () => import("./commands/dmesg.ts")],

  cat: ["Files", "read files to their end", () => import("./commands/cat.ts")],
  read: ["Files", "make one read", () => import("./commands/read.ts")],
  write: ["Files", "write text, or standard input, to a file", () => import("./commands/write.ts")],
  ioctl: ["Files", "make an ioctl call", () => import("./commands/ioctl.ts")],
  poll: ["Files", "ask whether a file is ready", () => import("./commands/poll.ts")],
  mmap: ["Files", "map a file, and print the mapping", () => import("./commands/mmap.ts")],
  open: ["Files", "open a file, and keep it open as fd:N", () => import("./commands/open.ts")],
  seek: ["Files", "move a file's position", () => import("./commands/seek.ts")],
  close: ["Files", "close an fd:N", () => import("./commands/close.ts")],
  ls: ["Files", "list a directory", () => import("./commands/ls.ts")],
  tree: ["Files", "list a directory and all below it", () => import("./commands/tree.ts")],
  metrics: ["Files", "read every metric in metricfs", () => import("./commands/metrics.ts")],
  mknod: ["Files", "make a device node", () => import("./commands/mknod.ts")],
  rm: ["Files", "remove a device node", () => import("./commands/rm.ts")],

  irq: ["Hardware", "raise an interrupt", () => import("./commands/irq.ts")],
  gpio: ["Hardware", "read or drive a GPIO line", () => import("./commands/gpio.ts")],
  evtest: ["Hardware", "describe an input device, and print its events", () => import("./commands/evtest.ts")],

  boot: ["The kernel", "start a kernel with options of your own", () => import("./commands/boot.ts")],
  halt: ["The kernel", "stop the kernel and its host", () => import("./commands/halt.ts")],
  reboot: ["The kernel", "replace the kernel with a fresh one", () => import("./commands/reboot.ts")],
  status: ["The kernel", "say whether a kernel runs, and how", () => import("./commands/status.ts")],
  ps: ["The kernel", "list the tasks, where each waits and what it holds", () => import("./commands/ps.ts")],
  mem: ["The kernel", "print the allocators' statistics", () => import("./commands/mem.ts")],
  inspect: ["The kernel", "print all that top shows, as JSON", () => import("./commands/inspect.ts")],
  sleep: ["The kernel", "move the kernel's clock on", () => import("./commands/sleep.ts")],
  settle: ["The kernel", "wait until calls are blocked and nothing can run", () => import("./commands/settle.ts")],
  exec: ["The kernel", "make an execve for probes to see, running nothing", () => import("./commands/exec.ts")],
  save: ["The kernel", "write the running kernel to a file", () => import("./commands/save.ts")],
  restore: ["The kernel", "replace the kernel with a saved one", () => import("./commands/restore.ts")],

  findings: ["Finding bugs", "print what the checkers have reported since boot", () => import("./commands/findings.ts")],
  trace: ["Finding bugs", "show the calls, locks and switches that a command causes", async () => (await import("./commands/trace.ts")).tracing(HOST_COMMANDS)],
};

/** These run in the process that was started. One that wants the host asks with `callHost`. */
// biome-ignore format: one line each
export const LOCAL_COMMANDS: Record<string, Entry<Console>> = {
  modinfo: ["Modules", "describe a module and its parameters", () => import("./commands/modinfo.ts")],
  build: ["Modules", "compile and type-check modules, or make a folder's .ko files", () => import("./commands/build.ts")],

  enter: ["The kernel", "run your shell or a program, with the modules' files in /dev", () => import("./commands/enter.ts")],
  run: ["The kernel", "run a program with a private kernel", () => import("./commands/run.ts")],
  shell: ["The kernel", "type these commands, or read a script of them", () => import("./commands/shell.ts")],
  top: ["The kernel", "watch modules, tasks, locks, memory and the log, live", () => import("./commands/top.ts")],

  check: ["Finding bugs", "find the bugs in modules, with no test written", () => import("./commands/check.ts")],
  replay: ["Finding bugs", "repeat a finding from its replay file", () => import("./commands/replay.ts")],
  explore: ["Finding bugs", "run a scenario of your own under many schedules", () => import("./commands/explore.ts")],
  test: ["Finding bugs", "run KUnit suites, transcripts and scenarios", () => import("./commands/test.ts")],

  new: ["Help", "start a module from a template, with a test", () => import("./commands/new.ts")],
  explain: ["Help", "describe a kind of finding, a kernel function or an errno", () => import("./commands/explain.ts")],
  completion: ["Help", "print a completion script for bash, zsh or fish", () => import("./commands/completion.ts")],
};

/** The entry that a command line names, if it is one of the host's. */
export function hostCommand([name = ""]: readonly string[]): Entry<Session> | undefined {
  return Object.hasOwn(HOST_COMMANDS, name) ? HOST_COMMANDS[name] : undefined;
}
