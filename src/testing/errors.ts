// The ways in which a call into a test's kernel fails.

import type { Finding } from "../kernel/core/finding.ts";
import { errnoName, strerror } from "../kernel/core/strerror.ts";
import { formatFindings } from "../report/text.ts";

function nameOf(errno: number): string {
  return errnoName(errno) ?? `errno ${errno}`;
}

/** A system call returned an error: `EAGAIN: read /dev/mailbox: Resource temporarily unavailable`. */
export class SyscallError extends Error {
  override readonly name = "SyscallError";
  /** As in "EAGAIN". */
  readonly code: string;

  constructor(
    /** Positive, as user space sees it. */
    readonly errno: number,
    call: string,
  ) {
    super(`${nameOf(errno)}: ${call}: ${strerror(errno)}`);
    this.code = nameOf(errno);
  }
}

/** The checkers reported something that the test did not expect. The message is the report. */
export class FindingError extends Error {
  override readonly name = "FindingError";

  /** Its `cause` is what the test threw after it had caught or missed the findings. */
  constructor(
    readonly findings: readonly Finding[],
    options?: ErrorOptions,
  ) {
    super(formatFindings(findings), options);
  }
}

/** The kernel halted before a task had ended. Its trace is that of the call to `spawn`. */
export class UnfinishedTask extends Error {
  override readonly name = "UnfinishedTask";
}

/** Makes the traces of a function's errors start at its caller, and not deep in the kernel. */
export function atCaller<Args extends unknown[], Result>(
  work: (...args: Args) => Result,
): (...args: Args) => Result {
  return function entry(...args) {
    try {
      return work(...args);
    } catch (error) {
      if (error instanceof Error) Error.captureStackTrace(error, entry);
      throw error;
    }
  };
}
