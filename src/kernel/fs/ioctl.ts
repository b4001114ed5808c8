// The ioctl system call. A few numbers are the core's own, and never reach a driver.

import { type Blocking, running } from "../core/context.ts";
import { EFAULT, EINVAL, ENOIOCTLCMD, ENOTTY, EOPNOTSUPP } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { cast } from "../data/cast.ts";
import { addLongs } from "../data/integer.ts";
import { int, loff_t, uint, ulong } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { defineSyscall } from "../sched/syscall.ts";
import { perTask } from "../sched/task.ts";
import { copy_from_user, put_user } from "../uaccess/uaccess.ts";
import { u64_to_user_ptr } from "../uaccess/user-memory.ts";
import { withFile } from "./descriptors.ts";
import type { File } from "./file.ts";
import { FASYNC, O_NONBLOCK, S_IFDIR, S_IFREG } from "./flags.ts";
import { integerResult, longResult } from "./results.ts";

/** Asks how many bytes are ready to be read. A device has to answer it by itself. */
export const FIONREAD: number = 0x541b;

const BLOCK_SIZE = 4096;

interface CoreIoctl {
  readonly name: string;
  /** Whether devices get this number after all. */
  readonly regularOnly?: boolean;
  run(file: File, arg: number, fd: number): Blocking<number>;
}

function answer(name: string, result: (file: File, arg: number) => number): CoreIoctl {
  return {
    name,
    *run(file, arg) {
      return result(file, arg);
    },
  };
}

function putInt(value: number, arg: number): number {
  return put_user(value, cast(int, u64_to_user_ptr(arg)));
}

/** The caller's `int`, or undefined at a fault. */
function getInt(arg: number): number | undefined {
  const number = staticVariable(int);
  return copy_from_user(number, u64_to_user_ptr(arg), int.size) ? undefined : number.value;
}

function switchBlocking(file: File, arg: number): number {
  const on = getInt(arg);
  if (on === undefined) return -EFAULT;
  file.f_flags = on ? file.f_flags | O_NONBLOCK : file.f_flags & ~O_NONBLOCK;
  return 0;
}

/** It is the driver that changes FASYNC in `f_flags`, through `fasync_helper`. */
function* switchSignals(file: File, arg: number, fd: number): Blocking<number> {
  const on = getInt(arg);
  if (on === undefined) return -EFAULT;
  if (Boolean(on) === Boolean(file.f_flags & FASYNC)) return 0;
  if (!file.f_op.fasync) return -ENOTTY;
  return Math.min(integerResult("fasync", yield* call(file.f_op.fasync, fd, file, on)), 0);
}

function bytesUsed({ f_inode: { type } }: File, arg: number): number {
  if (type !== S_IFREG && type !== S_IFDIR) return -ENOTTY;
  return put_user(0, cast(loff_t, u64_to_user_ptr(arg)));
}

const unread = (file: File, arg: number): number =>
  putInt(addLongs(file.f_inode.i_size, -file.f_pos), arg);

const CORE_IOCTLS = new Map<number, CoreIoctl>([
  [1, { ...answer("FIBMAP", () => -EINVAL), regularOnly: true }],
  [2, answer("FIGETBSZ", (_, arg) => putInt(BLOCK_SIZE, arg))],
  [FIONREAD, { ...answer("FIONREAD", unread), regularOnly: true }],
  [0x5421, answer("FIONBIO", switchBlocking)],
  [0x5450, answer("FIONCLEX", () => 0)],
  [0x5451, answer("FIOCLEX", () => 0)],
  [0x5452, { name: "FIOASYNC", run: switchSignals }],
  [0x5460, answer("FIOQSIZE", bytesUsed)],
  [0xc0045877, answer("FIFREEZE", () => -EOPNOTSUPP)],
  [0xc0045878, answer("FITHAW", () => -EINVAL)],
  [0xc020660b, answer("FS_IOC_FIEMAP", () => -EOPNOTSUPP)],
]);

function coreIoctl(file: File, cmd: number): CoreIoctl | undefined {
  const core = CORE_IOCTLS.get(cmd);
  return core?.regularOnly && file.f_inode.type !== S_IFREG ? undefined : core;
}

/** The name under which the core takes this number for itself, if it does. */
export function coreIoctlName(file: File, cmd: number): string | undefined {
  return coreIoctl(file, cmd)?.name;
}

function* ioctl(
  file: File,
  method: "unlocked_ioctl" | "compat_ioctl",
  fd: number,
  cmd: number,
  arg: number,
): Blocking<number> {
  const core = coreIoctl(file, cmd);
  if (core) return yield* core.run(file, arg, fd);
  const handler = file.f_op[method];
  if (!handler) return -ENOTTY;
  const result = int.wrap(longResult(method, yield* call(handler, file, cmd, arg)));
  return result === -ENOIOCTLCMD ? -ENOTTY : result;
}

export const sys_ioctl = defineSyscall("ioctl", (fd: number, cmd: number, arg: number) =>
  withFile(fd, ioctl, "unlocked_ioctl", fd, cmd >>> 0, ulong.wrap(arg)),
);

const caller = perTask(() => ({ compat: false }));

export const sys_compat_ioctl = defineSyscall(
  "compat_ioctl",
  function* (fd: number, cmd: number, arg: number): Blocking<number> {
    const own = caller(running.task);
    own.compat = true;
    try {
      return yield* withFile(fd, ioctl, "compat_ioctl", fd, cmd >>> 0, uint.wrap(arg));
    } finally {
      own.compat = false;
    }
  },
);

/** Whether the system call in progress came from a 32-bit program. */
export function in_compat_syscall(): boolean {
  return caller(running.task).compat;
}

/** A `compat_ioctl` for a driver whose arguments are laid out alike on 32 bits. May sleep. */
export const compat_ptr_ioctl = exportSymbol(function* (
  file: File,
  cmd: number,
  arg: number,
): Blocking<number> {
  const { unlocked_ioctl } = file.f_op;
  return unlocked_ioctl ? yield* call(unlocked_ioctl, file, cmd, uint.wrap(arg)) : -ENOIOCTLCMD;
});
