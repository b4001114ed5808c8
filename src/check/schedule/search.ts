// Looks for a schedule under which a scenario fails. It knows nothing of what the scenario is.
import { Random } from "../../kernel/core/random.ts";
import { StaleReadQueue } from "../weak-memory/queue.ts";
import { boundedSchedules } from "./bounded.ts";
import { PctPolicy } from "./pct.ts";
import { RecordingPolicy } from "./recording-policy.ts";
import type { Schedule } from "./schedule.ts";

/**
 * Runs the scenario once, in a fresh kernel that has this policy, and gives what went wrong, if
 * anything did. Under the same choices it must do the same. With `races` on, the search can skip
 * the switches that change nothing.
 */
export type ScheduledRun<Failure> = (policy: RecordingPolicy) => Failure | undefined;

export interface SearchOptions {
  /** The bound of the systematic search. */
  preemptions: number;
  /** The most runs in all. Up to two thirds go to the systematic search, and the rest to PCT. */
  schedules: number;
  /** The runs of PCT that follow even once the bound is exhausted. */
  beyondBound: number;
  seed: number;
  /** The most runs, besides `schedules`, that repeat one of those with a stale read. */
  staleReads: number;
}

export interface FailingSchedule<Failure> {
  readonly failure: Failure;
  /** `new RecordingPolicy(schedule)` repeats the run. */
  readonly schedule: Schedule;
}

export interface SearchResult<Failure> {
  readonly schedules: number;
  /** Whether every schedule with at most `preemptions` preemptions has been covered. */
  readonly exhausted: boolean;
  readonly found?: FailingSchedule<Failure>;
}

const DEFAULT_SEARCH: Readonly<SearchOptions> = {
  preemptions: 2,
  schedules: 3000,
  beyondBound: 100,
  seed: 1,
  staleReads: 0,
};

/** Stops at the first failure. Systematic search comes first, so that has few switches. */
export function searchSchedules<Failure>(
  run: ScheduledRun<Failure>,
  options: Partial<SearchOptions> = {},
): SearchResult<Failure> {
  const {
    preemptions,
    schedules: most,
    beyondBound,
    seed,
    staleReads,
  } = { ...DEFAULT_SEARCH, ...options };
  let schedules = 0;
  let longest = 0;
  let found: FailingSchedule<Failure> | undefined;
  let repeats = 0;
  const queue = new StaleReadQueue<undefined>();
  function attempt(policy: RecordingPolicy): void {
    schedules++;
    runUnder(policy);
  }
  function runUnder(policy: RecordingPolicy): void {
    const failure = run(policy);
    longest = Math.max(longest, policy.choices.length);
    if (failure !== undefined) found = { failure, schedule: policy.schedule };
    else if (staleReads > 0) queue.add(policy.reads, undefined);
  }

  const systematic = boundedSchedules({ preemptions });
  let next = systematic.next();
  while (!next.done && schedules < (most * 2) / 3) {
    attempt(next.value);
    if (found) return { schedules, exhausted: false, found };
    next = systematic.next();
  }
  const exhausted = next.done === true && next.value;

  const random = new Random(seed);
  const last = longest === 0 ? 0 : Math.min(most, exhausted ? schedules + beyondBound : most);
  while (!found && schedules < last) attempt(new PctPolicy(random, 2 + (schedules % 4), longest));

  // These come last, so that no barrier is blamed for what a mere interleaving can do.
  for (; !found && repeats < staleReads; repeats++) {
    const variant = queue.take();
    if (!variant) break;
    runUnder(new RecordingPolicy(variant.schedule));
  }
  return { schedules: schedules + (found ? repeats : 0), exhausted, found };
}

/** Drops each switch that the failure does not need. `run` should fail only in the same way. */
export function shrinkSchedule<Failure>(
  run: ScheduledRun<Failure>,
  found: FailingSchedule<Failure>,
): FailingSchedule<Failure> {
  let best = found;
  function tryWith(schedule: Schedule): void {
    const policy = new RecordingPolicy(schedule);
    const failure = run(policy);
    if (failure !== undefined) best = { failure, schedule: policy.schedule };
  }
  if (best.schedule.length > 0) tryWith([]);
  for (let index = best.schedule.length - 1; index >= 0; index--) {
    if (index < best.schedule.length) tryWith(best.schedule.toSpliced(index, 1));
  }
  return best;
}
