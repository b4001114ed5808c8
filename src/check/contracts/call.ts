import type { Site } from "../../kernel/core/site.ts";
import type { File } from "../../kernel/fs/file.ts";

/** One system call on an open file, as it has gone so far. */
export interface Call {
  readonly name: "read" | "write" | "ioctl" | "poll" | "other";
  readonly file: File | undefined;
  /** The bytes of a read or write, or the number of an ioctl. */
  readonly request: number;
  /** The address of its buffer, or an ioctl's argument. */
  readonly argument: unknown;
  readonly position: number;
  /** Where the access log stood as it began. */
  readonly logStart: number;
  copiedOut: number;
  copiedIn: number;
  /** The module's latest copy. */
  copiedAt?: Site;
  /** Its first copy that failed. */
  failedAt?: Site;
  slept: boolean;
  /** A semaphore of one unit that it has taken, unless it has raised any since. */
  semaphore?: { readonly what: string; readonly site: Site | undefined };
}
