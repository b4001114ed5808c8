// The state of one module's check: what is known of it, what has been tried, and what was found.
import { Random } from "../../kernel/core/random.ts";
import { flagsOf } from "../../loader/c/settings.ts";
import type { RecordingPolicy } from "../schedule/recording-policy.ts";
import type { Subject } from "../subject.ts";
import { bindingsOf, missingDevices } from "../trial/board.ts";
import { AdaptiveWatchdog } from "../trial/lockups.ts";
import type { Fault, Scenario, Step } from "../trial/scenario.ts";
import type { Session } from "../trial/session.ts";
import { Trial } from "../trial/trial.ts";
import { StaleReadQueue } from "../weak-memory/queue.ts";
import { Causes } from "./causes.ts";
import { ComparisonLog } from "./comparison-log.ts";
import { CoverageMap } from "./coverage-map.ts";
import { discover, type Surface } from "./discovery.ts";

/** Long-running code and large allocations use up the budget too. */
const TICKS_PER_STEP = 4000;
const PAGES_PER_STEP = 32;

/**
 * Whoever loads a module may ask it for an absurd delay or size, and get it. Only these are the
 * module's fault whatever a parameter says.
 */
const NEVER_ASKED_FOR = new Set([
  "divide-error",
  "double-free",
  "error-pointer-dereference",
  "info-leak",
  "invalid-free",
  "left-registered",
  "list-corruption",
  "memory-leak",
  "null-dereference",
  "out-of-bounds",
  "shift-out-of-bounds",
  "uninitialized-lock",
  "uninitialized-value",
  "use-after-free",
  "used-before-init",
  "wild-pointer",
]);

/** What happens between the load and the unload. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly faults?: readonly Fault[];
  /** Its first step starts together with insmod. */
  readonly early?: boolean;
  readonly seed?: number;
  /** A further argument of insmod: `name=value`. */
  readonly setting?: string;
  readonly lenient?: boolean;
}

export interface Attempt {
  readonly plan: Plan;
  readonly trial: Trial;
  /** The plan's own steps, as far as they were started. */
  readonly started: Trial["started"];
  /** Whether the module did something that it had not done before. */
  readonly novel: boolean;
  readonly comparisons: ComparisonLog;
  /** What there was after the last step, if that was novel. */
  readonly surface?: Surface;
}

export class Campaign {
  readonly random: Random;
  readonly coverage: CoverageMap;
  readonly causes = new Causes();
  /** Runs that are worth repeating with a read that sees an older store. */
  readonly staleReads = new StaleReadQueue<Plan>();
  /** The attempts that were novel, oldest first. */
  readonly corpus: Attempt[] = [];
  /** What is typed before the module loads: its dependencies, and its device nodes. */
  readonly prelude: Step[];
  readonly load: Step;
  readonly unload: Step;
  /** Those that the module waits for and does not make, as its first run shows. */
  devices: string[] | undefined;
  /** Whether each of its drivers has had a device in any run. */
  readonly drivers = new Map<string, boolean>();
  runs = 0;
  steps = 0;
  /** Those of the steps that went on states, boundary values and parameters. */
  extraSteps = 0;
  private readonly watchdog: AdaptiveWatchdog;

  constructor(
    readonly subject: Subject,
    readonly args: readonly string[],
    private readonly seed: number,
  ) {
    this.random = new Random(seed);
    this.watchdog = new AdaptiveWatchdog(subject);
    this.coverage = new CoverageMap(subject.image.coverage);
    const loads = Array.from(subject.modules, ([file, { sources }]) => {
      return { verb: "insmod" as const, file, ...(sources.c && { flags: flagsOf(sources.c) }) };
    });
    this.load = { command: { ...(loads.pop() as (typeof loads)[0]), args: [...args] } };
    this.unload = { command: { verb: "rmmod", names: [subject.name] } };
    this.prelude = loads.map((command) => ({ command }));
  }

  scenarioOf({ steps, faults = [], early, seed = this.seed, setting, lenient }: Plan): Scenario {
    const command = { ...this.load.command, args: [...this.args, ...(setting ? [setting] : [])] };
    const load = early ? { command, background: true } : { command };
    const { lockupTicks } = this.watchdog;
    return {
      steps: [...this.prelude, load, ...steps],
      faults: [...faults],
      ...(this.devices && { devices: this.devices }),
      ...(lenient && { lenient }),
      schedule: [],
      seed,
      lockupTicks,
    };
  }

  attempt(plan: Plan, policy?: RecordingPolicy): Attempt {
    const comparisons = new ComparisonLog();
    let surface: Surface | undefined;
    let missing: string[] = [];
    const inspect = ({ kernel }: Session): void => {
      if (this.runs === 0 && !this.devices)
        missing = kernel.enter(() => missingDevices(this.subject.image));
      if (this.runs > 0 && !this.coverage.hasNewPoint()) return;
      surface = kernel.enter(() => discover(this.args));
      for (const [name, bound] of kernel.enter(() => bindingsOf(this.subject.name))) {
        this.drivers.set(name, bound || this.drivers.get(name) === true);
      }
    };
    const scenario = this.scenarioOf(plan);
    // A loop that a parameter makes long is not worth waiting for.
    const trial = comparisons.during(() =>
      plan.setting
        ? Trial.run(this.subject, scenario)
        : this.watchdog.run(scenario, { policy, inspect }),
    );
    if (missing.length > 0) {
      this.devices = missing;
      return this.attempt(plan);
    }

    this.runs++;
    this.steps +=
      trial.started.length +
      Math.floor(trial.ticks / TICKS_PER_STEP + trial.peakPages / PAGES_PER_STEP);
    const occurrences = trial.occurrences.filter(
      ({ finding }) => !plan.setting || NEVER_ASKED_FOR.has(finding.kind),
    );
    this.causes.add({ occurrences, scenario: trial.scenario });
    if (!trial.cutShort && !plan.setting) this.staleReads.add(trial.policy.reads, plan);
    const first = this.prelude.length + 1;
    const started = trial.started.slice(first, first + plan.steps.length);
    const novel = this.coverage.absorb();
    const attempt = { plan, trial, started, novel, comparisons, surface };
    const isOrdinary = !plan.setting && !plan.lenient;
    if ((novel || this.runs === 1) && !trial.cutShort && isOrdinary) this.corpus.push(attempt);
    return attempt;
  }
}
