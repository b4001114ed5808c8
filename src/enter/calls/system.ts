// The calls about the system itself: its release, who the user is, and what only a real root may do.
import { EBUSY, ENOSYS, EPERM } from "../../kernel/core/errno.ts";
import { unmask } from "../signals.ts";
import type { Handler, Handlers } from "../system-call.ts";
import { libc } from "../tracing/libc.ts";
import type { CallName } from "../tracing/numbers.ts";
import { locate, plain } from "./path-call.ts";

/** A `struct utsname` has six strings of this size. */
const NAME_SIZE = 65;
const RELEASE_INDEX = 2;
const PR_SET_DUMPABLE = 4;
const PR_SET_NAME = 15;
const SIGNAL_INFO_SIZE = 128;

const rootIds: Handler = (call) => {
  for (const index of [0, 1, 2]) call.memory.write(call.size(index), Buffer.alloc(4));
  return 0;
};

function refused(tool: string): Handler {
  return (call) => {
    call.surroundings.warn(
      `${call.name}() would reach the real kernel, so it was refused: the ${tool} on PATH is kmod's`,
    );
    return -EPERM;
  };
}

export const systemCalls: Handlers = {
  uname(call) {
    const names = Buffer.alloc(6 * NAME_SIZE);
    libc.uname(names);
    names.fill(0, RELEASE_INDEX * NAME_SIZE, (RELEASE_INDEX + 1) * NAME_SIZE);
    names.write(call.surroundings.release, RELEASE_INDEX * NAME_SIZE);
    call.memory.write(call.size(0), names);
    return 0;
  },

  prctl(call) {
    if (call.int(0) === PR_SET_NAME) call.thread.comm = undefined;
    // The supervisor could no longer look into a process that was not dumpable.
    return call.int(0) === PR_SET_DUMPABLE ? 0 : undefined;
  },

  async rt_sigtimedwait(call) {
    if (call.thread.descriptors.size === 0 || call.size(1) === 0) return undefined;
    const result = await call.pass();
    const info = call.memory.readSome(call.size(1), result > 0 ? SIGNAL_INFO_SIZE : 0);
    if (info.length === SIGNAL_INFO_SIZE && unmask(info)) call.memory.write(call.size(1), info);
    return result;
  },

  /** debugfs and its kin are mounted from the start. */
  mount: async (call) => ((await locate(call, plain(1))).kind === "emulated" ? -EBUSY : -EPERM),
  getresuid: rootIds,
  getresgid: rootIds,
  init_module: refused("insmod"),
  finit_module: refused("insmod"),
  delete_module: refused("rmmod"),
  syslog: refused("dmesg"),
};

const SAY_ROOT: CallName[] = ["getuid", "geteuid", "getgid", "getegid"];
const SET_IDS: CallName[] = [
  "setuid",
  "setgid",
  "setreuid",
  "setregid",
  "setresuid",
  "setresgid",
  "setgroups",
];
const FORBIDDEN: CallName[] = [
  "umount2",
  "pivot_root",
  "chroot",
  "reboot",
  "kexec_load",
  "kexec_file_load",
  "swapon",
  "swapoff",
  "iopl",
  "ioperm",
  "open_by_handle_at",
  "open_tree",
  "move_mount",
  "fsopen",
  "fspick",
  "mount_setattr",
];
/** These would get at files unseen, and programs do without them on an older kernel. */
const ABSENT: CallName[] = ["openat2", "io_uring_setup", "io_setup", "name_to_handle_at"];

/** The calls that the filter answers by itself, each with its errno. Every process says it is root. */
export function answeredCalls(): Map<CallName, number> {
  const all = (names: CallName[], errno: number): [CallName, number][] =>
    names.map((name) => [name, errno]);
  return new Map([
    ...all([...SAY_ROOT, ...SET_IDS], 0),
    ...all(FORBIDDEN, EPERM),
    ...all(ABSENT, ENOSYS),
  ]);
}
