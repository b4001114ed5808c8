// Runs one file of suites or scenarios, in a process of its own: nothing that one file does to
// JavaScript's own objects, or to its heap, can touch the next.

import { runWithin } from "../../host/resource-limits.ts";
import { bootKernel } from "../../kernel/boot.ts";
import { running } from "../../kernel/core/context.ts";
import { describeSite } from "../../kernel/core/site.ts";
import type { CaseResult, FileResult } from "../../report/results.ts";
import { Images } from "../../testing/images.ts";
import { ScenarioFile } from "../../testing/scenario-file.ts";
import { runScenario } from "../../testing/scenario-run.ts";
import { runSuiteFile } from "../../testing/suite-file.ts";
import { compileWithDependencies } from "../module-files.ts";
import { notRun, stopped, type TestJob } from "./job.ts";

function runScenarios({ file, c, cwd, seed = 1, races = false }: TestJob): FileResult {
  const loaded = new ScenarioFile(file, cwd);
  const cases = Array.from(loaded.scenarios, ([name, definition]): CaseResult => {
    const kernel = bootKernel({ seed, races, ...definition.options });
    const images = new Images(definition.directory, cwd, c);
    const { failure, unfinished, expected } = runScenario(loaded, definition, { kernel, images });
    return {
      name,
      status: failure ? "failed" : "passed",
      failures: failure?.failures ?? [],
      findings: [...kernel.findings.values()].filter((finding) => !expected.includes(finding)),
      expected,
      warnings: unfinished,
    };
  });
  return { file, cases };
}

function runFile(job: TestJob): FileResult {
  const { file, c, kind, cwd, seed = 1, races = false } = job;
  try {
    if (kind === "scenario") return runScenarios(job);
    return runSuiteFile(compileWithDependencies({ file, c }, cwd), { seed, races });
  } catch (error) {
    return notRun(file, error);
  }
}

process.once("message", (job: TestJob) => {
  let result: FileResult | undefined;
  runWithin({ milliseconds: job.timeout }, () => {
    result = runFile(job);
  });
  const where = running.site ? `, at ${describeSite(running.site)}` : "";
  result ??= stopped(job.file, `the limit of ${job.timeout / 1000} s ran out${where}`);
  process.send?.(result, () => process.exit(0));
});
