// What a whole `kmod check` comes to. Every output format is a function of this.

import { INVALID_MODULE } from "../../kernel/module/findings.ts";
import type { LoadProblem } from "../../loader/load-error.ts";
import { Status } from "../../user/status.ts";
import type { CheckResult } from "../check.ts";

export interface FileReport extends CheckResult {
  /** As it was given. */
  readonly file: string;
  /** Why it could not be checked at all. */
  readonly error?: LoadProblem;
}

export interface CheckReport {
  /** In the order in which they were given. */
  readonly files: readonly FileReport[];
  readonly seed: number;
  /** Whether warnings count as failures. */
  readonly strict: boolean;
}

export type Verdict = "passed" | "failed" | "invalid";

export function verdictOf({ error, findings, refusal }: FileReport, strict: boolean): Verdict {
  if (error || findings.some(({ kind }) => kind === INVALID_MODULE.kind)) return "invalid";
  const found = findings.some(({ severity }) => strict || severity === "error");
  return found || refusal !== undefined ? "failed" : "passed";
}

export function exitStatusOf({ files, strict }: CheckReport): number {
  const verdicts = files.map((file) => verdictOf(file, strict));
  if (verdicts.includes("invalid")) return Status.usage;
  return verdicts.includes("failed") ? Status.failed : Status.ok;
}

/** For a file of which nothing was run. */
export function emptyReport(file: string): FileReport {
  return {
    file,
    name: file,
    findings: [],
    targets: [],
    unknownParameters: [],
    runs: 0,
    steps: 0,
    coverage: [],
  };
}
