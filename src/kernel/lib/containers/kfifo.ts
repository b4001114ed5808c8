// Using a kfifo. Counts are in elements, except that the user-copy forms count bytes.
import type { Blocking } from "../../core/context.ts";
import { EFAULT } from "../../core/errno.ts";
import { here, report } from "../../core/report.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { marked } from "../../data/accesses.ts";
import type { UserPtr } from "../../data/cast.ts";
import { type CString, readable } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import { uint, type ValuePointer } from "../../data/scalar.ts";
import { exactSize } from "../../data/sizes.ts";
import {
  spin_lock,
  spin_lock_irqsave,
  spin_unlock,
  spin_unlock_irqrestore,
  type spinlock_t,
} from "../../locking/spinlock.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { copy_from_user, copy_to_user } from "../../uaccess/uaccess.ts";
import { bytesAt, memmove } from "../string/memory.ts";
import { KFIFO_UNDERFLOW } from "./findings.ts";
import {
  type Copy,
  consume,
  longestRecord,
  produce,
  recordLength,
  staleLength,
  type Transfer,
} from "./kfifo-ring.ts";
import { type kfifo, kfifo_recsize, kfifo_size, shapeOf } from "./kfifo-types.ts";

/** A kfifo's counts are unsigned ints, whatever is passed. */
function countArgument(count: number): number {
  return uint.wrap(exactSize(count));
}

/** How many elements the fifo holds. For records it is bytes, their lengths included. */
export function kfifo_len(fifo: kfifo): number {
  shapeOf(fifo);
  return marked(() => fifo.in - fifo.out) >>> 0;
}

/** Whether the fifo holds nothing. */
export function kfifo_is_empty(fifo: kfifo): boolean {
  return kfifo_len(fifo) === 0;
}

/** Whether the fifo has no room at all. */
export function kfifo_is_full(fifo: kfifo): boolean {
  return kfifo_len(fifo) >= kfifo_size(fifo);
}

/** How many more elements fit. For records it is the length of the longest that would. */
export function kfifo_avail(fifo: kfifo): number {
  const header = kfifo_recsize(fifo);
  const room = (kfifo_size(fifo) - kfifo_len(fifo)) >>> 0;
  return header ? Math.min(Math.max(room - header, 0), longestRecord(header)) : room;
}

/** The length of the next record, or for plain elements all the bytes that the fifo holds. With no record it is stale. */
export function kfifo_peek_len(fifo: kfifo): number {
  const held = kfifo_len(fifo);
  const { header, element } = shapeOf(fifo);
  if (!header) return (held * element.size) >>> 0;
  return held > 0 ? recordLength(fifo) : staleLength(fifo);
}

/** Empties the fifo. Neither a reader nor a writer may be using it: see `kfifo_reset_out`. */
export function kfifo_reset(fifo: kfifo): void {
  shapeOf(fifo);
  fifo.in = 0;
  fifo.out = 0;
}

/** Empties the fifo from the reader's side, while a writer may be adding to it. */
export function kfifo_reset_out(fifo: kfifo): void {
  shapeOf(fifo);
  marked(() => {
    fifo.out = fifo.in;
  });
}

function into(target: Pointer): Copy {
  return (ring, done, size) => {
    memmove(bytesAt(target, done), ring, size);
    return 0;
  };
}

/** Adds as many of `count` elements as fit, or one whole record. Returns how many went in. */
export function kfifo_in(fifo: kfifo, source: CString, count: number): number {
  const copy: Copy = (ring, done, size) => {
    memmove(ring, bytesAt(readable(source), done), size);
    return 0;
  };
  return produce(fifo, countArgument(count), copy).count;
}

/** Removes at most `count` elements, or one record, into `target`. Returns how many it copied. */
export function kfifo_out(fifo: kfifo, target: Pointer, count: number): number {
  return consume(fifo, countArgument(count), into(target), true).count;
}

/** `kfifo_out`, which leaves them in the fifo. */
export function kfifo_out_peek(fifo: kfifo, target: Pointer, count: number): number {
  return consume(fifo, countArgument(count), into(target), false).count;
}

/** Adds a copy of one value: a number, or for structs a pointer to one. Returns 1, or 0 if it is full. */
export function kfifo_put(fifo: kfifo, value: unknown): number {
  const { element } = shapeOf(fifo);
  const copy: Copy = (ring) => {
    element.store(ring, ring.$offset, value);
    return 0;
  };
  return produce(fifo, 1, copy).count;
}

/** An integer is converted to the type of the variable that receives it, as by C's assignment. */
function takeOne(fifo: kfifo, result: Pointer, remove: boolean): number {
  const { element } = shapeOf(fifo);
  const target = resultPointer(result);
  const convert: Copy = (ring) => {
    target.$set(0, element.load(ring, ring.$offset));
    return 0;
  };
  const converts = element.kind === "scalar" && target.$element.size !== element.size;
  return consume(fifo, 1, converts ? convert : into(target), remove).count;
}

/** Removes one element into what `result` points to. Returns 1, or 0 if the fifo is empty. */
export function kfifo_get(fifo: kfifo, result: Pointer): number {
  return takeOne(fifo, result, true);
}

/** `kfifo_get`, which leaves the element in the fifo. */
export function kfifo_peek(fifo: kfifo, result: Pointer): number {
  return takeOne(fifo, result, false);
}

/** Drops `count` elements, or one record. The fifo must hold them. */
export function kfifo_skip_count(fifo: kfifo, count: number): void {
  const held = kfifo_len(fifo);
  if (held < (kfifo_recsize(fifo) ? 1 : count)) {
    report(KFIFO_UNDERFLOW, {
      message: `${count} skipped in a kfifo that holds ${held}`,
      sites: [here("skipped here")],
    });
  }
  if (kfifo_recsize(fifo)) consume(fifo, 1, () => 0, true);
  else marked(() => (fifo.out += countArgument(count)));
}

/** Drops the next element or record. The fifo must not be empty. */
export function kfifo_skip(fifo: kfifo): void {
  kfifo_skip_count(fifo, 1);
}

type User = UserPtr<unknown>;

function userBytes(user: User, count: number): User {
  return user && (bytesAt(user as never, count) as never);
}

function finishUserCopy(fifo: kfifo, { count, faulted }: Transfer, copied: Pointer): number {
  uint.store(resultPointer(copied), copied.$offset, count * shapeOf(fifo).element.size);
  return faulted ? -EFAULT : 0;
}

/**
 * Adds as much of the caller's `size` bytes as fits, or one record, and stores how many bytes that
 * was in `copied`, a `variable(uint)`. Returns 0 or -EFAULT. May sleep.
 */
export function kfifo_from_user(
  fifo: kfifo,
  from: User,
  size: number,
  copied: ValuePointer<number>,
): number {
  const header = kfifo_recsize(fifo);
  const count = Math.floor(countArgument(size) / shapeOf(fifo).element.size);
  const wanted = header ? Math.min(count, longestRecord(header)) : count;
  const copy: Copy = (ring, done, length) => copy_from_user(ring, userBytes(from, done), length);
  return finishUserCopy(fifo, produce(fifo, wanted, copy), copied);
}

/**
 * Removes at most `size` bytes, or one record, to the caller, and stores how many bytes that was
 * in `copied`, a `variable(uint)`. Returns 0 or -EFAULT. May sleep.
 */
export function kfifo_to_user(
  fifo: kfifo,
  to: User,
  size: number,
  copied: ValuePointer<number>,
): number {
  const wanted = Math.floor(countArgument(size) / shapeOf(fifo).element.size);
  const copy: Copy = (ring, done, length) => copy_to_user(userBytes(to, done), ring, length);
  return finishUserCopy(fifo, consume(fifo, wanted, copy, true), copied);
}

function spinlocked<Args extends unknown[], Result>(
  operation: (...args: Args) => Result,
  irqsave: boolean,
) {
  return exportSymbol(function* (...args: [...Args, lock: spinlock_t]): Blocking<Result> {
    const lock = args.at(-1) as spinlock_t;
    const flags = irqsave ? yield* call(spin_lock_irqsave, lock) : yield* call(spin_lock, lock);
    const result = operation(...(args.slice(0, -1) as Args));
    if (irqsave) yield* call(spin_unlock_irqrestore, lock, flags as number);
    else yield* call(spin_unlock, lock);
    return result;
  });
}

/** `kfifo_in` under the spinlock that is its last argument, with interrupts off. Never sleeps. */
export const kfifo_in_spinlocked = spinlocked(kfifo_in, true);
/** `kfifo_out` under the spinlock that is its last argument, with interrupts off. Never sleeps. */
export const kfifo_out_spinlocked = spinlocked(kfifo_out, true);
/**
 * `kfifo_is_empty` under the spinlock that is its last argument, with interrupts off. Never sleeps.
 */
export const kfifo_is_empty_spinlocked = spinlocked(kfifo_is_empty, true);
/** `kfifo_in_spinlocked`, which leaves interrupts as they are. Never sleeps. */
export const kfifo_in_spinlocked_noirqsave = spinlocked(kfifo_in, false);
/** `kfifo_out_spinlocked`, which leaves interrupts as they are. Never sleeps. */
export const kfifo_out_spinlocked_noirqsave = spinlocked(kfifo_out, false);
/** `kfifo_is_empty_spinlocked`, which leaves interrupts as they are. Never sleeps. */
export const kfifo_is_empty_spinlocked_noirqsave = spinlocked(kfifo_is_empty, false);
/** An older name for `kfifo_in_spinlocked`. Never sleeps. */
export const kfifo_in_locked = kfifo_in_spinlocked;
/** An older name for `kfifo_out_spinlocked`. Never sleeps. */
export const kfifo_out_locked = kfifo_out_spinlocked;
