// The kernel's log: a bounded ring of records.
import { perKernel, running } from "../core/context.ts";

export const LOGLEVEL_ERR = 3;
export const LOGLEVEL_WARNING = 4;
export const LOGLEVEL_INFO = 6;

const MAX_RECORDS = 16_384;

export interface LogRecord {
  /** Counts from 0 at boot, and never repeats. */
  readonly sequence: number;
  readonly level: number;
  /** Nanoseconds since boot. */
  readonly time: number;
  /** Bytes, one to a character, with no final newline. */
  readonly text: string;
}

const log = perKernel(() => ({ records: [] as LogRecord[], next: 0, clearedTo: 0 }));

/** Logs one whole line of the kernel's own. `text` is ordinary text, and is stored as UTF-8. */
export function logLine(level: number, text: string): void {
  const ring = log();
  const bytes = Buffer.from(text).toString("latin1");
  ring.records.push({ sequence: ring.next++, level, time: running.kernel.clock.now, text: bytes });
  if (ring.records.length > 2 * MAX_RECORDS) ring.records.splice(0, MAX_RECORDS);
}

/** The finished records from sequence number `from` on; by default, since the last clearing. */
export function readLog(from = log().clearedTo): LogRecord[] {
  return log().records.filter((record) => record.sequence >= from);
}

export function clearLog(): void {
  log().clearedTo = log().next;
}
