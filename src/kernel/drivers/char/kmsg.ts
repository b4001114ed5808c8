// /dev/kmsg: each read gives one record of the log, and each write adds one.
import { type Blocking, perKernel } from "../../core/context.ts";
import { EAGAIN, EFAULT, EINVAL, EPIPE, ESPIPE } from "../../core/errno.ts";
import {
  LOGLEVEL_WARNING,
  type LogRecord,
  logFromUser,
  logSpan,
  RECORD_SIZE,
  readLog,
  recordLogged,
} from "../../core/log.ts";
import { exportSymbol } from "../../core/symbol.ts";
import type { UserPtr } from "../../data/cast.ts";
import { u8 } from "../../data/scalar.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import type { File, file_operations } from "../../fs/file.ts";
import { O_NONBLOCK, SEEK_END, SEEK_SET } from "../../fs/flags.ts";
import { EPOLLERR, EPOLLIN, EPOLLPRI, EPOLLRDNORM } from "../../fs/poll.ts";
import { byteString } from "../../lib/string/byte-string.ts";
import { hexByte } from "../../printk/format-number.ts";
import { TASK_INTERRUPTIBLE } from "../../sched/task.ts";
import { WaitQueue } from "../../sched/wait-queue.ts";
import { copy_from_user, copy_to_user } from "../../uaccess/uaccess.ts";

const USER_FACILITY = 1;

const readers = perKernel(() => new WaitQueue());

/** An open file keeps the sequence number of its next record as its private data. */
function hasRecord(file: File): boolean {
  return file.private_data < logSpan().next;
}

function format({ facility, level, sequence, time, text }: LogRecord): string {
  const escaped = text.replace(/[^ -[\]-~]/g, (byte) => `\\x${hexByte(byte.charCodeAt(0))}`);
  return `${facility * 8 + level},${sequence},${Math.floor(time / 1000)},-;${escaped}\n`;
}

function* read(file: File, buf: UserPtr, count: number): Blocking<number> {
  if (!hasRecord(file) && file.f_flags & O_NONBLOCK) return -EAGAIN;
  const error = yield* readers().waitUntil(
    () => hasRecord(file),
    { what: "a line in the log" },
    { state: TASK_INTERRUPTIBLE },
  );
  if (error) return error;
  const [record] = readLog(file.private_data, 1) as [LogRecord];
  const overwritten = record.sequence > file.private_data;
  file.private_data = overwritten ? record.sequence : record.sequence + 1;
  if (overwritten) return -EPIPE;
  const line = format(record);
  if (line.length > count) return -EINVAL;
  return copy_to_user(buf, line, line.length) ? -EFAULT : line.length;
}

function write(_file: File, buf: UserPtr, count: number): number {
  if (count > RECORD_SIZE) return -EINVAL;
  const copy = staticVariable(array(u8, RECORD_SIZE + 1));
  if (copy_from_user(copy, buf, count)) return -EFAULT;
  const [, prefix, text = ""] = /^(?:<(\d*)>)?(.*?)\n?$/s.exec(byteString(copy)) ?? [];
  const priority = Number(prefix ?? LOGLEVEL_WARNING);
  logFromUser((priority >> 3) & 0xff || USER_FACILITY, priority & 7, text);
  return count;
}

export const kmsgOperations: file_operations = {
  open(_inode, file) {
    file.private_data = logSpan().first;
    return 0;
  },
  read: exportSymbol(read),
  write,
  llseek(file, offset, whence) {
    if (offset !== 0) return -ESPIPE;
    if (whence !== SEEK_SET && whence !== SEEK_END) return -EINVAL;
    file.private_data = whence === SEEK_SET ? logSpan().first : logSpan().next;
    return 0;
  },
  poll(file, table) {
    table.join(readers());
    if (!hasRecord(file)) return 0;
    const overwritten = file.private_data < logSpan().first;
    return EPOLLIN | EPOLLRDNORM | (overwritten ? EPOLLERR | EPOLLPRI : 0);
  },
};

/** Wakes the readers of /dev/kmsg at each new record. */
export function initKmsg(): void {
  recordLogged.subscribe(() => readers().wakeAll());
}
