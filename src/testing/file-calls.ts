// The calls on files and on mapped memory.
import { running } from "../kernel/core/context.ts";
import { EBADF, ENOTDIR } from "../kernel/core/errno.ts";
import { fileOf, installFile } from "../kernel/fs/descriptors.ts";
import { MKDEV } from "../kernel/fs/device-numbers.ts";
import type { File } from "../kernel/fs/file.ts";
import * as flags from "../kernel/fs/flags.ts";
import { sys_compat_ioctl, sys_ioctl } from "../kernel/fs/ioctl.ts";
import { lookup } from "../kernel/fs/namei.ts";
import { sys_close, sys_mknod, sys_open } from "../kernel/fs/open.ts";
import { EPOLLERR, EPOLLHUP, EPOLLIN, EPOLLOUT, EPOLLPRI, sys_poll } from "../kernel/fs/poll.ts";
import { sys_lseek, sys_pread, sys_pwrite, sys_read, sys_write } from "../kernel/fs/read-write.ts";
import * as mm from "../kernel/mm/mmap/mmap.ts";
import { listModules } from "../kernel/module/proc.ts";
import { SIGBUS, SIGKILL } from "../kernel/process/signal.ts";
import { signalBit } from "../kernel/sched/task.ts";
import { UNMAPPED_ADDRESS, UserBuffer, u64_to_user_ptr } from "../kernel/uaccess/user-memory.ts";
import { ACCESS_MODES, heldFiles, hold, letGo } from "../user/handles.ts";
import { isError } from "../user/process.ts";
import { MAX_TRANSFER } from "../user/verb.ts";
import type { Call, Data, OpenOptions, PollEvent, Syscalls, TransferOptions } from "./calls.ts";
import { SyscallError } from "./errors.ts";
import { placeStruct } from "./user-struct.ts";

const PAGE = 4096;
const WHENCES = { set: flags.SEEK_SET, cur: flags.SEEK_CUR, end: flags.SEEK_END };
const EVENTS = { IN: EPOLLIN, PRI: EPOLLPRI, OUT: EPOLLOUT, ERR: EPOLLERR, HUP: EPOLLHUP };

/** Passes on a result, or throws it. A signal but SIGKILL is taken by a handler that returns. */
export function check(result: number, call: string): number {
  running.task.signals &= signalBit(SIGKILL);
  if (isError(result)) throw new SyscallError(-result, call);
  return result;
}

function choice<Name extends string>(table: Record<Name, number>, name: Name): number {
  if (Object.hasOwn(table, name)) return table[name];
  throw new TypeError(`"${name}" is none of ${Object.keys(table).join(", ")}`);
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

function* descriptorFor(
  file: string,
  { mode = "rw", nonblock, append }: OpenOptions,
): Call<number> {
  if (typeof file !== "string") throw new TypeError("a file is a path, or what open() gave");
  if (!file.startsWith("fd:")) {
    const extra = (nonblock ? flags.O_NONBLOCK : 0) | (append ? flags.O_APPEND : 0);
    return yield* sys_open(file, choice(ACCESS_MODES, mode) | extra);
  }
  const held = heldFiles().get(file);
  if (!held) return -EBADF;
  held.references++;
  return installFile(held);
}

/** Gives `work` a descriptor of the current process, for as long as it runs. */
function* withOpen<Result>(
  file: string,
  options: OpenOptions,
  work: (fd: number) => Call<Result>,
): Call<Result> {
  const fd = yield* descriptorFor(file, options);
  // A signal that came during a successful open stays pending for the call itself.
  if (fd < 0) check(fd, `open ${file}`);
  try {
    return yield* work(fd);
  } finally {
    if (!running.task.oopsed) yield* sys_close(fd);
  }
}

function* transfer(
  verb: "read" | "write",
  fd: number,
  buffer: UserBuffer,
  { offset, badAddress }: TransferOptions,
): Call<number> {
  const [plain, placed] = verb === "read" ? [sys_read, sys_pread] : [sys_write, sys_pwrite];
  const at = badAddress ? u64_to_user_ptr(UNMAPPED_ADDRESS) : buffer.pointer;
  const { size } = buffer;
  const result = yield* offset === undefined ? plain(fd, at, size) : placed(fd, at, size, offset);
  buffer.unmap();
  return result;
}

function* readOnce(
  file: string,
  fd: number,
  count: number,
  options: TransferOptions,
): Call<Buffer> {
  const buffer = new UserBuffer(requireCount(count));
  const length = check(yield* transfer("read", fd, buffer, options), `read ${file}`);
  return Buffer.from(buffer.bytes(0, Math.max(0, Math.min(length, count))));
}

function read(file: string, count = PAGE, options: TransferOptions = {}): Call<Buffer> {
  return withOpen(file, { ...options, mode: "r" }, (fd) => readOnce(file, fd, count, options));
}

function constantNamed(name: string, file: File): number {
  for (const { statics, exports } of [...file.pinned, ...listModules()]) {
    const value = statics.get(name) ?? exports[name];
    if (typeof value === "number") return value;
  }
  throw new Error(`no loaded module has a constant named ${name}`);
}

function place(argument: Parameters<Syscalls["ioctl"]>[2] = 0, compat: boolean) {
  if (typeof argument === "number") return { address: argument, copyBack() {} };
  if (!ArrayBuffer.isView(argument)) return placeStruct(argument, compat);
  const bytes = bytesOf(argument);
  const buffer = new UserBuffer(bytes);
  return { address: buffer.address, copyBack: () => bytes.set(buffer.bytes(0, bytes.length)) };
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
    check(yield* sys_close(letGo(descriptor)), `close ${descriptor}`);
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
      return check(yield* transfer("write", fd, buffer, options), `write ${file}`);
    }),

  seek: (file, offset, whence = "set") =>
    withOpen(file, { mode: "r" }, function* (fd) {
      return check(yield* sys_lseek(fd, offset, choice(WHENCES, whence)), `seek ${file}`);
    }),

  ioctl: (file, request, argument, options = {}) =>
    withOpen(file, options, function* (fd) {
      const { compat = false, badAddress } = options;
      const cmd =
        typeof request === "string" ? constantNamed(request, fileOf(fd) as File) : request;
      const { address, copyBack } = place(argument, compat);
      const ioctl = compat ? sys_compat_ioctl : sys_ioctl;
      const result = yield* ioctl(fd, cmd, badAddress ? UNMAPPED_ADDRESS : address);
      copyBack();
      return check(result, `ioctl ${file}`);
    }),

  poll: (file, { events = ["IN", "PRI", "OUT"], timeout = 0 } = {}) =>
    withOpen(file, { mode: "r" }, function* (fd) {
      const wanted = events.reduce((mask, name) => mask | choice(EVENTS, name), 0);
      const ready = check(yield* sys_poll(fd, wanted, timeout), `poll ${file}`);
      return (Object.keys(EVENTS) as PollEvent[]).filter((name) => ready & EVENTS[name]);
    }),

  *ls(path) {
    const node = lookup(path);
    if (typeof node === "number") throw new SyscallError(-node, `ls ${path}`);
    if (node.type !== flags.S_IFDIR) throw new SyscallError(ENOTDIR, `ls ${path}`);
    return [...node.children.keys()].sort();
  },

  *mknod(path, type, major, minor) {
    const mode = choice({ c: flags.S_IFCHR, b: flags.S_IFBLK }, type) | 0o666;
    check(yield* sys_mknod(path, mode, MKDEV(major, minor)), `mknod ${path}`);
  },

  mmap: (file, length, { offset = 0, mode = "rw" } = {}) =>
    withOpen(file, { mode }, function* (fd) {
      const protection = mm.PROT_READ | (mode === "r" ? 0 : mm.PROT_WRITE);
      return check(
        yield* mm.sys_mmap(length, protection, mm.MAP_SHARED, fd, offset),
        `mmap ${file}`,
      );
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
