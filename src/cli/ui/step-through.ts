import { parseRecording } from "../../check/replay/recording.ts";
import { replayTimeline } from "../../check/replay/replay.ts";
import type { Terminal } from "../../host/terminal.ts";
import { readSources } from "../../loader/sources.ts";
import type { ReplayJob } from "../checking/protocol.ts";
import { isInteractive, loadView } from "./interactive.ts";
import { formatSteps } from "./steps.ts";

/** What the driver core writes in its own objects at each registration, which would bury the rest. */
const BOOKKEEPING = /^kobj\..* in a struct device$| in a struct kset$/;

/**
 * Lets the user walk through a replay, or prints all of it where there is no terminal. It runs the
 * module in this process, so a worker must first have seen that the run ends.
 */
export async function stepThrough(terminal: Terminal, job: ReplayJob): Promise<void> {
  const recording = parseRecording(job.text);
  const file = job.current === true ? recording.sources.entry : job.current;
  const sources = file ? readSources(file, job.cwd) : undefined;
  const timeline = replayTimeline(recording, { sources, cacheDirectory: job.cacheDirectory });
  for (const { changes } of timeline.moments) {
    changes.splice(0, Infinity, ...changes.filter(({ name }) => !BOOKKEEPING.test(name)));
  }
  if (timeline.moments.length === 0) return terminal.out("No function of the module ran.\n\n");
  if (!isInteractive(terminal)) return terminal.out(formatSteps(timeline));
  const { showStepper } = await loadView(terminal, () => import("./stepper.tsx"));
  await showStepper(timeline);
}
