// The kernel's log: a bounded ring of records.

import { perKernel, running } from "./context.ts";
import { Notifier } from "./notifier.ts";

/** The system is unusable. */
export const LOGLEVEL_EMERG: number = 0;
/** Action must be taken at once. */
export const LOGLEVEL_ALERT: number = 1;
/** A critical condition. */
export const LOGLEVEL_CRIT: number = 2;
/** An error. */
export const LOGLEVEL_ERR: number = 3;
/** A warning, and the level of a message that names none. */
export const LOGLEVEL_WARNING: number = 4;
/** Normal, but worth noticing. */
export const LOGLEVEL_NOTICE: number = 5;
/** Information. */
export const LOGLEVEL_INFO: number = 6;
/** A message for debugging. */
export const LOGLEVEL_DEBUG: number = 7;

/** The oldest records go when the ring holds more of either. */
export const MAX_RECORDS = 16_384;
const MAX_LOG_BYTES = 1024 * 1024;
/** The room for one record's text, with a NUL. */
export const RECORD_SIZE = 1024;

export interface LogRecord {
  /** Counts from 0 at boot, and never repeats. */
  readonly sequence: number;
  readonly level: number;
  /** 0 for the kernel, and otherwise what a write to /dev/kmsg gave. */
  readonly facility: number;
  /** Nanoseconds since boot. */
  readonly time: number;
  /** Bytes, one to a character, with no final newline. */
  readonly text: string;
}

/** One printk, after formatting. */
export interface Message {
  readonly level: number;
  /** Bytes, one to a character. */
  readonly text: string;
  /** Whether it asked to extend the last line. */
  readonly continues: boolean;
  /** Whether it ended in a newline, which `text` leaves out. */
  readonly complete: boolean;
}

const log = perKernel(() => ({
  // Record N is at N % MAX_RECORDS in each of these, for N from `first` up to `next`. An object for
  // each would be most of what a full ring gives the collector to move.
  texts: [] as string[],
  times: [] as number[],
  /** As in syslog: the facility times 8, plus the level. */
  priorities: [] as number[],
  first: 0,
  next: 0,
  bytes: 0,
  clearedTo: 0,
  /** The newest line while it has no newline. Readers do not see it, as it may still grow. */
  open: undefined as { level: number; time: number; text: string; caller: number } | undefined,
  /** By the name of the module, which outlasts a reload. */
  hiddenDebugLines: new Map<string, number>(),
}));

export const recordLogged = new Notifier<[]>();

function commit(level: number, time: number, text: string, facility = 0): void {
  const ring = log();
  ring.bytes += text.length;
  while (ring.next - ring.first >= MAX_RECORDS || ring.bytes > MAX_LOG_BYTES) {
    const slot = ring.first++ % MAX_RECORDS;
    ring.bytes -= (ring.texts[slot] as string).length;
    ring.texts[slot] = "";
  }
  const slot = ring.next++ % MAX_RECORDS;
  ring.texts[slot] = text;
  ring.times[slot] = time;
  ring.priorities[slot] = facility * 8 + level;
  recordLogged.notify();
}

function closeLine(): void {
  const ring = log();
  if (ring.open) commit(ring.open.level, ring.open.time, ring.open.text);
  ring.open = undefined;
}

/** Only the caller that began a line can extend it. All interrupts of one CPU are one caller. */
export function storeMessage({ level, text, continues, complete }: Message): void {
  const ring = log();
  const { task, kernel } = running;
  const caller = task.inInterrupt ? -1 - task.cpu : task.pid;
  if (
    continues &&
    ring.open?.caller === caller &&
    ring.open.text.length + text.length < RECORD_SIZE
  ) {
    ring.open.text += text;
  } else {
    closeLine();
    ring.open = { level, time: kernel.clock.now, text, caller };
  }
  if (complete) closeLine();
}

/** Logs one whole line of the kernel's own. `text` is ordinary text, and is stored as UTF-8. */
export function logLine(level: number, text: string): void {
  closeLine();
  commit(level, running.kernel.clock.now, Buffer.from(text).toString("latin1", 0, RECORD_SIZE - 1));
}

/** Logs one whole line for user space. `text` is bytes, one to a character. */
export function logFromUser(facility: number, level: number, text: string): void {
  closeLine();
  commit(level, running.kernel.clock.now, text.slice(0, RECORD_SIZE - 1), facility);
}

/** The sequence numbers of the oldest record that is kept, and of the next to come. */
export function logSpan(): { readonly first: number; readonly next: number } {
  return log();
}

/** The finished records from sequence number `from` on; by default, since the last clearing. */
export function readLog(from = log().clearedTo, limit = Infinity): LogRecord[] {
  const { texts, times, priorities, first, next } = log();
  const found: LogRecord[] = [];
  for (let sequence = Math.max(from, first); sequence < next && found.length < limit; sequence++) {
    const slot = sequence % MAX_RECORDS;
    const priority = priorities[slot] as number;
    found.push({
      sequence,
      level: priority % 8,
      facility: Math.floor(priority / 8),
      time: times[slot] as number,
      text: texts[slot] as string,
    });
  }
  return found;
}

export function clearLog(): void {
  const ring = log();
  ring.clearedTo = ring.next;
  ring.hiddenDebugLines.clear();
}

/** The line that readers cannot see yet, because it has no newline. Bytes, one to a character. */
export function heldBackLine(): string | undefined {
  return log().open?.text;
}

/** How many `pr_debug` messages were dropped since the last clearing, for want of `dyndbg=+p`. */
export function hiddenDebugLines(): number {
  return [...log().hiddenDebugLines.values()].reduce((sum, count) => sum + count, 0);
}

export function countHiddenDebugLine(module: string): void {
  const counts = log().hiddenDebugLines;
  counts.set(module, (counts.get(module) ?? 0) + 1);
}

/** The module's debug messages are on, so there is nothing more to advise. */
export function forgetHiddenDebugLines(module: string): void {
  log().hiddenDebugLines.delete(module);
}
