// One run of a scenario from a file, with what it threw as plain data.
import type { Kernel } from "../kernel/kernel.ts";
import type { CaseResult } from "../report/results.ts";
import { FindingError } from "./errors.ts";
import { Harness } from "./harness.ts";
import type { Images } from "./images.ts";
import { createTestKernel } from "./kernel.ts";
import { play, type ScenarioDefinition } from "./scenario.ts";
import type { ScenarioFile } from "./scenario-file.ts";

export type ScenarioFailure = Pick<CaseResult, "failures" | "findings">;

/** Gives nothing if it passes. `stepped` runs each time that a task has had its turn. */
export function runScenario(
  file: ScenarioFile,
  { body, options }: ScenarioDefinition,
  { kernel, images, stepped }: { kernel: Kernel; images: Images; stepped?(): void },
): ScenarioFailure | undefined {
  try {
    play(body, createTestKernel(new Harness(kernel, options.strict, stepped), images));
    return undefined;
  } catch (error) {
    if (error instanceof FindingError) return { failures: [], findings: error.findings };
    return { failures: [file.describe(error)], findings: [] };
  }
}
