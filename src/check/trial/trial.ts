// One scenario, run from boot to the last unload.
import type { Finding } from "../../kernel/core/finding.ts";
import { loadedModules, type Module } from "../../kernel/core/module.ts";
import { reportHungTasks } from "../../kernel/locking/lockdep/deadlock.ts";
import { memory } from "../../kernel/mm/physical.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { heldFiles } from "../../user/handles.ts";
import { checkBlocked } from "../contracts/blocking.ts";
import { watchCalls } from "../contracts/calls.ts";
import { checkHungTask, checkOwner, checkReturned, checkUnpinned } from "../contracts/lifetime.ts";
import { checkLostUpdates } from "../contracts/lost-update.ts";
import { checkSleepers } from "../contracts/sleepers.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import { hasStaleRead } from "../schedule/schedule.ts";
import type { Subject } from "../subject.ts";
import { weakenMemory } from "../weak-memory/listeners.ts";
import type { AccessLog } from "./access-log.ts";
import { plugIn } from "./board.ts";
import { addCircumstances } from "./circumstances.ts";
import { shouldDowngrade } from "./downgrade.ts";
import { FaultPlan, type Opportunity } from "./faults.ts";
import { watchFetches } from "./refetch.ts";
import type { Scenario, Step } from "./scenario.ts";
import {
  isRunning,
  mustEnd,
  type Observer,
  Session,
  SHORT_WAIT,
  type Started,
  type WaitLimit,
} from "./session.ts";
import { closing, PAUSE } from "./steps.ts";

/** Errors that leave the module's state sound. What follows any other is likely to be its echo. */
const SURVIVABLE = new Set([
  "bad-format",
  "bad-result",
  "data-race",
  "info-leak",
  "irq-unsafe-lock",
  "left-registered",
  "lock-order",
  "memory-leak",
  "sleep-in-atomic",
]);

const AFTER_CTRL_C: WaitLimit = { seconds: 100, alarms: 500, ticks: 2_000_000 };
/** In nanoseconds. An alarm that is due within this is taken for a periodic one. */
const LONGEST_PERIOD = 20e9;

export interface TrialOptions {
  /** In place of the scenario's own schedule. */
  policy?: RecordingPolicy;
  races?: boolean;
  /** Runs before the first step. What it gives runs each time that a task has had its turn. */
  watch?(session: Session): () => void;
  /** Runs after the last step, before everything is wound up. */
  inspect?(session: Session): void;
}

export interface Occurrence {
  readonly finding: Finding;
  /** How many steps had been started by then. */
  readonly started: number;
}

export class Trial {
  readonly occurrences: Occurrence[] = [];
  /** With the schedule that it took, so that it repeats this run. */
  readonly scenario: Scenario;
  readonly policy: RecordingPolicy;
  private readonly session: Session;
  private readonly faults: FaultPlan;
  private module: Module | undefined;

  /** Runs a scenario. Afterwards the subject's coverage counters hold this run's hits. */
  static run(subject: Subject, scenario: Scenario, options: TrialOptions = {}): Trial {
    const trial = new Trial(subject, scenario, options);
    trial.runSteps();
    options.inspect?.(trial.session);
    trial.windUp();
    return trial;
  }

  /** Boots a kernel, and attaches what watches it. */
  private constructor(
    private readonly subject: Subject,
    scenario: Scenario,
    { policy = new RecordingPolicy(scenario.schedule), races = true, watch }: TrialOptions,
  ) {
    const { seed, lockupTicks } = scenario;
    this.policy = policy;
    this.scenario = { ...scenario, schedule: policy.schedule };
    const observer: Observer = { found: (finding) => this.found(finding) };
    this.session = new Session(subject, { seed, lockupTicks, races }, policy, observer);
    this.faults = new FaultPlan(this.session.kernel, scenario.faults);
    if (races || hasStaleRead(scenario.schedule)) weakenMemory(this.session.kernel, policy.reads);
    watchCalls(this.session, scenario.faults.length > 0);
    watchFetches(this.session);
    observer.stepped = watch?.(this.session);
  }

  /** Its own steps, and then those that wound it up. */
  get started(): readonly Started[] {
    return this.session.started;
  }

  get opportunities(): readonly Opportunity[] {
    return this.faults.opportunities;
  }

  get log(): AccessLog {
    return this.session.log;
  }

  /** Whether a finding ended it. */
  get cutShort(): boolean {
    return this.session.over;
  }

  /** The most memory that it had allocated at once. */
  get peakPages(): number {
    return this.session.kernel.enter(() => memory().peakPages);
  }

  get ticks(): number {
    return this.session.kernel.scheduler.ticks;
  }

  private found(raw: Finding): boolean {
    const { session } = this;
    const finding = addCircumstances(raw, session, this.faults, this.policy);
    const isMinor = this.scenario.lenient || shouldDowngrade(finding, session);
    const severity = isMinor ? "warning" : finding.severity;
    this.occurrences.push({ finding: { ...finding, severity }, started: session.started.length });
    return finding.severity === "error" && !SURVIVABLE.has(finding.kind);
  }

  private runSteps(): void {
    const { session, subject } = this;
    const { devices, steps } = this.scenario;
    subject.image.coverage.hits.fill(0);
    if (devices) {
      plugIn(session.kernel, devices);
      session.settle();
    }
    let group: Step[] = [];
    for (const [index, step] of steps.entries()) {
      group.push(step);
      if (step.background && index < steps.length - 1) continue;
      this.runGroup(group);
      group = [];
    }
  }

  private windUp(): void {
    const { session, policy } = this;
    if (policy.schedule.length > 0 && !session.over) checkLostUpdates(session);
    this.endCommands();
    this.unload();
  }

  /** Runs steps that start together, and checks what they leave behind. */
  private runGroup(group: readonly Step[]): void {
    const { session, subject } = this;
    session.run(group);
    if (session.over) return;
    if (session.started.at(-1)?.blocked || group.length > 1) checkBlocked(session);
    session.kernel.enter(() => {
      const { module } = this;
      if (module?.state === "gone") {
        for (const file of heldFiles().values()) checkOwner(subject.image, module, file);
      }
      this.module = loadedModules().get(subject.name);
    });
    session.look();
  }

  private endCommands(): void {
    const { session } = this;
    // A wake-up may be on its way, behind a timer.
    session.waitFor(session.started, SHORT_WAIT);
    checkSleepers(session);
    this.checkModuleCall();
    const left = session.started.filter(isRunning);
    if (session.look() || left.length === 0) return;
    for (const started of left) session.interrupt(started);
    session.settle();
    session.waitFor(left, AFTER_CTRL_C);
    this.checkHangs();
  }

  /** An init or exit that is all that is left running has nobody to wait for. */
  private checkModuleCall(): void {
    const { session } = this;
    const [only, ...others] = session.started.filter(isRunning);
    if (session.look() || !only?.job || !only.blocked || others.length > 0) return;
    const { verb } = only.step.command;
    const { task } = only.job;
    const { nextDue, now } = session.kernel.clock;
    const mayYetEnd = nextDue < Infinity && nextDue - now >= LONGEST_PERIOD;
    if (mayYetEnd || (verb !== "insmod" && verb !== "rmmod")) return;
    session.kernel.enter(() => checkReturned(task, verb === "insmod" ? "init" : "exit"));
    session.look();
  }

  private checkHangs(): void {
    const { session } = this;
    const stuck = session.started.filter(isRunning);
    if (session.over || stuck.length === 0) return;
    const { kernel } = session;
    const { nextDue, now } = kernel.clock;
    if (kernel.scheduler.runnable.length > 0) {
      for (const each of stuck.filter(mustEnd))
        kernel.enter(() => checkHungTask(each.job?.task as Task));
    } else if (nextDue === Infinity || (nextDue - now < LONGEST_PERIOD && stuck.some(mustEnd))) {
      // A distant alarm may be what they wait for. A periodic one has had its chances.
      reportHungTasks(kernel);
    }
    session.look();
  }

  private unload(): void {
    const { session, subject } = this;
    const { kernel } = session;
    for (const file of kernel.enter(() => [...heldFiles().keys()])) {
      this.runGroup([closing(file)]);
    }
    for (const module of kernel.enter(() => [...loadedModules().values()]).reverse()) {
      if (session.over || session.started.some(isRunning)) break;
      if (module === this.module) kernel.enter(() => checkUnpinned(subject.image, module));
      if (!module.permanent) this.runGroup([{ command: { verb: "rmmod", names: [module.name] } }]);
    }
    this.checkModuleCall();
    this.checkHangs();
    const pending = kernel.clock.nextDue < Infinity;
    if (pending) this.runGroup([PAUSE]);
  }
}
