// All that a kernel has been given since it booted: in memory, and in a file that outlives the host.
import {
  closeSync,
  existsSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { type BootOptions, encodeHeader, encodeRecord, type JournalRecord } from "./records.ts";
import { causeOf } from "./refusal.ts";

export const MAX_JOURNAL_BYTES = 64 * 1024 * 1024;
/** Ticks run plus bytes printed: about a minute's work to repeat. */
export const MAX_JOURNAL_WORK = 1e10;

export class Journal {
  /** Why a killed host could not be rebuilt, if it could not. */
  failure: string | undefined;
  bytes = 0;
  /** Dropped once they pass the cap. */
  private lines: string[] | undefined = [];
  private fd: number | undefined;

  /** Replaces the file at `path`, if one is given, in one step. */
  constructor(options: BootOptions, records: readonly JournalRecord[], path?: string) {
    const text = encodeHeader(options) + records.map(encodeRecord).join("");
    this.remember(text);
    if (path === undefined) return;
    try {
      this.fd = openSync(`${path}.new`, "w", 0o600);
      writeFileSync(this.fd, text);
      renameSync(`${path}.new`, path);
    } catch (error) {
      this.close();
      this.abandonFile(`the journal cannot be written: ${causeOf(error)}`);
      for (const stale of [path, `${path}.new`]) if (existsSync(stale)) rmSync(stale);
    }
  }

  /** In the format of records.ts, or nothing once past the cap. */
  get text(): string | undefined {
    return this.lines?.join("");
  }

  /** Once this returns, killing the host cannot lose the record. `work` is the total since boot. */
  append(record: JournalRecord, work: number): void {
    if (!this.lines) return;
    const line = encodeRecord(record);
    this.remember(line);
    if (this.bytes > MAX_JOURNAL_BYTES || work > MAX_JOURNAL_WORK) {
      this.lines = undefined;
      const cap = work > MAX_JOURNAL_WORK ? "work to repeat" : `${MAX_JOURNAL_BYTES >> 20} MiB`;
      this.abandonFile(`the journal has passed its cap of ${cap}`);
    }
    try {
      if (this.fd !== undefined) writeFileSync(this.fd, line);
    } catch (error) {
      this.abandonFile(`the journal cannot be written: ${causeOf(error)}`);
    }
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private remember(text: string): void {
    this.lines?.push(text);
    this.bytes += Buffer.byteLength(text);
  }

  /** An empty file tells the next host that there was a kernel, and that it is lost. */
  private abandonFile(reason: string): void {
    this.failure = reason;
    if (this.fd !== undefined) ftruncateSync(this.fd);
    this.close();
  }
}
