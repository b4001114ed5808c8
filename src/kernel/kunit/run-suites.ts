// Runs a module's suites as it finishes loading, and logs the results in KTAP as Linux does.
import { type Blocking, onBehalfOf, perKernel, running } from "../core/context.ts";
import type { Finding } from "../core/finding.ts";
import { afterModuleLoads } from "../core/lifecycle.ts";
import { LOGLEVEL_ERR, LOGLEVEL_INFO, logLine, logSpan } from "../core/log.ts";
import type { Module } from "../core/module.ts";
import type { Site } from "../core/site.ts";
import { call } from "../core/symbol.ts";
import { stringOf } from "../data/cstring.ts";
import { u8 } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import { staticVariable } from "../data/variable.ts";
import { integerResult } from "../fs/results.ts";
import { addTaint } from "../module/taint.ts";
import { type Place, runCase } from "./run-case.ts";
import {
  type DeclaredSuite,
  declaredSuites,
  KUNIT_PARAM_DESC_SIZE,
  type kunit_attributes,
  type kunit_case,
  type kunit_suite,
} from "./suite.ts";
import {
  type Failure,
  INDENT,
  KUNIT_FAILURE,
  KUNIT_SKIPPED,
  KUNIT_SUCCESS,
  Kunit,
} from "./test.ts";

/** A generator that never gives null is stopped after this many. */
const MAX_PARAMETERS = 10_000;
const SPEEDS = ["unset", "very_slow", "slow", "normal"];

interface Verdict {
  readonly status: number;
  /** Why it was skipped. */
  readonly comment: string;
}

/** One run of a case, or a suite that failed to start. */
export interface CaseOutcome extends Verdict {
  readonly suite: string;
  readonly name: string;
  readonly site: Site | undefined;
  readonly failures: readonly Failure[];
  readonly findings: readonly Finding[];
}

/** Those of each module's latest load, by its name. */
export const caseOutcomes = perKernel(() => new Map<string, CaseOutcome[]>());

/** The sequence numbers of the log's records that are KTAP's own, and no module's text. */
export const ktapRecords = perKernel(() => new Set<number>());

function say(depth: number, text: string): void {
  logLine(LOGLEVEL_INFO, INDENT.repeat(depth) + text.replaceAll("\n", " "));
  ktapRecords().add(logSpan().next - 1);
}

function sayResult(
  depth: number,
  number: number,
  name: string,
  { status, comment }: Verdict,
): void {
  const line = `${status === KUNIT_FAILURE ? "not ok" : "ok"} ${number} ${name}`;
  say(depth, status === KUNIT_SKIPPED ? `${line} # SKIP ${comment}` : line);
}

function sayCounts(depth: number, name: string, verdicts: readonly Verdict[]): void {
  if (verdicts.length < 2) return;
  const [pass, fail, skip] = [KUNIT_SUCCESS, KUNIT_FAILURE, KUNIT_SKIPPED].map(
    (wanted) => verdicts.filter(({ status }) => status === wanted).length,
  );
  say(depth, `# ${name}: pass:${pass} fail:${fail} skip:${skip} total:${verdicts.length}`);
}

function saySpeed(prefix: string, attributes: kunit_attributes | undefined): void {
  if (attributes?.speed) say(1, `# ${prefix}speed: ${SPEEDS[attributes.speed]}`);
}

function overall(verdicts: readonly Verdict[]): Verdict {
  const has = (wanted: number) => verdicts.some(({ status }) => status === wanted);
  return { status: [KUNIT_FAILURE, KUNIT_SUCCESS].find(has) ?? KUNIT_SKIPPED, comment: "" };
}

class SuiteRun {
  private readonly suite: kunit_suite;

  constructor(
    private readonly module: Module,
    private readonly declared: DeclaredSuite,
    private readonly outcomes: CaseOutcome[],
  ) {
    this.suite = declared.suite;
  }

  *run(): Blocking<Verdict> {
    const { suite, declared, module, outcomes } = this;
    const first = outcomes.length;
    const result = suite.suite_init && (yield* this.callback(suite.suite_init, suite));
    const error = integerResult("suite_init", result ?? 0);
    if (error) return this.giveUp("suite_init", `failed to initialize (${error})`);
    say(1, "KTAP version 1");
    say(1, `# Subtest: ${stringOf(suite.name)}`);
    saySpeed("", suite.attr);
    say(1, `# module: ${module.name}`);
    say(1, `1..${declared.cases.length}`);

    const verdicts: Verdict[] = [];
    for (const { test, site } of declared.cases) {
      if (running.task.signals !== 0) break;
      const place = { module, site };
      const runs = test.generate_params
        ? yield* this.runEach(test, test.generate_params, place)
        : [yield* this.runOnce(new Kunit(stringOf(test.name)), stringOf(test.name), test, place)];
      const verdict = test.generate_params ? overall(runs) : (runs[0] as Verdict);
      saySpeed(`${stringOf(test.name)}.`, test.attr);
      sayCounts(1, stringOf(test.name), runs);
      sayResult(1, verdicts.push(verdict), stringOf(test.name), verdict);
    }
    if (suite.suite_exit) yield* this.callback(suite.suite_exit, suite);
    sayCounts(0, stringOf(suite.name), verdicts);
    sayCounts(0, "Totals", outcomes.slice(first));
    return overall(verdicts);
  }

  private callback<Args extends unknown[], Result>(hook: (...args: Args) => Result, ...args: Args) {
    running.site = this.declared.site;
    return onBehalfOf(this.module, call(hook, ...args));
  }

  private giveUp(name: string, text: string): Verdict {
    const site = running.task.returnedAt;
    logLine(LOGLEVEL_ERR, `${INDENT}# ${stringOf(this.suite.name)}: ${INDENT}# ${text}`);
    const verdict = { status: KUNIT_FAILURE, comment: "" };
    const failures = [{ text, site }];
    this.outcomes.push({
      ...verdict,
      suite: stringOf(this.suite.name),
      name,
      site,
      failures,
      findings: [],
    });
    return verdict;
  }

  private *runOnce(
    test: Kunit,
    name: string,
    declared: kunit_case,
    place: Place,
  ): Blocking<Verdict> {
    const findings = yield* runCase(test, this.suite, declared, place);
    for (const { severity, kind, message, sites } of findings) {
      const where = sites[0] ? ` at ${sites[0].file}:${sites[0].line}` : "";
      logLine(
        LOGLEVEL_ERR,
        `${INDENT}# ${stringOf(test.name)}: ${severity}[${kind}]${where}: ${message}`,
      );
    }
    const { failures, status_comment: comment } = test;
    const status = failures.length > 0 ? KUNIT_FAILURE : test.status;
    const { site } = place;
    this.outcomes.push({
      suite: stringOf(this.suite.name),
      name,
      site,
      status,
      comment,
      failures,
      findings,
    });
    return { status, comment };
  }

  private *runEach(
    declared: kunit_case,
    generate: NonNullable<kunit_case["generate_params"]>,
    place: Place,
  ): Blocking<Verdict[]> {
    const verdicts: Verdict[] = [];
    say(2, "KTAP version 1");
    say(2, `# Subtest: ${stringOf(declared.name)}`);
    for (let value: unknown = null; running.task.signals === 0; ) {
      const buffer = staticVariable(array(u8, KUNIT_PARAM_DESC_SIZE));
      value = yield* this.callback(generate, value, buffer);
      const index = verdicts.length;
      if (value === null || value === undefined) break;
      if (index === MAX_PARAMETERS) {
        return [
          ...verdicts,
          this.giveUp(stringOf(declared.name), `more than ${MAX_PARAMETERS} parameters`),
        ];
      }
      const description = stringOf(buffer, KUNIT_PARAM_DESC_SIZE) || `param-${index}`;
      const test = new Kunit(stringOf(declared.name), value, index);
      const verdict = yield* this.runOnce(
        test,
        `${stringOf(declared.name)}[${description}]`,
        declared,
        place,
      );
      sayResult(2, verdicts.push(verdict), description, verdict);
    }
    if (verdicts.length === 0) {
      this.outcomes.push({
        suite: stringOf(this.suite.name),
        name: stringOf(declared.name),
        site: place.site,
        status: KUNIT_SKIPPED,
        comment: "it has no parameters",
        failures: [],
        findings: [],
      });
    }
    return verdicts;
  }
}

function* runDeclaredSuites(module: Module): Blocking<void> {
  const suites = declaredSuites().get(module) ?? [];
  if (suites.length === 0) return;
  const outcomes: CaseOutcome[] = [];
  caseOutcomes().set(module.name, outcomes);
  addTaint("N", module);
  say(0, "KTAP version 1");
  say(0, `1..${suites.length}`);
  module.refcount++;
  try {
    for (const [index, declared] of suites.entries()) {
      const verdict = yield* new SuiteRun(module, declared, outcomes).run();
      sayResult(0, index + 1, stringOf(declared.suite.name), verdict);
    }
  } finally {
    module.refcount--;
  }
}

/** Runs a module's suites once it has loaded. */
export function initKunit(): void {
  afterModuleLoads.subscribe(runDeclaredSuites);
}
