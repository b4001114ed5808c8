import { type LogRecord, logSpan, readLog } from "../kernel/core/log.ts";

/** Follows the log from its present end. Make and use it inside the kernel. */
export class LogCursor {
  private next = logSpan().next;

  get behind(): boolean {
    return this.next < logSpan().next;
  }

  /** The records that it has not yet given. */
  advance(): LogRecord[] {
    const records = readLog(this.next);
    this.next = logSpan().next;
    return records;
  }
}
