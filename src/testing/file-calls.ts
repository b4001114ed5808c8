// The calls on files and on mapped memory: user/syscalls.ts, with errors thrown.

import { running } from "../kernel/core/context.ts";
import { ENOTDIR } from "../kernel/core/errno.ts";
import { fileOf } from "../kernel/fs/descriptors.ts";
import type { File } from "../kernel/fs/file.ts";
import { S_IFDIR } from "../kernel/fs/flags.ts";
import { lookup } from "../kernel/fs/namei.ts";
import { sys_close } from "../kernel/fs/open.ts";
import * as mm from "../kernel/mm/mmap/mmap.ts";
import { SIGBUS, SIGKILL } from "../kernel/process/signal.ts";
import { signalBit } from "../kernel/sched/task.ts";
import { UserBuffer } from "../kernel/uaccess/user-memory.ts";
import type { OpenOptions, TransferOptions } from "../user/call-options.ts";
import { hold, takeHeld } from "../user/handles.ts";
import { requestNamed, unknownRequest } from "../user/ioctl-requests.ts";
import * as sys from "../user/syscalls.ts";
import { MAX_TRANSFER } from "../user/verb.ts";
import type { Call, Data, Syscalls } from "./calls.ts";
import { SyscallError } from "./errors.ts";
import { placeStruct } from "./user-struct.ts";

const PAGE = 4096;

/** Passes on a result, or throws it. A signal but SIGKILL is taken by a handler that returns. */
export function check(result: number, call: string): number {
  running.task.signals &= signalBit(SIGKILL);
  if (sys.isError(result)) throw new SyscallError(-result, call);
  return result;
}

function bytesOf(data: Data): Buffer {
  if (typeof data === "string") return Buffer.from(data);
  if (ArrayBuffer.isView(data)) return Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  throw new TypeError(`expected a string or a typed array, but got ${typeof data}`);
}

function requireCount(count: number): number {
  if (Number.isInteger(count) && count >= 0 && count <= MAX_TRANSFER) return count;
  throw new RangeError(`a count is a whole number up to ${MAX_TRANSFER}, not ${count}`);
}

/** Gives `work` a descriptor of the current process, for as long as it runs. */
function* withOpen<Result>(
  file: string,
  options: OpenOptions,
  work: (fd: number) => Call<Result>,
): Call<Result> {
  if (typeof file !== "string") throw new TypeError("a file is a path, or what open() gave");
  const fd = yield* sys.open(file, sys.openFlags(options));
  // A signal that came during a successful open stays pending for the call itself.
  if (fd < 0) check(fd, `open ${file}`);
  try {
    return yield* work(fd);
  } finally {
    if (!running.task.oopsed) yield* sys_close(fd);
  }
}

function* readOnce(
  file: string,
  fd: number,
  count: number,
  options: TransferOptions,
): Call<Buffer> {
  const buffer = new UserBuffer(requireCount(count));
  const length = yield* sys.read(fd, buffer, options);
  buffer.unmap();
  return Buffer.from(sys.bytesRead(buffer, check(length, `read ${file}`)));
}

function read(file: string, count = PAGE, options: TransferOptions = {}): Call<Buffer> {
  return withOpen(file, { ...options, mode: "r" }, (fd) => readOnce(file, fd, count, options));
}

function resolveRequest(request: number | string, fd: number): number {
  if (typeof request !== "string") return request;
  const value = requestNamed(request, fileOf(fd) as File);
  if (value === undefined) throw new Error(unknownRequest(request));
  return value;
}

function fault(signal: number, address: number): Error {
  const cause =
    signal === SIGBUS ? "SIGBUS: the driver gave no page" : "SIGSEGV: the task has no such mapping";
  return new Error(`${cause}, in an access at 0x${address.toString(16)}`);
}

export const fileCalls = {
  open: (path, options = {}) =>
    withOpen(path, options, function* (fd) {
      return `fd:${check(hold(fileOf(fd) as File), `open ${path}`)}` as const;
    }),

  *close(descriptor) {
    check(yield* sys_close(takeHeld(descriptor)), `close ${descriptor}`);
  },

  *read(file, count, options) {
    return (yield* read(file, count, options)).toString();
  },

  *readBytes(file, count, options) {
    return new Uint8Array(yield* read(file, count, options));
  },

  cat: (file) =>
    withOpen(file, { mode: "r" }, function* (fd) {
      const chunks: Buffer[] = [];
      // Each read counts for some bytes, so that an endless file of short ones is given up on too.
      for (let total = 0; total < MAX_TRANSFER; ) {
        const chunk = yield* readOnce(file, fd, PAGE, {});
        if (chunk.length === 0) return Buffer.concat(chunks).toString();
        chunks.push(chunk);
        total += Math.max(chunk.length, 256);
      }
      throw new Error(`cat ${file}: there is no end of file after ${chunks.length} reads`);
    }),

  write: (file, data, options = {}) =>
    withOpen(file, { ...options, mode: "w" }, function* (fd) {
      const buffer = new UserBuffer(bytesOf(data));
      const taken = yield* sys.write(fd, buffer, options);
      buffer.unmap();
      return check(taken, `write ${file}`);
    }),

  seek: (file, offset, whence) =>
    withOpen(file, { mode: "r" }, function* (fd) {
      return check(yield* sys.seek(fd, offset, whence), `seek ${file}`);
    }),

  ioctl: (file, request, argument = 0, options = {}) =>
    withOpen(file, options, function* (fd) {
      const cmd = resolveRequest(request, fd);
      if (
        typeof argument === "number" ||
        typeof argument === "bigint" ||
        ArrayBuffer.isView(argument)
      ) {
        const value = typeof argument !== "object" ? argument : bytesOf(argument);
        return check(yield* sys.ioctl(fd, cmd, value, options), `ioctl ${file}`);
      }
      const { address, copyBack } = placeStruct(argument, options.compat ?? false);
      const result = yield* sys.ioctl(fd, cmd, address, options);
      copyBack();
      return check(result, `ioctl ${file}`);
    }),

  poll: (file, { events, timeout } = {}) =>
    withOpen(file, { mode: "r" }, function* (fd) {
      return sys.eventsIn(check(yield* sys.poll(fd, events, timeout), `poll ${file}`));
    }),

  *ls(path) {
    const node = lookup(path);
    if (typeof node === "number") throw new SyscallError(-node, `ls ${path}`);
    if (node.type !== S_IFDIR) throw new SyscallError(ENOTDIR, `ls ${path}`);
    return [...node.children.keys()].sort();
  },

  *mknod(path, type, major, minor) {
    check(yield* sys.mknod(path, type, major, minor), `mknod ${path}`);
  },

  mmap: (file, length, { offset, mode = "rw" } = {}) =>
    withOpen(file, { mode }, function* (fd) {
      return check(yield* sys.mmap(fd, length, mode, offset), `mmap ${file}`);
    }),

  *load(address, length) {
    const bytes = yield* mm.loadMapped(address, requireCount(length));
    if (typeof bytes === "number") throw fault(bytes, address);
    return bytes;
  },

  *store(address, data) {
    const signal = yield* mm.storeMapped(address, bytesOf(data));
    if (signal) throw fault(signal, address);
  },

  *munmap(address, length) {
    check(yield* mm.sys_munmap(address, length), "munmap");
  },
} satisfies Partial<Syscalls>;
