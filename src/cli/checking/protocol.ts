// What the command and its workers say to each other.
import type { CheckOptions, CheckResult } from "../../check/check.ts";
import type { Recording } from "../../check/replay/recording.ts";
import type { ReplayResult } from "../../check/replay/replay.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { LoadProblem } from "../../loader/load-error.ts";
import type { CSettings } from "../../loader/object-code.ts";

export interface CheckJob {
  type: "check";
  file: string;
  c?: CSettings;
  cwd: string;
  options: CheckOptions;
}

export interface ReplayJob {
  type: "replay";
  /** What the replay file holds. */
  text: string;
  /** The edited module, or true for the file that the recording names. */
  current?: string | boolean;
  cwd: string;
  cacheDirectory?: string;
}

export type WorkerJob = CheckJob | ReplayJob;

export interface Results {
  check: CheckResult;
  replay: ReplayResult & { recorded: Recording["finding"] };
}

export type Outcome<Result> =
  | { type: "done"; result: Result }
  | { type: "load-error"; error: LoadProblem }
  | { type: "refused"; message: string; status: number }
  | { type: "runaway"; cause: "time" | "memory"; site?: Site };

export type Message = Outcome<Results[WorkerJob["type"]]> | { type: "progress"; share: number };

/** How long one run may stay in one place. The slowest honest run takes a few seconds. */
export const STUCK_SECONDS = 20;
export const MAX_HEAP_MIB = 1024;
