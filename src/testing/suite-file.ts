// A module's KUnit suites as `kmod test` runs them: load it in a fresh kernel, and unload it.
import { bootKernel } from "../kernel/boot.ts";
import type { Blocking } from "../kernel/core/context.ts";
import type { Finding } from "../kernel/core/finding.ts";
import { readLog } from "../kernel/core/log.ts";
import { loadedModules, normalizeModuleName } from "../kernel/core/module.ts";
import { strerror } from "../kernel/core/strerror.ts";
import type { KernelOptions } from "../kernel/kernel.ts";
import { type CaseOutcome, caseOutcomes, ktapRecords } from "../kernel/kunit/run-suites.ts";
import { KUNIT_FAILURE, KUNIT_SKIPPED } from "../kernel/kunit/test.ts";
import { INVALID_MODULE } from "../kernel/module/findings.ts";
import { sys_delete_module, sys_init_module } from "../kernel/module/load.ts";
import { startProcess } from "../kernel/user-process.ts";
import type { CompiledModule } from "../loader/compile.ts";
import { LoadError } from "../loader/load-error.ts";
import { formatLog } from "../report/log.ts";
import { type CaseResult, type FileResult, fileLevelCase } from "../report/results.ts";
import { printable } from "../report/text.ts";
import { Harness } from "./harness.ts";

function caseOf({ suite, name, status, comment, failures, findings }: CaseOutcome): CaseResult {
  const skipped = status === KUNIT_SKIPPED;
  return {
    suite,
    name,
    status: status === KUNIT_FAILURE ? "failed" : skipped ? "skipped" : "passed",
    reason: skipped ? comment : undefined,
    failures: failures.map(({ text, site }) => ({
      message: text
        .replace(/^\w+ FAILED at .*\n/, "")
        .replace(/\s*\n\s*/g, " ")
        .trim(),
      text,
      position: site && { file: site.source.path, line: site.line, column: site.column },
    })),
    findings,
  };
}

/** The start of a line that could pass for a verdict: in column 0, or worded as KTAP's. */
const VERDICT_LIKE =
  /^(?=\S)|^ +(?=(?:not )?ok\b|K?TAP |1\.\.|Bail out|# Subtest|PASS|FAIL|SKIP)/gm;

/** The log, with each such line of a module's made a comment. */
function formatKtap(): string {
  const lines = readLog().map((record) => {
    const text = formatLog([record], { time: false, isTerminal: true });
    return ktapRecords().has(record.sequence)
      ? text
      : printable(text).replace(VERDICT_LIKE, "    # | ");
  });
  return lines.join("");
}

function* load(modules: readonly CompiledModule[]): Blocking<string | undefined> {
  for (const image of modules) {
    const error = yield* sys_init_module(image, []);
    if (error) return `${image.sources.entry} does not load: ${strerror(-error)}`;
  }
  return undefined;
}

function* unload(): Blocking<string | undefined> {
  for (const { name, permanent } of [...loadedModules().values()].reverse()) {
    if (permanent) break;
    const error = yield* sys_delete_module(name, false);
    if (error) return `${name} does not unload: ${strerror(-error)}`;
  }
  return undefined;
}

/** Runs a program to its end, and gives what went wrong. A suite has time limits of its own. */
function runToEnd(
  harness: Harness,
  comm: string,
  program: Blocking<string | undefined>,
): string | undefined {
  let problem: string | undefined = `${comm} did not return`;
  function* main(): Blocking<void> {
    problem = yield* program;
  }
  const task = harness.kernel.enter(() => startProcess(comm, main()));
  const isTesting = () => task.waitingFor?.what.startsWith("test case") === true;
  do harness.runUntil(() => task.exited);
  while (isTesting());
  return problem;
}

/** `modules` are in the order in which they load, and the suites are those of the last. */
export function runSuiteFile(
  modules: readonly CompiledModule[],
  options: Partial<KernelOptions>,
): FileResult {
  const { name, sources } = modules.at(-1) as CompiledModule;
  const file = sources.entry;
  const harness = new Harness(bootKernel(options), false);
  const { kernel } = harness;
  const told = new Set<Finding>();
  function stage(title: string, problem: string | undefined): CaseResult[] {
    const findings = [...kernel.findings.values()].filter((finding) => !told.has(finding));
    for (const finding of findings) told.add(finding);
    const invalid = findings.some(({ kind }) => kind === INVALID_MODULE.kind);
    const errors = findings.some(({ severity }) => severity === "error");
    if (problem && !errors) return [{ ...fileLevelCase(title, "failed", problem), findings }];
    const status = invalid ? "error" : errors ? "failed" : "passed";
    return findings.length > 0 ? [{ name: title, status, failures: [], findings }] : [];
  }

  const problem = runToEnd(harness, "insmod", load(modules));
  const outcomes = kernel.enter(() => caseOutcomes().get(normalizeModuleName(name))) ?? [];
  for (const finding of outcomes.flatMap(({ findings }) => findings)) told.add(finding);
  const cases = [...stage("insmod", problem), ...outcomes.map(caseOf)];
  if (!problem && outcomes.length === 0) {
    const help = "Declare some with kunit_test_suite(), or try `kmod check`, which needs no tests.";
    throw new LoadError("this module has no KUnit cases", { file, help });
  }
  if (!problem) cases.push(...stage("rmmod", runToEnd(harness, "rmmod", unload())));
  const log = formatLog(kernel.enter(readLog), { time: false });
  return { file, cases, log, ktap: kernel.enter(formatKtap) };
}
