// The ways in which a call into a test's kernel fails.
import * as errnos from "../kernel/core/errno.ts";
import { strerror } from "../kernel/core/strerror.ts";
import type { Finding } from "../kernel/debug/finding.ts";
import { formatFindings } from "../report/text.ts";

const SYNONYMS = ["EWOULDBLOCK", "EDEADLOCK"];

function nameOf(errno: number): string {
  const names = Object.entries(errnos).filter(([name]) => !SYNONYMS.includes(name));
  return names.find(([, value]) => value === errno)?.[0] ?? `errno ${errno}`;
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

  constructor(readonly findings: readonly Finding[]) {
    super(formatFindings(findings));
  }
}
