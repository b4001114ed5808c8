// All that a kernel has been given since it booted. It is kept in a file, which outlives the host,
// or else in memory, which is still enough to save the kernel or to rebuild it in place.
import * as fs from "node:fs";
import { encodeHeader, encodeRecord } from "./history-text.ts";
import type { BootOptions, JournalRecord } from "./records.ts";
import { causeOf } from "./refusal.ts";

export const MAX_JOURNAL_BYTES = 64 * 1024 * 1024;
/** Ticks run plus bytes printed: about a minute's work to repeat. */
export const MAX_JOURNAL_WORK = 1e10;

function cannotWrite(error: unknown): string {
  return `the journal cannot be written: ${causeOf(error)}`;
}

export class Journal {
  /** Why a killed host could not be rebuilt, if it could not. */
  failure: string | undefined;
  bytes: number;
  /** It is in one of these two places, until it passes the cap. */
  private fd: number | undefined;
  private lines: string[] | undefined;
  /** That of the last line. */
  private checksum: string;

  /** Replaces the file at `path`, if one is given, in one step. */
  constructor(options: BootOptions, records: readonly JournalRecord[], path?: string) {
    const header = encodeHeader(options);
    this.checksum = header.checksum;
    const text = header.text + records.map((record) => this.nextLine(record)).join("");
    this.bytes = Buffer.byteLength(text);
    if (path !== undefined) this.createFile(path, text);
    if (this.fd === undefined) this.lines = [text];
  }

  /** In the format of history-text.ts, or nothing once past the cap. */
  get text(): string | undefined {
    if (this.fd === undefined) return this.lines?.join("");
    const buffer = Buffer.alloc(this.bytes);
    return buffer.toString("utf8", 0, fs.readSync(this.fd, buffer, 0, this.bytes, 0));
  }

  /** The text of a saved file that ends at `moment`. The journal itself gets no such end. */
  sealedAt(moment: JournalRecord): string | undefined {
    const { text } = this;
    return text && text + encodeRecord({ ...moment, saved: true }, this.checksum).text;
  }

  /** Once this returns, killing the host cannot lose the record. `work` is the total since boot. */
  append(record: JournalRecord, work: number): void {
    if (this.fd === undefined && !this.lines) return;
    const line = this.nextLine(record);
    try {
      if (this.fd !== undefined) fs.writeFileSync(this.fd, line);
    } catch (error) {
      this.lines = [this.text as string];
      this.abandonFile(cannotWrite(error));
    }
    this.lines?.push(line);
    this.bytes += Buffer.byteLength(line);
    if (this.bytes <= MAX_JOURNAL_BYTES && work <= MAX_JOURNAL_WORK) return;
    this.lines = undefined;
    const cap = work > MAX_JOURNAL_WORK ? "work to repeat" : `${MAX_JOURNAL_BYTES >> 20} MiB`;
    this.abandonFile(`the journal has passed its cap of ${cap}`);
  }

  close(): void {
    if (this.fd !== undefined) fs.closeSync(this.fd);
    this.fd = undefined;
  }

  private nextLine(record: JournalRecord): string {
    const { text, checksum } = encodeRecord(record, this.checksum);
    this.checksum = checksum;
    return text;
  }

  private createFile(path: string, text: string): void {
    const draft = `${path}.new`;
    try {
      this.fd = fs.openSync(draft, "w+", 0o600);
      fs.writeFileSync(this.fd, text);
      fs.renameSync(draft, path);
    } catch (error) {
      this.close();
      this.failure = cannotWrite(error);
      for (const stale of [path, draft]) if (fs.existsSync(stale)) fs.rmSync(stale);
    }
  }

  /** An empty file tells the next host that there was a kernel, and that it is lost. */
  private abandonFile(reason: string): void {
    this.failure = reason;
    if (this.fd !== undefined) fs.ftruncateSync(this.fd);
    this.close();
  }
}
