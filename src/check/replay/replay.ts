// Repeats a recording, on the sources in it or on edited ones.
import { basename } from "node:path";
import type { Finding } from "../../kernel/debug/finding.ts";
import type { CompileOptions } from "../../loader/compile.ts";
import type { ModuleSources } from "../../loader/object-code.ts";
import { type ToldFinding, tell } from "../explain/story.ts";
import { type Timeline, timelineOf } from "../explain/timeline.ts";
import { RecordingPolicy } from "../schedule/recording-policy.ts";
import { searchSchedules } from "../schedule/search.ts";
import type { Witness } from "../search/causes.ts";
import { compileSubject, type Subject } from "../subject.ts";
import { PatientRunner } from "../trial/lockups.ts";
import type { Scenario, Step } from "../trial/scenario.ts";
import type { Trial } from "../trial/trial.ts";
import { type Recording, RecordingError } from "./recording.ts";

export interface ReplayOptions extends CompileOptions {
  /** In place of the recorded ones. */
  sources?: ModuleSources;
}

export interface ReplayResult {
  /** The recorded finding, or else any other error that the same steps run into. */
  readonly finding?: ToldFinding;
  /** Whether it is of the recorded kind. */
  readonly same: boolean;
  /** More than 1 if the recorded schedule missed, and others were searched. */
  readonly runs: number;
}

const FALLBACK = { preemptions: 2, schedules: 600, beyondBound: 20 };
const MAX_FAULTS = 60;

interface Outcome {
  readonly subject: Subject;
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
  const runner = new PatientRunner(subject, recorded.lockupTicks);
  let runs = 0;
  let other: Witness | undefined;
  let latest: Trial | undefined;
  function run(
    scenario: Scenario,
    policy = new RecordingPolicy(scenario.schedule),
  ): Witness | undefined {
    runs++;
    latest = runner.run(scenario, { policy });
    const witnesses = latest.sightings.map(({ finding }) => ({
      finding,
      scenario: (latest as Trial).scenario,
    }));
    const ofKind = witnesses.filter(({ finding }) => finding.kind === wanted.kind);
    const atLine = ({ sites: [site] }: Finding) => site?.line === wanted.line;
    other ??= witnesses.find(({ finding }) => finding.severity === "error");
    return ofKind.find(({ finding }) => atLine(finding)) ?? ofKind[0];
  }

  let witness = run(recorded);
  // An edit, or another release of the kernel, may have moved the call that has to fail.
  const opportunities = recorded.faults.length > 0 ? (latest?.opportunities ?? []) : [];
  for (const { fault } of opportunities.slice(0, MAX_FAULTS))
    witness ??= run({ ...recorded, faults: [fault] });
  if (!witness && latest?.policy.choices.length) {
    witness = searchSchedules((policy) => run(recorded, policy), FALLBACK).found?.failure;
  }
  return { subject, witness: witness ?? other, same: witness !== undefined, runs };
}

/** It throws a LoadError or a RecordingError. */
export function replay(recording: Recording, options: ReplayOptions = {}): ReplayResult {
  const { subject, witness, same, runs } = reproduce(recording, options);
  return { finding: witness && tell(subject, witness), same, runs };
}

/** The run that `replay` would make, line by line. It throws as that does. */
export function replayTimeline(recording: Recording, options: ReplayOptions = {}): Timeline {
  const { subject, witness } = reproduce(recording, options);
  return timelineOf(subject, witness?.scenario ?? recording.scenario);
}
