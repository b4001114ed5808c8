// A bug that does not show is mended only if the steps still get as far as they did. A module that
// no longer loads, or whose device is gone, has no bugs to show.
import { verbOf } from "../../user/command.ts";
import type { Subject } from "../subject.ts";
import { AdaptiveWatchdog } from "../trial/lockups.ts";
import type { Scenario } from "../trial/scenario.ts";
import { type Started, succeeded } from "../trial/session.ts";
import { fileOf, operationOf } from "../trial/steps.ts";

/** A module, and the recorded steps as they fit it. */
export interface Version {
  readonly subject: Subject;
  readonly scenario: Scenario;
}

/** The commands one after another, with nothing made to fail: a race or a fault may rightly stop one. */
function runPlainly({ subject, scenario }: Version): readonly Started[] {
  const steps = scenario.steps.map(({ command }) => ({ command }));
  const watchdog = new AdaptiveWatchdog(subject, scenario.lockupTicks);
  return watchdog.run({ ...scenario, steps, faults: [], schedule: [] }, { races: false }).started;
}

function isVerb(verb: string): (started: Started) => boolean {
  return ({ step }) => step.command.verb === verb;
}

/** The same for steps of which one is enough, as a fix may refuse a second open. */
function purposeOf({ step }: Started): string {
  return fileOf(step)?.startsWith("fd:") ? step.command.verb : operationOf(step);
}

/** Whether it worked, or was refused by the module itself. */
function gotThrough({ complaint, reachedModule }: Started): boolean {
  return complaint === "" || reachedModule;
}

function describe({ step: { command }, complaint }: Started): string {
  return complaint.trim() || `\`${verbOf(command).format(command)}\` does not finish`;
}

/** What keeps the steps from testing the edited module as they did the recorded one, if anything. */
export function findObstacle(recorded: Version, edited: Version): string | undefined {
  const [before, now] = [runPlainly(recorded), runPlainly(edited)];
  const loadedBefore = before.filter(isVerb("insmod")).map(gotThrough);
  const refused = now
    .filter(isVerb("insmod"))
    .find((each, index) => loadedBefore[index] && !succeeded(each));
  if (refused) return describe(refused);

  // What an unloaded module has left behind is meant to be gone.
  const unloading = before.findIndex(isVerb("rmmod"));
  const needed = new Set(
    (unloading < 0 ? before : before.slice(0, unloading)).filter(gotThrough).map(purposeOf),
  );
  for (const each of now.filter(gotThrough)) needed.delete(purposeOf(each));
  const failed = now.find((each) => needed.has(purposeOf(each)));
  if (failed) return describe(failed);

  const unloads = (all: readonly Started[]) => all.filter(isVerb("rmmod")).some(gotThrough);
  return unloads(before) && !unloads(now) ? "the module can no longer be unloaded" : undefined;
}
