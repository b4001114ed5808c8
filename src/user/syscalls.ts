// The system calls as a process makes them: this is user space's libc. Each gives a result or a
// negative errno. The verbs and "kmod/testing" add only what to do about an error or a signal.

import { type Blocking, running } from "../kernel/core/context.ts";
import { EINTR } from "../kernel/core/errno.ts";
import { MAX_ERRNO } from "../kernel/data/error-pointer.ts";
import { addLongs, type Integer } from "../kernel/data/integer.ts";
import { loff_t, long } from "../kernel/data/scalar.ts";
import { MKDEV } from "../kernel/fs/device-numbers.ts";
import {
  O_APPEND,
  O_NONBLOCK,
  O_RDONLY,
  O_RDWR,
  O_TRUNC,
  O_WRONLY,
  S_IFBLK,
  S_IFCHR,
  SEEK_CUR,
  SEEK_END,
  SEEK_SET,
} from "../kernel/fs/flags.ts";
import { sys_compat_ioctl, sys_ioctl } from "../kernel/fs/ioctl.ts";
import { sys_mknod } from "../kernel/fs/names.ts";
import { sys_open } from "../kernel/fs/open.ts";
import { EPOLLERR, EPOLLHUP, EPOLLIN, EPOLLOUT, EPOLLPRI, sys_poll } from "../kernel/fs/poll.ts";
import { sys_lseek, sys_pread, sys_pwrite, sys_read, sys_write } from "../kernel/fs/read-write.ts";
import { MAP_SHARED, PROT_READ, PROT_WRITE, sys_mmap } from "../kernel/mm/mmap/mmap.ts";
import { block } from "../kernel/sched/sleep.ts";
import { TASK_INTERRUPTIBLE } from "../kernel/sched/task.ts";
import { UNMAPPED_ADDRESS, UserBuffer, u64_to_user_ptr } from "../kernel/uaccess/user-memory.ts";
import type { IoctlOptions, OpenOptions, PollEvent, TransferOptions } from "./call-options.ts";
import { duplicate } from "./handles.ts";

const ACCESS_MODES = { r: O_RDONLY, w: O_WRONLY, rw: O_RDWR };
const WHENCES = { set: SEEK_SET, cur: SEEK_CUR, end: SEEK_END };
const EVENTS = { IN: EPOLLIN, PRI: EPOLLPRI, OUT: EPOLLOUT, ERR: EPOLLERR, HUP: EPOLLHUP };
const NODE_TYPES = { c: S_IFCHR, b: S_IFBLK };

/** A test in plain JavaScript can pass any name. */
function choice<Name extends string>(table: Record<Name, number>, name: Name): number {
  if (Object.hasOwn(table, name)) return table[name];
  throw new TypeError(`"${name}" is none of ${Object.keys(table).join(", ")}`);
}

export function isError(result: number): boolean {
  return result < 0 && result >= -MAX_ERRNO;
}

export function openFlags({ mode = "rw", nonblock, append, truncate }: OpenOptions): number {
  const extra = (nonblock ? O_NONBLOCK : 0) | (append ? O_APPEND : 0) | (truncate ? O_TRUNC : 0);
  return choice(ACCESS_MODES, mode) | extra;
}

/** `file` is a path, or `fd:N`, which keeps the flags that it was opened with. */
export function* open(file: string, flags: number): Blocking<number> {
  return file.startsWith("fd:") ? duplicate(file) : yield* sys_open(file, flags);
}

/** One read, into the start of the buffer. */
export function read(
  fd: number,
  buffer: UserBuffer,
  { offset, badAddress }: TransferOptions = {},
  count = buffer.size,
): Blocking<number> {
  const to = badAddress ? u64_to_user_ptr(UNMAPPED_ADDRESS) : buffer.pointer;
  return offset === undefined
    ? sys_read(fd, to, count)
    : sys_pread(fd, to, count, loff_t.wrap(offset));
}

/** What a read that gave `length` left in the buffer. A faulty driver may claim any length. */
export function bytesRead(buffer: UserBuffer, length: number): Uint8Array {
  return buffer.bytes(0, Math.max(0, Math.min(length, buffer.size)));
}

/** One write, of what is left of the buffer after `done` bytes. */
export function write(
  fd: number,
  buffer: UserBuffer,
  { offset, badAddress }: TransferOptions = {},
  done = 0,
): Blocking<number> {
  const rest = done === 0 ? buffer.pointer : u64_to_user_ptr(buffer.address + done);
  const from = badAddress ? u64_to_user_ptr(UNMAPPED_ADDRESS) : rest;
  const count = buffer.size - done;
  return offset === undefined
    ? sys_write(fd, from, count)
    : sys_pwrite(fd, from, count, addLongs(loff_t.wrap(offset), done));
}

export function seek(
  fd: number,
  offset: Integer,
  whence: keyof typeof WHENCES = "set",
): Blocking<number> {
  return sys_lseek(fd, loff_t.wrap(offset), choice(WHENCES, whence));
}

/** Bytes are passed by pointer, and afterwards hold what the driver left there. */
export function* ioctl(
  fd: number,
  request: number,
  argument: Integer | Uint8Array = 0,
  { compat, badAddress }: IoctlOptions = {},
): Blocking<number> {
  if (typeof argument !== "object") {
    const call = compat ? sys_compat_ioctl : sys_ioctl;
    return yield* call(fd, request, badAddress ? UNMAPPED_ADDRESS : long.wrap(argument));
  }
  const buffer = new UserBuffer(argument);
  const result = yield* ioctl(fd, request, buffer.address, { compat, badAddress });
  argument.set(buffer.bytes(0, buffer.size));
  return result;
}

/** Gives a mask for `eventsIn`. A timeout that is negative or Infinity never runs out. */
export function poll(
  fd: number,
  events: readonly PollEvent[] = ["IN", "PRI", "OUT"],
  milliseconds = 0,
): Blocking<number> {
  const wanted = events.reduce((mask, name) => mask | choice(EVENTS, name), 0);
  return sys_poll(fd, wanted, milliseconds);
}

export function eventsIn(mask: number): PollEvent[] {
  return (Object.keys(EVENTS) as PollEvent[]).filter((name) => mask & EVENTS[name]);
}

/** A shared mapping. Gives its address. */
export function mmap(
  fd: number,
  length: number,
  mode: "r" | "rw",
  offset: Integer = 0,
): Blocking<number> {
  return sys_mmap(
    length,
    PROT_READ | (mode === "r" ? 0 : PROT_WRITE),
    MAP_SHARED,
    fd,
    loff_t.wrap(offset),
  );
}

export function mknod(
  path: string,
  type: keyof typeof NODE_TYPES,
  major: number,
  minor: number,
): Blocking<number> {
  return sys_mknod(path, choice(NODE_TYPES, type) | 0o666, MKDEV(major, minor));
}

/** The time on the kernel's clock that is this far from now. */
export function deadlineIn(milliseconds: number): number {
  return running.kernel.clock.now + Math.round(milliseconds * 1e6);
}

/** Gives 0, or -EINTR. Whoever runs the kernel lets the clock skip to the deadline. */
export function* sleepUntil(deadline: number): Blocking<number> {
  const { task, kernel } = running;
  while (kernel.clock.now < deadline) {
    if (task.signals !== 0) return -EINTR;
    task.state = TASK_INTERRUPTIBLE;
    yield* block({ what: "time to pass" }, deadline);
  }
  return 0;
}
