// Sequence locks: readers take no lock, and try again if a writer got in their way.
import { type Blocking, running } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import { marked } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { uint } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { checkpoint } from "../sched/checkpoint.ts";
import { seqRead, seqReadsOf } from "../sched/held-locks.ts";
import { spinlocks } from "./lock-types.ts";
import { spinningForms } from "./spinning.ts";

/** A counter that is odd during a write. Its writers need a lock of their own: see `seqlock_t`. */
export const seqcount_t = kernelStruct("seqcount_t", 4, { sequence: uint });
export type seqcount_t = Ptr<typeof seqcount_t>;

/** Declares a seqcount, or initialises a field that is one. */
export function SEQCNT_ZERO(_name?: string): seqcount_t {
  return staticVariable(seqcount_t);
}

/** Makes a seqcount ready for use. */
export function seqcount_init(count: seqcount_t): void {
  requireStruct(seqcount_t, count).sequence = 0;
}

/** The sequence as it is now, even during a write. */
export function raw_read_seqcount(count: seqcount_t): number {
  const checked = requireStruct(seqcount_t, count);
  return marked(() => checked.sequence);
}

function* beginRead(count: seqcount_t): Blocking<number> {
  const { task, site } = running;
  for (;;) {
    const sequence = raw_read_seqcount(count);
    if (sequence % 2 === 0) {
      seqReadsOf(task).depth++;
      seqRead.notify("begun");
      return sequence;
    }
    if (!site || checkpoint(site)) yield;
  }
}

/**
 * Begins a read, spinning until no write is under way. Give the result to `read_seqcount_retry`.
 * Never sleeps.
 */
export const read_seqcount_begin = exportSymbol(beginRead);

/** Ends a read. Returns 1 if a write overlapped it, so that it must be done again, and else 0. */
export function read_seqcount_retry(count: seqcount_t, start: number): number {
  const reads = seqReadsOf(running.task);
  if (reads.depth > 0) reads.depth--;
  const torn = raw_read_seqcount(count) !== start;
  seqRead.notify(torn ? "torn" : "sound");
  return Number(torn);
}

/** Begins a write. The caller keeps other writers out, and must not be preempted. */
export function write_seqcount_begin(count: seqcount_t): void {
  const checked = requireStruct(seqcount_t, count);
  marked(() => checked.sequence++);
}

/** Ends a write. */
export function write_seqcount_end(count: seqcount_t): void {
  write_seqcount_begin(count);
}

/** A seqcount with a spinlock for its writers. Call `seqlock_init`, or see `DEFINE_SEQLOCK`. */
export const seqlock_t = kernelStruct("seqlock_t", 8, {
  seqcount: seqcount_t,
  lock: spinlocks.type,
});
export type seqlock_t = Ptr<typeof seqlock_t>;

/** Declares a seqlock: `const lock = DEFINE_SEQLOCK()`. */
export function DEFINE_SEQLOCK(_name?: string): seqlock_t {
  const lock = staticVariable(seqlock_t);
  seqlock_init(lock);
  return lock;
}

/** Makes a seqlock ready for use. */
export function seqlock_init(lock: seqlock_t): void {
  seqcount_init(countOf(lock));
  spinlocks.init(requireStruct(seqlock_t, lock).lock);
}

const countOf = (lock: seqlock_t) => requireStruct(seqlock_t, lock).seqcount;
const lockOf = (lock: seqlock_t) => spinlocks.stateOf(requireStruct(seqlock_t, lock).lock);

/**
 * Begins a read, spinning until no write is under way. Give the result to `read_seqretry`. Never
 * sleeps.
 */
export const read_seqbegin = exportSymbol((lock: seqlock_t) => beginRead(countOf(lock)));

/** Ends a read. Returns 1 if a write overlapped it, so that it must be done again, and else 0. */
export function read_seqretry(lock: seqlock_t, start: number): number {
  return read_seqcount_retry(countOf(lock), start);
}

const advance = (lock: seqlock_t) => write_seqcount_begin(countOf(lock));
const writer = spinningForms({ lockOf, entered: advance, leaving: advance });
const reader = spinningForms({ lockOf });

/** Takes the seqlock for a write, spinning until it can. Preemption is off until the unlock: do not sleep. */
export const write_seqlock = writer.lock;
/**
 * As `write_seqlock`, with softirqs off: for data shared with a timer or a tasklet. Never sleeps.
 */
export const write_seqlock_bh = writer.lock_bh;
/**
 * As `write_seqlock`, with interrupts off. Only for where they are known to be on. Never sleeps.
 */
export const write_seqlock_irq = writer.lock_irq;
/**
 * As `write_seqlock`, with interrupts off. Returns the flags for `write_sequnlock_irqrestore`.
 * Never sleeps.
 */
export const write_seqlock_irqsave = writer.lock_irqsave;
/** Undoes `write_seqlock`. */
export const write_sequnlock = writer.unlock;
/** Undoes `write_seqlock_bh`. */
export const write_sequnlock_bh = writer.unlock_bh;
/** Undoes `write_seqlock_irq`, turning interrupts on. */
export const write_sequnlock_irq = writer.unlock_irq;
/** Undoes `write_seqlock_irqsave`, putting interrupts back as `flags` says that they were. */
export const write_sequnlock_irqrestore = writer.unlock_irqrestore;

/** Takes the writers' lock, to read once, spinning until it can. Preemption is off until the unlock: do not sleep. */
export const read_seqlock_excl = reader.lock;
/**
 * As `read_seqlock_excl`, with softirqs off: for data shared with a timer or a tasklet. Never
 * sleeps.
 */
export const read_seqlock_excl_bh = reader.lock_bh;
/**
 * As `read_seqlock_excl`, with interrupts off. Only for where they are known to be on. Never
 * sleeps.
 */
export const read_seqlock_excl_irq = reader.lock_irq;
/**
 * As `read_seqlock_excl`, with interrupts off. Returns the flags for
 * `read_sequnlock_excl_irqrestore`. Never sleeps.
 */
export const read_seqlock_excl_irqsave = reader.lock_irqsave;
/** Undoes `read_seqlock_excl`. */
export const read_sequnlock_excl = reader.unlock;
/** Undoes `read_seqlock_excl_bh`. */
export const read_sequnlock_excl_bh = reader.unlock_bh;
/** Undoes `read_seqlock_excl_irq`, turning interrupts on. */
export const read_sequnlock_excl_irq = reader.unlock_irq;
/** Undoes `read_seqlock_excl_irqsave`, putting interrupts back as `flags` says that they were. */
export const read_sequnlock_excl_irqrestore = reader.unlock_irqrestore;
