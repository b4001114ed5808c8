import { replayTimeline } from "../../check/replay/replay.ts";
import type { Terminal } from "../../host/terminal.ts";
import type { ReplayJob } from "../checking/protocol.ts";
import { openReplay } from "../checking/replay-job.ts";
import { isInteractive, loadView } from "./interactive.ts";
import { formatSteps } from "./steps.ts";

/** What the driver core writes in its own objects at each registration, which would bury the rest. */
const BOOKKEEPING = /^kobj\..* in a struct device$| in a struct kset$/;

/**
 * Lets the user walk through a replay, or prints all of it where there is no terminal. It runs the
 * module in this process, so a worker must first have seen that the run ends.
 */
export async function stepThrough(terminal: Terminal, job: ReplayJob): Promise<void> {
  const timeline = replayTimeline(...openReplay(job));
  for (const { changes } of timeline.moments) {
    changes.splice(0, Infinity, ...changes.filter(({ name }) => !BOOKKEEPING.test(name)));
  }
  if (timeline.moments.length === 0) return terminal.out("No function of the module ran.\n\n");
  if (!isInteractive(terminal)) return terminal.out(formatSteps(timeline));
  const { showStepper } = await loadView(terminal, () => import("./stepper.tsx"));
  await showStepper(timeline);
}
