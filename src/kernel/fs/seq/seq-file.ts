// seq_file: a file made of records. The module walks and prints them, and this code turns that
// into reads of any size at any offset.

import { type Blocking, running } from "../../core/context.ts";
import { EFAULT, EINVAL, ENOMEM } from "../../core/errno.ts";
import { LOGLEVEL_INFO, logLine } from "../../core/log.ts";
import { report } from "../../core/report.ts";
import { call } from "../../core/symbol.ts";
import type { VoidPointer } from "../../core/void-pointer.ts";
import { IS_ERR, PTR_ERR } from "../../data/error-pointer.ts";
import { addLongs } from "../../data/integer.ts";
import { kernelStruct, pointerMembers } from "../../data/kernel-struct.ts";
import type { Ptr } from "../../data/pointer.ts";
import { loff_t, type u8, type ValuePointer } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { staticVariable } from "../../data/variable.ts";
import { formatText } from "../../printk/vsprintf.ts";
import { SleepLock } from "../../sched/sleep-lock.ts";
import type { File } from "../file.ts";
import { SEEK_CUR, SEEK_SET } from "../flags.ts";
import { copy_to_iter, type iov_iter, type kiocb } from "../iov-iter.ts";
import { integerResult } from "../results.ts";
import { scratchBuffer } from "../scratch.ts";
import { SEQ_POSITION } from "./findings.ts";

/** The most that one record may print. Beyond it a read fails with ENOMEM. */
const MAX_RECORD_SIZE = 64 * 1024 * 1024;

/** How to walk the records. A record is any value but null, which means the end. */
export interface seq_operations {
  /** Takes any locks, and gives the record at `pos`, null or an error pointer. */
  start(m: SeqFile, pos: ValuePointer<number>): unknown;
  /** Advances `pos`, always, and gives the record after `v`. */
  next(m: SeqFile, v: VoidPointer, pos: ValuePointer<number>): unknown;
  /** Undoes `start`, whatever that gave. */
  stop(m: SeqFile, v: VoidPointer): void;
  /** Prints one record. Gives 0, SEQ_SKIP to drop what it printed, or a negative errno. */
  show(m: SeqFile, v: VoidPointer): number;
}
export const seq_operations = kernelStruct<seq_operations>(
  "struct seq_operations",
  32,
  {
    ...pointerMembers("start", "stop", "next", "show"),
  },
  { values: "literals" },
);

function isRecord(record: unknown): boolean {
  return record !== null && record !== undefined && record !== false && !IS_ERR(record);
}

function errorOf(record: unknown): number {
  return IS_ERR(record) ? PTR_ERR(record) : 0;
}

/** One open seq_file. `lock` guards all of it. */
export class SeqFile {
  /** The module's own: what it passed to `single_open`, or sets after `seq_open`. */
  private: VoidPointer = null;
  buf: Ptr<typeof u8> | null = null;
  size = 0;
  /** The bytes in `buf` that are still to be read. It equals `size` after an overflow. */
  count = 0;
  pad_until = 0;
  /** Where in `buf` those bytes start. */
  private from = 0;
  /** The offset in the file that they belong at. */
  private readPosition = 0;
  private readonly position = staticVariable(loff_t);
  private readonly lock = new SleepLock("another read of the same seq_file");

  constructor(
    readonly file: File,
    readonly op: seq_operations,
  ) {}

  /** The position of the current record. */
  get index(): number {
    return this.position.value;
  }

  get overflowed(): boolean {
    return this.count === this.size;
  }

  /** Replaces the buffer with an empty one. False if that would be too large. */
  allocate(size: number): boolean {
    this.count = 0;
    if (size > MAX_RECORD_SIZE) return false;
    this.buf = scratchBuffer(size);
    this.size = size;
    return true;
  }

  read(iocb: kiocb, to: iov_iter): Blocking<number> {
    return this.lock.holding(this.readLocked(iocb, to));
  }

  seek(offset: number, whence: number): Blocking<number> {
    return this.lock.holding(this.seekLocked(offset, whence));
  }

  private *readLocked(iocb: kiocb, to: iov_iter): Blocking<number> {
    if (to.count === 0) return 0;
    if (iocb.ki_pos === 0) this.rewind();
    let error = yield* this.moveTo(iocb.ki_pos);
    if (error) return error;
    let copied = this.copyOut(to);
    if (this.count === 0) {
      error = yield* this.refill(to.count);
      copied += this.copyOut(to);
    }
    if (copied === 0) return this.count > 0 ? -EFAULT : error;
    iocb.ki_pos = addLongs(iocb.ki_pos, copied);
    this.readPosition = iocb.ki_pos;
    return copied;
  }

  private *seekLocked(offset: number, whence: number): Blocking<number> {
    const target = addLongs(whence === SEEK_CUR ? this.file.f_pos : 0, offset);
    if ((whence !== SEEK_SET && whence !== SEEK_CUR) || target < 0) return -EINVAL;
    const error = yield* this.moveTo(target);
    this.file.f_pos = error ? 0 : target;
    return error || target;
  }

  private rewind(): void {
    this.position.value = 0;
    this.count = 0;
    this.from = 0;
    this.readPosition = 0;
  }

  private copyOut(to: iov_iter): number {
    if (!this.buf || this.count === 0) return 0;
    const copied = copy_to_iter(this.buf.add(this.from), this.count, to);
    this.count -= copied;
    this.from += copied;
    return copied;
  }

  /** Records have no fixed size, so the only way to an offset is to print all that come before. */
  private *moveTo(offset: number): Blocking<number> {
    if (offset === this.readPosition) return 0;
    let error: number | undefined;
    while (error === undefined) {
      this.rewind();
      error = offset === 0 ? 0 : yield* this.skip(Number(offset));
    }
    if (error) this.rewind();
    else this.readPosition = offset;
    return error;
  }

  /** Prints and drops `bytes` bytes. Undefined means that the buffer has grown: start again. */
  private *skip(bytes: number): Blocking<number | undefined> {
    if (!this.buf) this.allocate(PAGE_SIZE);
    let record = yield* call(this.op.start, this, this.position);
    let error = 0;
    for (let left = bytes; left > 0; ) {
      error = isRecord(record) ? yield* this.show(record) : errorOf(record);
      if (error < 0 || !isRecord(record)) break;
      if (this.overflowed) return (yield* this.grow(record)) ? undefined : -ENOMEM;
      record = yield* call(this.op.next, this, record, this.position);
      const dropped = Math.min(left, this.count);
      left -= dropped;
      this.count -= dropped;
      this.from = this.count > 0 ? dropped : 0;
    }
    yield* call(this.op.stop, this, record);
    return error;
  }

  /** Fills the empty buffer with whole records, stopping once there are `wanted` bytes. */
  private *refill(wanted: number): Blocking<number> {
    if (!this.buf) this.allocate(PAGE_SIZE);
    this.from = 0;
    let record = yield* call(this.op.start, this, this.position);
    let error = errorOf(record);
    while (isRecord(record)) {
      const kept = this.count;
      error = yield* this.show(record);
      if (error < 0 || this.overflowed) {
        // It can wait for the next read, unless it does not fit even by itself.
        this.count = kept;
        if (error < 0 || kept > 0) break;
        if (!(yield* this.grow(record))) return -ENOMEM;
        record = yield* call(this.op.start, this, this.position);
      } else {
        record = yield* this.next(record);
      }
      error = errorOf(record);
      if (this.count > 0 && this.count >= wanted) break;
    }
    yield* call(this.op.stop, this, record);
    return error;
  }

  private *grow(record: unknown): Blocking<boolean> {
    yield* call(this.op.stop, this, record);
    return this.allocate(this.size * 2);
  }

  private *show(record: unknown): Blocking<number> {
    const before = this.count;
    const result = integerResult("show", (yield* call(this.op.show, this, record)) ?? 0);
    if (result > 0) this.count = before;
    return Math.min(result, 0);
  }

  /** A `next` that leaves the position is put right, but only once a read has something to give. */
  private *next(record: unknown): Blocking<unknown> {
    const before = this.index;
    const following = yield* call(this.op.next, this, record, this.position);
    if (this.index !== before || this.count === 0) return following;
    const { count } = report(SEQ_POSITION, {
      message: `next() left the position of ${this.file.f_inode.path} at ${before}`,
      sites: [["returned here", running.task.returnedAt]],
    });
    const complaint = "seq_file: buggy .next function %ps did not update position index";
    if (count <= 10) logLine(LOGLEVEL_INFO, formatText(complaint, [this.op.next]));
    this.position.value++;
    return following;
  }
}
