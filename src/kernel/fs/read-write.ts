// read, write and lseek.
import type { Blocking } from "../core/context.ts";
import { EBADF, EINVAL, EISDIR, ESPIPE } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import { defineSyscall } from "../core/syscall.ts";
import type { UserPtr } from "../mm/cast.ts";
import { loff_t } from "../mm/scalar.ts";
import { staticVariable } from "../mm/variable.ts";
import { withFile } from "./descriptors.ts";
import type { File } from "./file.ts";
import {
  FMODE_LSEEK,
  FMODE_PREAD,
  FMODE_PWRITE,
  FMODE_READ,
  FMODE_STREAM,
  FMODE_WRITE,
  O_APPEND,
  S_IFDIR,
} from "./flags.ts";
import { IOCB_APPEND } from "./iov-iter.ts";
import { integerResult, transferResult } from "./results.ts";
import { bufferOf } from "./user-memory.ts";

const DIRECTIONS = {
  read: { mode: FMODE_READ, positioned: FMODE_PREAD, iterating: "read_iter" },
  write: { mode: FMODE_WRITE, positioned: FMODE_PWRITE, iterating: "write_iter" },
} as const;
type Direction = keyof typeof DIRECTIONS;

/** Calls the driver. `at.position` is where to start, and becomes where the driver left off. */
function* callDriver(
  direction: Direction,
  file: File,
  buf: UserPtr,
  count: number,
  at: { position: number },
): Blocking<number> {
  const plain = file.f_op[direction];
  if (plain) {
    const ppos = file.f_mode & FMODE_STREAM ? null : staticVariable(loff_t, at.position);
    const result = yield* call(plain, file, buf, count, ppos as NonNullable<typeof ppos>);
    if (ppos) at.position = ppos.value;
    return transferResult(direction, result, count);
  }
  const iterating = file.f_op[DIRECTIONS[direction].iterating];
  if (!iterating) return -EINVAL;
  const iocb = {
    ki_filp: file,
    ki_pos: at.position,
    ki_flags: file.f_flags & O_APPEND ? IOCB_APPEND : 0,
  };
  const result = yield* call(iterating, iocb, { ubuf: buf, count });
  at.position = iocb.ki_pos;
  return transferResult(direction, result, count);
}

/** With an `offset` it is pread or pwrite, which leave the file's own position alone. */
function* transfer(
  file: File,
  direction: Direction,
  buf: UserPtr,
  count: number,
  offset?: number,
): Blocking<number> {
  const { mode, positioned } = DIRECTIONS[direction];
  if (offset !== undefined && offset < 0) return -EINVAL;
  if (offset !== undefined && !(file.f_mode & positioned)) return -ESPIPE;
  if (!(file.f_mode & mode)) return -EBADF;
  if (file.f_inode.type === S_IFDIR) return -EISDIR;
  const at = { position: offset ?? file.f_pos };
  if (count < 0 || at.position < 0 || count > 2 ** 63 - at.position) return -EINVAL;

  const buffer = bufferOf(buf);
  if (buffer) buffer.promised = (buf as never as { $offset: number }).$offset + count;
  const result = yield* callDriver(direction, file, buf, count, at);
  if (result >= 0 && offset === undefined && !(file.f_mode & FMODE_STREAM)) {
    file.f_pos = at.position;
  }
  return result;
}

export const sys_read = defineSyscall("read", (fd: number, buf: UserPtr, count: number) =>
  withFile(fd, transfer, "read", buf, count),
);

export const sys_write = defineSyscall("write", (fd: number, buf: UserPtr, count: number) =>
  withFile(fd, transfer, "write", buf, count),
);

export const sys_pread = defineSyscall(
  "pread64",
  (fd: number, buf: UserPtr, count: number, offset: number) =>
    withFile(fd, transfer, "read", buf, count, offset),
);

export const sys_pwrite = defineSyscall(
  "pwrite64",
  (fd: number, buf: UserPtr, count: number, offset: number) =>
    withFile(fd, transfer, "write", buf, count, offset),
);

function* seek(file: File, offset: number, whence: number): Blocking<number> {
  const { llseek } = file.f_op;
  if (!llseek || !(file.f_mode & FMODE_LSEEK)) return -ESPIPE;
  return integerResult("llseek", yield* call(llseek, file, offset, whence));
}

export const sys_lseek = defineSyscall("lseek", (fd: number, offset: number, whence: number) =>
  withFile(fd, seek, offset, whence),
);
