// Runs a scenario that a person wrote under many schedules, with the race detector on.
import { bootKernel } from "../../kernel/boot.ts";
import type { Finding } from "../../kernel/core/finding.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Failure } from "../../report/results.ts";
import { Images } from "../../testing/images.ts";
import type { ScenarioDefinition } from "../../testing/scenario.ts";
import type { ScenarioFile } from "../../testing/scenario-file.ts";
import { runScenario, type ScenarioFailure } from "../../testing/scenario-run.ts";
import { type Interleaving, interleavingOf } from "../explain/interleaving.ts";
import { LineRecorder } from "../explain/line-recorder.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { type SearchOptions, searchSchedules, shrinkSchedule } from "../schedule/search.ts";
import { describeStaleRead, withStaleReads } from "../weak-memory/explanation.ts";
import { weakenMemory } from "../weak-memory/listeners.ts";

export interface Counterexample extends ScenarioFailure {
  readonly schedule: Schedule;
  readonly interleaving?: Interleaving;
  /** False if the scenario did something else under the same schedule. */
  readonly repeats: boolean;
}

export interface Exploration {
  readonly schedules: number;
  /** Whether every schedule within the bound on preemptions was covered. */
  readonly exhausted: boolean;
  /** Whether two tasks could ever have run at once. */
  readonly concurrent: boolean;
  readonly warnings: readonly Finding[];
  /** The tasks that some schedule cut short. */
  readonly unfinished: readonly Failure[];
  readonly counterexample?: Counterexample;
}

/** The most runs that repeat a schedule with a read that sees an older store. */
const MAX_STALE_READS = 500;

/** The same for the same failure under another schedule. */
function identityOf(failure: ScenarioFailure | undefined): string | undefined {
  if (!failure) return undefined;
  const [finding] = failure.findings;
  return JSON.stringify([finding?.kind, finding?.sites[0], failure.failures[0]?.position]);
}

function hasError({ findings }: Kernel): boolean {
  return [...findings.values()].some(({ severity }) => severity === "error");
}

export class Explorer {
  private readonly images: Images;
  private readonly warnings = new Map<string, Finding>();
  private readonly unfinished = new Map<string, Failure>();
  private concurrent = false;

  constructor(
    private readonly file: ScenarioFile,
    private readonly definition: ScenarioDefinition,
    private readonly seed: number,
  ) {
    this.images = new Images(definition.directory, file.cwd);
  }

  search(options: Partial<SearchOptions>): Exploration {
    const run = (policy: RecordingPolicy) => this.run(policy);
    const { schedules, exhausted, found } = searchSchedules(run, {
      staleReads: MAX_STALE_READS,
      ...options,
      seed: this.seed,
    });
    if (!found) return this.exploration(schedules, exhausted);
    const identity = identityOf(found.failure);
    const failsAlike = (policy: RecordingPolicy) => {
      const failure = run(policy);
      return identityOf(failure) === identity ? failure : undefined;
    };
    const { failure, schedule } = shrinkSchedule(failsAlike, found);
    return this.exploration(schedules, false, this.explain(failure, schedule));
  }

  /** Runs one schedule. `followed` is false if the scenario never came to one of its switches. */
  repeat(schedule: Schedule): Exploration & { followed: boolean } {
    const policy = new RecordingPolicy(schedule);
    const failure = this.run(policy);
    const followed = policy.schedule.length === schedule.length;
    return { ...this.exploration(1, false, failure && this.explain(failure, schedule)), followed };
  }

  private exploration(schedules: number, exhausted: boolean, counterexample?: Counterexample) {
    const shown = counterexample?.findings.map(({ kind }) => kind) ?? [];
    const warnings = [...this.warnings.values()].filter(({ kind }) => !shown.includes(kind));
    const unfinished = [...this.unfinished.values()];
    return {
      schedules,
      exhausted,
      concurrent: this.concurrent,
      warnings,
      unfinished,
      counterexample,
    };
  }

  private explain(failure: ScenarioFailure, schedule: Schedule): Counterexample {
    const policy = new RecordingPolicy(schedule);
    const repeats = identityOf(this.run(policy)) === identityOf(failure);
    const { made } = policy.reads;
    const findings = failure.findings.map((finding) => withStaleReads(finding, made));
    // A failed assertion has no finding to carry the explanation.
    const notes = findings.length === 0 ? made.map(describeStaleRead) : [];
    const failures = failure.failures.map((each) => ({
      ...each,
      text: [each.text, ...notes].join("\n"),
    }));
    const interleaving = this.watch(failure, schedule);
    return { ...failure, findings, failures, schedule, repeats, interleaving };
  }

  /** Runs it line by line, up to the first error. That is of no use if it then goes another way. */
  private watch(failure: ScenarioFailure, schedule: Schedule): Interleaving | undefined {
    const policy = new RecordingPolicy(schedule);
    const kernel = this.boot(policy);
    const lines = new LineRecorder(kernel, (visit) => visit);
    let over = false;
    function stepped(): void {
      if (!over) lines.stepped();
      over ||= hasError(kernel);
    }
    if (identityOf(this.run(policy, kernel, stepped)) !== identityOf(failure)) return undefined;
    const titles = lines.tasks.map(({ comm }) => comm);
    return interleavingOf(lines.visits, titles, lines.sources);
  }

  private boot(policy: RecordingPolicy): Kernel {
    const kernel = bootKernel({ seed: this.seed, ...this.definition.options, races: true }, policy);
    weakenMemory(kernel, policy.reads);
    return kernel;
  }

  private run(
    policy: RecordingPolicy,
    kernel = this.boot(policy),
    stepped?: () => void,
  ): ScenarioFailure | undefined {
    const { file, definition, images } = this;
    const { failure, unfinished } = runScenario(file, definition, { kernel, images, stepped });
    for (const task of unfinished) this.unfinished.set(task.text, task);
    this.concurrent ||= policy.choices.length > 0;
    for (const [key, finding] of kernel.findings) {
      if (finding.severity === "warning" && !this.warnings.has(key))
        this.warnings.set(key, finding);
    }
    return failure;
  }
}
