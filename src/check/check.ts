// Checks one module: searches, then shrinks and explains each thing that was found.
import type { Finding } from "../kernel/core/finding.ts";
import type { CompileOptions } from "../loader/compile.ts";
import type { LoadProblem } from "../loader/load-error.ts";
import type { ModuleSources } from "../loader/object-code.ts";
import { type FileCoverage, summarizeCoverage } from "./coverage.ts";
import { type ExplainedFinding, explainFinding } from "./explain/reproducer.ts";
import { shrink } from "./explain/shrink.ts";
import { whyUnreached } from "./reach.ts";
import { type Recording, recordingOf } from "./replay/recording.ts";
import { Campaign } from "./search/campaign.ts";
import type { Cause, Witness } from "./search/causes.ts";
import { defaultBudget, search } from "./search/search.ts";
import { mainSites, sameLine } from "./sites.ts";
import { compileSubject } from "./subject.ts";

export interface CheckOptions extends CompileOptions {
  /** Module parameters, as for insmod. */
  args?: readonly string[];
  seed?: number;
  /** About how many commands to run. See `defaultBudget`. */
  steps?: number;
}

export interface CheckedFinding extends ExplainedFinding {
  /** What its replay file holds. */
  readonly recording?: Recording;
}

export interface CheckResult {
  readonly name: string;
  /** Errors first. */
  readonly findings: readonly CheckedFinding[];
  /** What insmod said, if the module refused to load. Then nothing else was tried. */
  readonly refusal?: string;
  /** Why too little of the module ran for the check to vouch for it. */
  readonly unreached?: string;
  readonly compilerWarnings: readonly LoadProblem[];
  readonly targets: readonly string[];
  /** The names in `args` that the module has no parameter for. */
  readonly unknownParameters: readonly string[];
  readonly runs: number;
  readonly steps: number;
  readonly coverage: readonly FileCoverage[];
}

const MAX_OTHER_SITES = 4;

/** The other symptoms of a cause are not reported, but their lines are worth a look too. */
function withOtherSites(finding: Finding, others: readonly Witness[]): Finding {
  const sites = [...finding.sites];
  const sources = { ...finding.sources };
  for (const { finding: other } of others) {
    const label = other.kind === finding.kind ? "the same here" : `also ${other.kind} here`;
    for (const site of mainSites(other)) {
      const room = sites.length < finding.sites.length + MAX_OTHER_SITES;
      if (!room || sites.some((known) => sameLine(known, site))) continue;
      sites.push({ ...site, label });
      sources[site.file] = other.sources[site.file] as string;
    }
  }
  return { ...finding, sites, sources };
}

/** Yields the share of the budget that is spent, after each run. It throws a LoadError. */
export function* checkInSteps(
  sources: ModuleSources,
  options: CheckOptions = {},
): Generator<number, CheckResult, void> {
  const subject = compileSubject(sources, options);
  const campaign = new Campaign(subject, options.args ?? [], options.seed ?? 1);
  const budget = () => options.steps ?? defaultBudget(campaign);
  const searching = search(campaign, budget);
  let next = searching.next();
  for (; !next.done; next = searching.next()) yield Math.min(1, campaign.steps / budget());

  const causes = new Map<string, Cause>();
  for (const [best, ...others] of campaign.causes.all) {
    const witness = shrink(subject, best as Witness);
    // Steps that fail in two ways, according to the schedule, hold one race.
    const { steps, faults, schedule } = witness.scenario;
    const key = schedule.length > 0 ? JSON.stringify([steps, faults]) : String(causes.size);
    causes.set(key, [...(causes.get(key) ?? []), witness, ...others]);
    yield 1;
  }
  const findings = [...causes.values()].map(([best, ...others]): CheckedFinding => {
    const { finding, scenario } = best as Witness;
    const witness = { finding: withOtherSites(finding, others), scenario };
    return { ...explainFinding(subject, witness), recording: recordingOf(sources, witness) };
  });
  const coverage = summarizeCoverage(subject.image, campaign.coverage.totals);
  return {
    name: subject.name,
    findings: findings.sort((a, b) => a.severity.localeCompare(b.severity)),
    compilerWarnings: subject.image.warnings,
    ...next.value,
    runs: campaign.runs,
    steps: campaign.steps,
    coverage,
    unreached: whyUnreached(next.value, campaign, coverage),
  };
}

/** The same sources and options always give the same result. It throws a LoadError. */
export function check(sources: ModuleSources, options?: CheckOptions): CheckResult {
  const checking = checkInSteps(sources, options);
  for (;;) {
    const next = checking.next();
    if (next.done) return next.value;
  }
}
