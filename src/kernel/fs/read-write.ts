// read, write and lseek. A call crosses the border in sched/syscall.ts, finds its file in
// descriptors.ts, and goes from `transfer` straight to the driver's method.

import type { Blocking } from "../core/context.ts";
import { EBADF, EINVAL, EISDIR, ESPIPE } from "../core/errno.ts";
import { call } from "../core/symbol.ts";
import type { UserPtr } from "../data/cast.ts";
import { addLongs } from "../data/integer.ts";
import { loff_t, type ValuePointer } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { defineSyscall } from "../sched/syscall.ts";
import { promiseBytes } from "../uaccess/user-memory.ts";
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
import { longResult, transferResult } from "./results.ts";

type Direction = "read" | "write";

/** The errno for a call that is not to reach the driver, or 0. */
function refusal(file: File, direction: Direction, count: number, offset?: number): number {
  const reading = direction === "read";
  if (offset !== undefined) {
    if (offset < 0) return -EINVAL;
    if (!(file.f_mode & (reading ? FMODE_PREAD : FMODE_PWRITE))) return -ESPIPE;
  }
  if (!(file.f_mode & (reading ? FMODE_READ : FMODE_WRITE))) return -EBADF;
  if (file.f_inode.type === S_IFDIR) return -EISDIR;
  const start = offset ?? file.f_pos;
  return count < 0 || start < 0 || addLongs(start, count) < 0 ? -EINVAL : 0;
}

/**
 * Linux's `vfs_read` and `vfs_write`. The driver moves a copy of the position, which becomes the
 * file's if the call succeeds. With an `offset` it is pread or pwrite, which leave that alone.
 */
function* transfer(
  file: File,
  direction: Direction,
  buf: UserPtr,
  count: number,
  offset?: number,
): Blocking<number> {
  const refused = refusal(file, direction, count, offset);
  if (refused) return refused;
  promiseBytes(buf, count);

  const { f_op } = file;
  const plain = direction === "read" ? f_op.read : f_op.write;
  const iterating = direction === "read" ? f_op.read_iter : f_op.write_iter;
  let position = offset ?? file.f_pos;
  let returned: unknown = -EINVAL;
  if (plain) {
    const ppos = file.f_mode & FMODE_STREAM ? null : staticVariable(loff_t, position);
    returned = yield* call(plain, file, buf, count, ppos as ValuePointer<number>);
    if (ppos) position = ppos.value;
  } else if (iterating) {
    const ki_flags = file.f_flags & O_APPEND ? IOCB_APPEND : 0;
    const iocb = { ki_filp: file, ki_pos: position, ki_flags };
    const iter = { data_source: direction === "write", ubuf: buf, count };
    returned = yield* call(iterating, iocb, iter);
    if (direction === "read" || Number(returned) > 0) position = iocb.ki_pos;
  }

  const result = transferResult(direction, returned, count);
  if (result >= 0 && offset === undefined && !(file.f_mode & FMODE_STREAM)) file.f_pos = position;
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
  return longResult("llseek", yield* call(llseek, file, loff_t.wrap(offset), whence));
}

export const sys_lseek = defineSyscall("lseek", (fd: number, offset: number, whence: number) =>
  withFile(fd, seek, offset, whence),
);
