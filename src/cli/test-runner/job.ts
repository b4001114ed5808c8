// One file for `kmod test` to run, and how a failure to run it is told.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";
import { causeOf } from "../../host/refusal.ts";
import { LoadError } from "../../loader/load-error.ts";
import type { CSettings } from "../../loader/object-code.ts";
import { type FileResult, fileLevelCase, loadFailures } from "../../report/results.ts";
import { duration } from "../arguments.ts";
import type { TestKind } from "./discovery.ts";

export interface TestJob {
  readonly file: string;
  readonly c?: CSettings;
  readonly kind: TestKind;
  readonly cwd: string;
  readonly seed?: number;
  readonly races?: boolean;
  readonly update?: boolean;
  readonly strict?: boolean;
  /** In milliseconds of real time. */
  readonly timeout: number;
}

const LONGEST_TIMEOUT_MS = 24 * 3600e3;

export function parseTimeout(text: string): number {
  const milliseconds = Math.ceil(duration(text));
  if (milliseconds > 0 && milliseconds <= LONGEST_TIMEOUT_MS) return milliseconds;
  throw new InvalidArgumentError("It must be more than 0, and 24h at most.");
}

export function requireFile(file: string, cwd: string): void {
  let problem: string | undefined;
  try {
    if (!statSync(resolve(cwd, file)).isFile()) problem = "this is not a regular file";
  } catch (error) {
    problem = causeOf(error);
  }
  if (problem) throw new LoadError(problem, { file });
}

export function notRun(file: string, error: unknown): FileResult {
  const problem = error instanceof LoadError ? error : new LoadError(causeOf(error), { file });
  return { file, cases: [fileLevelCase("load", "error", loadFailures(problem))] };
}

export function stopped(file: string, why: string): FileResult {
  return {
    file,
    cases: [fileLevelCase("run", "failed", { message: why, text: `${file}: ${why}` })],
  };
}
