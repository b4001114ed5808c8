// Repeats a recording, on the sources in it or on edited ones.
import { basename } from "node:path";
import type { CompileOptions } from "../../loader/compile.ts";
import type { ModuleSources } from "../../loader/object-code.ts";
import { type ExplainedFinding, explainFinding } from "../explain/reproducer.ts";
import { type Timeline, timelineOf } from "../explain/timeline.ts";
import type { RecordingPolicy } from "../schedule/recording-policy.ts";
import { hasStaleRead } from "../schedule/schedule.ts";
import { searchSchedules } from "../schedule/search.ts";
import type { Witness } from "../search/causes.ts";
import { compileSubject, type Subject } from "../subject.ts";
import { AdaptiveWatchdog } from "../trial/lockups.ts";
import type { Scenario, Step } from "../trial/scenario.ts";
import type { Trial } from "../trial/trial.ts";
import { findObstacle } from "./obstacle.ts";
import { type Recording, RecordingError } from "./recording.ts";

export interface ReplayOptions extends CompileOptions {
  /** In place of the recorded ones. */
  sources?: ModuleSources;
}

export interface ReplayResult {
  /** The recorded finding, or else any other error that the same steps run into. */
  readonly finding?: ExplainedFinding;
  /** Whether it is of the recorded kind. */
  readonly same: boolean;
  /** More than 1 if the recorded schedule missed, and others were searched. */
  readonly runs: number;
  /** With no finding: why the steps no longer test the edited module, if they do not. */
  readonly obstacle?: string;
}

const FALLBACK = { preemptions: 2, schedules: 600, beyondBound: 20 };
const MAX_STALE_READS = 100;
const MAX_FAULTS = 60;

interface Outcome {
  readonly subject: Subject;
  /** The recorded one, as it fits the subject. */
  readonly scenario: Scenario;
  readonly witness?: Witness;
  readonly same: boolean;
  readonly runs: number;
}

/** The recorded steps, for modules that may have been moved or renamed since. */
function relocated({ scenario, sources }: Recording, subject: Subject): Scenario {
  const files = [...subject.modules.keys()];
  const steps = scenario.steps.map((step): Step => {
    const { command } = step;
    if (command.verb !== "insmod" && command.verb !== "modprobe") return step;
    const namesake = files.find((file) => basename(file) === basename(command.file));
    const file = command.file === sources.entry ? files.at(-1) : namesake;
    if (file !== undefined) return { ...step, command: { ...command, file } };
    throw new RecordingError(`it loads ${command.file}, which ${subject.name} does not import`);
  });
  return { ...scenario, steps };
}

function reproduce(recording: Recording, options: ReplayOptions): Outcome {
  const subject = compileSubject(options.sources ?? recording.sources, options);
  const recorded = relocated(recording, subject);
  const wanted = recording.finding;
  const watchdog = new AdaptiveWatchdog(subject, recorded.lockupTicks);
  let runs = 0;
  let other: Witness | undefined;

  /** The recorded finding, if the trial met it: for choice, on the recorded line. */
  function witnessIn({ occurrences, scenario }: Trial): Witness | undefined {
    runs++;
    const witnesses = occurrences.map(({ finding }) => ({ finding, scenario }));
    const ofKind = witnesses.filter(({ finding }) => finding.kind === wanted.kind);
    other ??= witnesses.find(({ finding }) => finding.severity === "error");
    return ofKind.find(({ finding }) => finding.sites[0]?.line === wanted.line) ?? ofKind[0];
  }

  const first = watchdog.run(recorded);
  let witness = witnessIn(first);
  // An edit, or another release of the kernel, may have moved the call that has to fail.
  const opportunities = recorded.faults.length > 0 ? first.opportunities : [];
  for (const { fault } of opportunities.slice(0, MAX_FAULTS)) {
    witness ??= witnessIn(watchdog.run({ ...recorded, faults: [fault] }));
  }
  if (!witness && first.policy.choices.length > 0) {
    const run = (policy: RecordingPolicy) => witnessIn(watchdog.run(recorded, { policy }));
    const staleReads = hasStaleRead(recorded.schedule) ? MAX_STALE_READS : 0;
    witness = searchSchedules(run, { ...FALLBACK, staleReads }).found?.failure;
  }
  return {
    subject,
    scenario: recorded,
    witness: witness ?? other,
    same: witness !== undefined,
    runs,
  };
}

/** It throws a LoadError or a RecordingError. */
export function replay(recording: Recording, options: ReplayOptions = {}): ReplayResult {
  const outcome = reproduce(recording, options);
  const { subject, witness, same, runs } = outcome;
  if (witness || !options.sources) {
    return { finding: witness && explainFinding(subject, witness), same, runs };
  }
  const original = compileSubject(recording.sources, options);
  const obstacle = findObstacle({ subject: original, scenario: recording.scenario }, outcome);
  return { finding: undefined, same, runs, obstacle };
}

/** The run that `replay` would make, line by line. It throws as that does. */
export function replayTimeline(recording: Recording, options: ReplayOptions = {}): Timeline {
  const { subject, scenario, witness } = reproduce(recording, options);
  return timelineOf(subject, witness?.scenario ?? scenario);
}
