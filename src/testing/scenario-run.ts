// One run of a scenario from a file, with what it threw as plain data.

import type { Finding } from "../kernel/core/finding.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { CaseResult, Failure } from "../report/results.ts";
import { FindingError } from "./errors.ts";
import { Harness } from "./harness.ts";
import type { Images } from "./images.ts";
import { play, type ScenarioDefinition } from "./scenario.ts";
import type { ScenarioFile } from "./scenario-file.ts";

export type ScenarioFailure = Pick<CaseResult, "failures" | "findings">;

export interface ScenarioOutcome {
  /** There is none if it passed. */
  readonly failure?: ScenarioFailure;
  /** The tasks that it cut short. */
  readonly unfinished: readonly Failure[];
  readonly expected: readonly Finding[];
}

function failureOf(file: ScenarioFile, error: unknown): ScenarioFailure {
  if (!(error instanceof FindingError)) return { failures: [file.describe(error)], findings: [] };
  const failures = "cause" in error ? [file.describe(error.cause)] : [];
  return { failures, findings: error.findings };
}

/** `stepped` runs each time that a task has had its turn. */
export function runScenario(
  file: ScenarioFile,
  { body, options }: ScenarioDefinition,
  { kernel, images, stepped }: { kernel: Kernel; images: Images; stepped?(): void },
): ScenarioOutcome {
  const unfinished: Failure[] = [];
  const warn = (task: Error) => unfinished.push(file.describe(task));
  const harness = new Harness(kernel, options.strict, stepped, warn);
  let failure: ScenarioFailure | undefined;
  try {
    play(body, harness, images);
  } catch (error) {
    failure = failureOf(file, error);
  }
  const expected = [...kernel.findings.values()].filter((each) => harness.isExcused(each));
  return { failure, unfinished, expected };
}
