// Runs a scenario that a person wrote under many schedules, with the race detector on.
import { Kernel } from "../../kernel/core/kernel.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Finding } from "../../kernel/debug/finding.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { Images } from "../../testing/images.ts";
import type { ScenarioDefinition } from "../../testing/scenario.ts";
import type { ScenarioFile } from "../../testing/scenario-file.ts";
import { runScenario, type Trouble } from "../../testing/scenario-run.ts";
import { type Interleaving, interleave } from "../explain/story.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { type SearchOptions, searchSchedules, shrinkSchedule } from "../schedule/search.ts";

export interface Counterexample extends Trouble {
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
  readonly counterexample?: Counterexample;
}

const MAX_MOMENTS = 20_000;

/** The same for the same failure under another schedule. */
function identityOf(trouble: Trouble | undefined): string {
  const finding = trouble?.findings[0];
  return JSON.stringify([
    !trouble,
    finding?.kind,
    finding?.sites[0],
    trouble?.failures[0]?.position,
  ]);
}

/** Where a task stands, unless that is outside the modules' functions. */
function lineOf({ callers, module, site }: Task): Site | undefined {
  return callers.length > 0 && module?.state !== "unformed" ? site : undefined;
}

/** Notes which task runs each line, until the first error is reported. */
function watchLines(kernel: Kernel): { stepped(): void; result(): Interleaving | undefined } {
  const tasks: Task[] = [];
  const moments: { task: number; file: string; line: number }[] = [];
  const sources: Record<string, string> = {};
  let task: Task | undefined;
  /** Where the task was as its turn began. It runs that line, and stops short of the next. */
  let from: Site | undefined;
  let ticks = 0;
  let over = false;
  kernel.scheduler.singleStep = true;
  kernel.tracers.add((event) => {
    if (event.type === "switch") [task, from] = [event.to, lineOf(event.to)];
  });

  function note(actor: Task, { source, line }: Site): void {
    if (!tasks.includes(actor)) tasks.push(actor);
    const moment = { task: tasks.indexOf(actor), file: source.path, line };
    const last = moments.at(-1);
    if (last?.task === moment.task && last.line === line && last.file === moment.file) return;
    sources[source.path] = source.text;
    if (moments.push(moment) > MAX_MOMENTS) moments.splice(0, MAX_MOMENTS / 2);
  }

  function stepped(): void {
    if (over || !task || kernel.scheduler.ticks === ticks) return;
    if (from) note(task, from);
    [ticks, from] = [kernel.scheduler.ticks, lineOf(task)];
    over = [...kernel.findings.values()].some(({ severity }) => severity === "error");
  }
  return {
    stepped,
    result: () =>
      interleave(
        moments,
        tasks.map(({ comm }) => comm),
        sources,
      ),
  };
}

export class Explorer {
  private readonly images: Images;
  private readonly warnings = new Map<string, Finding>();
  private concurrent = false;

  constructor(
    private readonly file: ScenarioFile,
    private readonly definition: ScenarioDefinition,
    private readonly seed: number,
  ) {
    this.images = new Images(definition.directory, file.cwd);
  }

  search(options: Partial<SearchOptions>): Exploration {
    const run = (policy: RecordingPolicy) => this.run(this.boot(policy), policy);
    const { schedules, exhausted, found } = searchSchedules(run, { ...options, seed: this.seed });
    if (!found) return this.exploration(schedules, exhausted);
    const identity = identityOf(found.failure);
    const failsAlike = (policy: RecordingPolicy) => {
      const trouble = run(policy);
      return identityOf(trouble) === identity ? trouble : undefined;
    };
    const { failure, schedule } = shrinkSchedule(failsAlike, found);
    return this.exploration(schedules, false, this.explain(failure, schedule));
  }

  /** Runs one schedule. `followed` is false if the scenario never came to one of its switches. */
  repeat(schedule: Schedule): Exploration & { followed: boolean } {
    const policy = new RecordingPolicy(schedule);
    const trouble = this.run(this.boot(policy), policy);
    const followed = policy.schedule.length === schedule.length;
    return { ...this.exploration(1, false, trouble && this.explain(trouble, schedule)), followed };
  }

  private exploration(schedules: number, exhausted: boolean, counterexample?: Counterexample) {
    const shown = counterexample?.findings.map(({ kind }) => kind) ?? [];
    const warnings = [...this.warnings.values()].filter(({ kind }) => !shown.includes(kind));
    return { schedules, exhausted, concurrent: this.concurrent, warnings, counterexample };
  }

  private explain(trouble: Trouble, schedule: Schedule): Counterexample {
    const again = new RecordingPolicy(schedule);
    const repeats = identityOf(this.run(this.boot(again), again)) === identityOf(trouble);
    const policy = new RecordingPolicy(schedule);
    const kernel = this.boot(policy);
    const lines = watchLines(kernel);
    const alike = identityOf(this.run(kernel, policy, lines.stepped)) === identityOf(trouble);
    return { ...trouble, schedule, repeats, interleaving: alike ? lines.result() : undefined };
  }

  private boot(policy: RecordingPolicy): Kernel {
    return new Kernel({ seed: this.seed, ...this.definition.options, races: true }, policy);
  }

  private run(kernel: Kernel, policy: RecordingPolicy, stepped?: () => void): Trouble | undefined {
    const { file, definition, images } = this;
    const trouble = runScenario(file, definition, { kernel, images, stepped });
    this.concurrent ||= policy.choices.length > 0;
    for (const [key, finding] of kernel.findings) {
      if (finding.severity === "warning" && !this.warnings.has(key))
        this.warnings.set(key, finding);
    }
    return trouble;
  }
}
