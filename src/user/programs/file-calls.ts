// A real program's calls on open files. Its supervisor has the descriptors, and names a file by a
// number of the kernel's choosing.
import * as z from "zod/mini";
import type { Blocking } from "../../kernel/core/context.ts";
import { EBADF, EINVAL } from "../../kernel/core/errno.ts";
import { call } from "../../kernel/core/symbol.ts";
import { canonical, type Integer } from "../../kernel/data/integer.ts";
import { installFile, takeFile } from "../../kernel/fs/descriptors.ts";
import type { File } from "../../kernel/fs/file.ts";
import { FASYNC, O_APPEND, O_NONBLOCK } from "../../kernel/fs/flags.ts";
import { sys_ioctl } from "../../kernel/fs/ioctl.ts";
import { createFile } from "../../kernel/fs/names.ts";
import { sys_close, sys_open } from "../../kernel/fs/open.ts";
import {
  sys_lseek,
  sys_pread,
  sys_pwrite,
  sys_read,
  sys_write,
} from "../../kernel/fs/read-write.ts";
import { integerResult } from "../../kernel/fs/results.ts";
import { LLONG_MAX } from "../../kernel/lib/string/limits.ts";
import { u64_to_user_ptr } from "../../kernel/uaccess/user-memory.ts";
import { base64, decimal, defineCall, integerOf, whole } from "./call.ts";
import type { Guest } from "./guest.ts";

const O_DIRECT = 0o40000;
const O_NOATIME = 0o1000000;
/** What F_SETFL may change by itself. FASYNC is the driver's to set. */
const SETTABLE = O_APPEND | O_NONBLOCK | O_DIRECT | O_NOATIME;

export const descriptor = { file: whole, fd: whole };

/** Runs a system call with the file at the number that the program knows it by. */
export function* onFile<Result>(
  guest: Guest,
  { file: id, fd }: { file: number; fd: number },
  work: (file: File) => Blocking<Result>,
): Blocking<Result | number> {
  const file = guest.files.get(id);
  if (!file) return -EBADF;
  file.references++;
  installFile(file, fd);
  const result = yield* work(file);
  yield* guest.putFile(takeFile(fd) as File);
  return result;
}

/** What the supervisor needs to know of a file's operations. */
export interface OpenDetails {
  readonly flushes: boolean;
  readonly iterates: { readonly read: boolean; readonly write: boolean };
}

function detailsOf({ f_op }: File): OpenDetails {
  const iterates = {
    read: Boolean(f_op.read_iter && !f_op.read),
    write: Boolean(f_op.write_iter && !f_op.write),
  };
  return { flushes: Boolean(f_op.flush), iterates };
}

const transfer = { ...descriptor, address: whole, count: whole, offset: z.optional(decimal) };

function* synchronize(file: File, dataOnly: boolean): Blocking<Integer> {
  const { fsync } = file.f_op;
  return fsync
    ? integerResult("fsync", yield* call(fsync, file, 0, canonical(LLONG_MAX), Number(dataOnly)))
    : -EINVAL;
}

function* setFlags(file: File, fd: number, flags: number): Blocking<Integer> {
  const { fasync } = file.f_op;
  if (fasync && (flags ^ file.f_flags) & FASYNC) {
    const error = integerResult(
      "fasync",
      yield* call(fasync, fd, file, Number((flags & FASYNC) !== 0)),
    );
    if (error < 0) return error;
  }
  file.f_flags = (file.f_flags & ~SETTABLE) | (flags & SETTABLE);
  return 0;
}

export const fileCalls = {
  /** With `create`, the name is new, and gets a regular file of that mode. */
  open: defineCall(
    { path: z.string(), flags: whole, create: z.optional(whole) },
    function* ({ path, flags, create }, guest) {
      const fd =
        (create !== undefined && createFile(path, create)) || (yield* sys_open(path, flags));
      if (fd < 0) return fd;
      const file = takeFile(Number(fd)) as File;
      return { result: guest.keep(file), details: detailsOf(file) };
    },
  ),

  /** With the `last` descriptor goes the file. */
  close: defineCall(
    { ...descriptor, last: z.boolean() },
    function* ({ file: id, fd, last }, guest) {
      const file = guest.files.get(id);
      if (!file) return -EBADF;
      if (last) guest.forget(id);
      else file.references++;
      return yield* sys_close(installFile(file, fd));
    },
  ),

  /** `room` is how much of the buffer the program can write. */
  read: defineCall({ ...transfer, room: whole }, (request, guest, thread) => {
    const { fd, address, count, offset, room } = request;
    thread.memory.offer(address, count, { room });
    const buffer = u64_to_user_ptr(address);
    return onFile(guest, request, () =>
      offset === undefined
        ? sys_read(fd, buffer, count)
        : sys_pread(fd, buffer, count, integerOf(offset)),
    );
  }),

  write: defineCall({ ...transfer, bytes: base64 }, (request, guest, thread) => {
    const { fd, address, count, offset, bytes } = request;
    thread.memory.offer(address, count, { bytes: Buffer.from(bytes, "base64") });
    const buffer = u64_to_user_ptr(address);
    return onFile(guest, request, () =>
      offset === undefined
        ? sys_write(fd, buffer, count)
        : sys_pwrite(fd, buffer, count, integerOf(offset)),
    );
  }),

  seek: defineCall({ ...descriptor, offset: decimal, whence: whole }, (request, guest) =>
    onFile(guest, request, () => sys_lseek(request.fd, integerOf(request.offset), request.whence)),
  ),

  ioctl: defineCall({ ...descriptor, request: whole, argument: decimal }, (given, guest) =>
    onFile(guest, given, () => sys_ioctl(given.fd, given.request, integerOf(given.argument))),
  ),

  fsync: defineCall({ ...descriptor, dataOnly: z.boolean() }, (request, guest) =>
    onFile(guest, request, (file) => synchronize(file, request.dataOnly)),
  ),

  setFlags: defineCall({ ...descriptor, flags: whole }, (request, guest) =>
    onFile(guest, request, (file) => setFlags(file, request.fd, request.flags)),
  ),
};
