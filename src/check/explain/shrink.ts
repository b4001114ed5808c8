// Cuts a scenario down to what its finding needs.
import type { Command } from "../../user/command.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import { hasStaleRead } from "../schedule/schedule.ts";
import { searchSchedules, shrinkSchedule } from "../schedule/search.ts";
import type { Witness } from "../search/causes.ts";
import { identityOf } from "../sites.ts";
import type { Subject } from "../subject.ts";
import type { Scenario, Step } from "../trial/scenario.ts";
import { FIRST_FD, fileOf, on } from "../trial/steps.ts";
import { Trial } from "../trial/trial.ts";

/** Shrinking stops after this much work, wherever it has got to. */
const MAX_TICKS = 60_000_000;
const MAX_RUNS = 700;
/** With a step gone the old schedule may miss, and one of the nearest few may hit. */
const NEARBY = { preemptions: 1, schedules: 24, beyondBound: 0 };

/** No barrier is blamed for what one of these interleavings does by itself. */
const WITHOUT_STALE_READS = { preemptions: 2, schedules: 120, beyondBound: 0 };

const OPTIONS = ["nonblock", "badAddress", "offset", "append", "compat", "mode", "once"];

function without(command: Command, option: string): Command {
  return Object.fromEntries(Object.entries(command).filter(([key]) => key !== option)) as Command;
}

/** Plainer forms of a step, each of which can be tried by itself. */
function plainer(step: Step): Step[] {
  const { command } = step;
  const options = OPTIONS.filter((option) => option in command);
  const commands = options.map((option) => without(command, option));
  if (command.verb === "write" && !/^a*$/.test(command.data) && command.data.length > 12) {
    commands.push({ ...command, data: "a".repeat(command.data.length) });
  }
  return [
    ...(step.background ? [{ ...step, background: undefined }] : []),
    ...(step.interrupted ? [{ ...step, interrupted: undefined }] : []),
    ...(step.rewrite ? [{ ...step, rewrite: undefined }] : []),
    ...commands.map((each) => ({ ...step, command: each })),
  ];
}

class Shrinker {
  best: Witness;
  private ticks = 0;
  private runs = 0;

  constructor(
    private readonly subject: Subject,
    private readonly original: Witness,
  ) {
    this.best = original;
  }

  private get steps(): readonly Step[] {
    return this.best.scenario.steps;
  }

  shrink(): void {
    this.accept({ schedule: [] }, false);
    this.dropSteps();
    this.dropDescriptor();
    if (this.best.scenario.faults.length > 0) this.accept({ faults: [] });
    for (const index of this.steps.keys()) this.simplify(index);
    this.dropSteps();
    this.dropSwitches();
  }

  private run(scenario: Scenario, policy: RecordingPolicy): Witness | undefined {
    if (this.ticks > MAX_TICKS || ++this.runs > MAX_RUNS) return undefined;
    const trial = Trial.run(this.subject, scenario, { policy });
    this.ticks += trial.ticks;
    const wanted = this.original.finding;
    const same = trial.occurrences.find(({ finding }) => {
      return identityOf(finding) === identityOf(wanted) && finding.severity === wanted.severity;
    });
    return same && { finding: same.finding, scenario: trial.scenario };
  }

  /** Keeps the change if the finding survives it. */
  private accept(change: Partial<Scenario>, search = true): boolean {
    const scenario = { ...this.best.scenario, ...change };
    let witness = this.run(scenario, new RecordingPolicy(scenario.schedule));
    const racing = scenario.steps.some(({ background }) => background);
    if (!witness && search && scenario.schedule.length > 0 && racing) {
      const nearby = { ...NEARBY, staleReads: hasStaleRead(scenario.schedule) ? 8 : 0 };
      witness = searchSchedules((policy) => this.run(scenario, policy), nearby).found?.failure;
    }
    this.best = witness ?? this.best;
    return witness !== undefined;
  }

  /** With a step gone, the call that is to fail may be an earlier one of its kind. */
  private acceptSteps(steps: Step[], search: boolean): boolean {
    if (this.accept({ steps }, search)) return true;
    const [fault] = this.best.scenario.faults;
    if (!fault || fault.nth === 1) return false;
    const earlier = [...new Set([1, fault.nth - 1])];
    return earlier.some((nth) => this.accept({ steps, faults: [{ ...fault, nth }] }, false));
  }

  /** In halves, then quarters, and at last one at a time. */
  private dropSteps(): void {
    for (let size = Math.ceil(this.steps.length / 2); size > 1; size = Math.ceil(size / 2)) {
      for (let end = this.steps.length; end >= size; end -= size) {
        this.acceptSteps(this.steps.toSpliced(end - size, size), false);
      }
    }
    for (let index = this.steps.length - 1; index >= 0; index--) {
      this.acceptSteps(this.steps.toSpliced(index, 1), true);
    }
  }

  /** A path reads better than `kmod open` and fd:3. */
  private dropDescriptor(): void {
    const at = this.steps.findIndex(({ command }) => command.verb === "open");
    const path = at < 0 ? undefined : fileOf(this.steps[at] as Step);
    if (path === undefined) return;
    const rest = this.steps.toSpliced(at, 1).filter(({ command }) => command.verb !== "close");
    this.accept({ steps: rest.map((step) => (fileOf(step) === FIRST_FD ? on(path, step) : step)) });
  }

  /** Drops the options that a step does not need, and bisects the length of a write. */
  private simplify(index: number): void {
    const change = (step: Step) => this.accept({ steps: this.steps.with(index, step) }, false);
    while (plainer(this.steps[index] as Step).some(change)) {}
    const step = this.steps[index] as Step;
    const { command } = step;
    if (command.verb !== "write" || !/^a{2,}$/.test(command.data)) return;
    let harmless = 0;
    let harmful = command.data.length;
    while (harmful - harmless > 1) {
      const middle = (harmless + harmful) >> 1;
      if (change({ ...step, command: { ...command, data: "a".repeat(middle) } })) harmful = middle;
      else harmless = middle;
    }
  }

  private dropSwitches(): void {
    const { scenario } = this.best;
    const run = (policy: RecordingPolicy) => this.run(scenario, policy);
    if (hasStaleRead(scenario.schedule)) {
      this.best = searchSchedules(run, WITHOUT_STALE_READS).found?.failure ?? this.best;
    } else if (scenario.schedule.length > 1) {
      const found = searchSchedules(run, { preemptions: 1, schedules: 90, beyondBound: 0 }).found;
      if (found && found.schedule.length < scenario.schedule.length) this.best = found.failure;
    }
    this.best = shrinkSchedule(run, {
      failure: this.best,
      schedule: this.best.scenario.schedule,
    }).failure;
  }
}

export function shrink(subject: Subject, witness: Witness): Witness {
  const shrinker = new Shrinker(subject, witness);
  shrinker.shrink();
  return shrinker.best;
}
