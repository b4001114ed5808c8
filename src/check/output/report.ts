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
  /** Whether warnings, and a module that was not reached, count as failures. */
  readonly strict: boolean;
}

export type Verdict = "passed" | "unreached" | "failed" | "invalid";

export function verdictOf(report: FileReport, strict: boolean): Verdict {
  const { error, findings, refusal, unreached } = report;
  if (error || findings.some(({ kind }) => kind === INVALID_MODULE.kind)) return "invalid";
  const found = findings.some(({ severity }) => strict || severity === "error");
  if (found || refusal !== undefined) return "failed";
  return unreached === undefined ? "passed" : "unreached";
}

export function exitStatusOf({ files, strict }: CheckReport): number {
  const verdicts = files.map((file) => verdictOf(file, strict));
  if (verdicts.includes("invalid")) return Status.usage;
  const failed = verdicts.includes("failed") || (strict && verdicts.includes("unreached"));
  return failed ? Status.failed : Status.ok;
}

/** For a file of which nothing was run. */
export function emptyReport(file: string): FileReport {
  return {
    file,
    name: file,
    findings: [],
    compilerWarnings: [],
    targets: [],
    unknownParameters: [],
    runs: 0,
    steps: 0,
    coverage: [],
  };
}
