// A process that checks or replays one module at a time, so that a module can ruin only this.

import { type CheckResult, checkInSteps } from "../../check/check.ts";
import { RecordingError } from "../../check/replay/recording.ts";
import { replay } from "../../check/replay/replay.ts";
import { runWithin, watchGrowth } from "../../host/resource-limits.ts";
import { running } from "../../kernel/core/context.ts";
import { LoadError } from "../../loader/load-error.ts";
import { readWithProviders } from "../../loader/providers.ts";
import {
  type CheckJob,
  MAX_HEAP_MIB,
  type Message,
  type Outcome,
  type ReplayJob,
  type Results,
  STUCK_SECONDS,
  type WorkerJob,
} from "./protocol.ts";
import { openReplay } from "./replay-job.ts";

const PROGRESS_MILLISECONDS = 200;
const LIMITS = { milliseconds: STUCK_SECONDS * 1000, mebibytes: MAX_HEAP_MIB };

class Runaway {
  constructor(readonly outcome: Outcome<never>) {}
}

/** With the command gone there is nobody to work for. */
function send(message: Message): Promise<void> {
  return new Promise((resolve) =>
    process.send?.(message, (error: unknown) => (error ? process.exit(1) : resolve())),
  );
}

/** Repeats `work` until it gives something. It throws a Runaway if one call sticks. */
async function guarded<Result>(
  work: () => Result | undefined,
  between?: () => Promise<void>,
): Promise<Result> {
  for (let result: Result | undefined; ; await between?.()) {
    const pause = performance.now() + PROGRESS_MILLISECONDS;
    const cause = runWithin(LIMITS, () => {
      do result = work();
      while (result === undefined && performance.now() < pause);
    });
    // No `finally` has run, so `running` still says where it was.
    if (cause) throw new Runaway({ type: "runaway", cause, site: running.site });
    if (result !== undefined) return result;
  }
}

function runCheck({ file, c, cwd, options }: CheckJob): Promise<CheckResult> {
  const checking = checkInSteps(readWithProviders(file, cwd, c, options), options);
  let share = 0;
  function advance(): CheckResult | undefined {
    const next = checking.next();
    if (next.done) return next.value;
    share = next.value;
    return undefined;
  }
  return guarded(advance, () => send({ type: "progress", share }));
}

async function runReplay(job: ReplayJob): Promise<Results["replay"]> {
  const [recording, options] = openReplay(job);
  const result = await guarded(() => replay(recording, options));
  return { ...result, recorded: recording.finding };
}

function describeFailure(error: unknown): Message {
  if (error instanceof LoadError) return { type: "load-error", error: error.toProblem() };
  if (error instanceof RecordingError)
    return { type: "refused", message: error.message, status: 2 };
  if (error instanceof Runaway) return error.outcome;
  const detail = process.env.KMOD_DEBUG ? (error as Error).stack : error;
  return { type: "refused", message: `internal error: ${detail}`, status: 1 };
}

watchGrowth();
process.on("message", async (job: WorkerJob) => {
  try {
    await send({
      type: "done",
      result: await (job.type === "check" ? runCheck(job) : runReplay(job)),
    });
  } catch (error) {
    await send(describeFailure(error));
  }
});
