// Systematic search with a bound on preemptions (Musuvathi and Qadeer, 2007). Most races need
// only one or two, and the schedules with so few can be counted through.
import { isContested } from "./footprint.ts";
import { type Choice, type Contender, RecordingPolicy } from "./recording-policy.ts";
import type { Departure, Schedule } from "./schedule.ts";

/** What a departure adds to a schedule's rank. Schedules of low rank are tried first. */
export const Rank = {
  /** Another task than the obvious one takes over from one that sleeps or ends. */
  free: 1,
  /** A preemption in module code, outside any lock, after the task has used something that another also uses. */
  promising: 2,
  other: 5,
} as const;

/** A guard on memory: the search says that it was not exhaustive if it drops any beyond these. */
const MAX_WAITING = 500_000;

interface Branch {
  readonly parent: Schedule;
  readonly departure?: Departure;
  readonly preemptions: number;
  readonly rank: number;
}

export interface Bound {
  preemptions: number;
  /** Leave out the schedules above this rank. */
  rank?: number;
}

/** The rank of departing at each choice. Undefined where an earlier switch has the same effect. */
function ranksOf(choices: readonly Choice[]): (number | undefined)[] {
  const exposed = new Set<Contender | undefined>();
  return choices.map(({ last, footprint, preempts, holdsLock, site }, index) => {
    if (!footprint || footprint.some(isContested)) exposed.add(last);
    if (!preempts) return Rank.free;
    // A task that has just become runnable could not have been switched to any earlier.
    const before = choices[index - 1];
    const sameOptions = before?.options.length === choices[index]?.options.length;
    if (footprint?.length === 0 && sameOptions) return undefined;
    return site && !holdsLock && exposed.delete(last) ? Rank.promising : Rank.other;
  });
}

/**
 * Gives a policy for each schedule within the bound, the obvious one first. Run the scenario under
 * each before asking for the next. The result says whether none was left out.
 */
export function* boundedSchedules(bound: Bound): Generator<RecordingPolicy, boolean, void> {
  const waiting: Branch[][] = [[{ parent: [], preemptions: 0, rank: 0 }]];
  let queued = 1;
  let complete = true;
  // A branch outranks its parent, so the lists ahead grow while this one is gone through.
  for (const branches of waiting) {
    for (const { parent, departure, preemptions, rank } of branches ?? []) {
      const policy = new RecordingPolicy(departure ? [...parent, departure] : parent);
      yield policy;
      const { choices, schedule, departedAt, truncated } = policy;
      if (truncated) complete = false;
      const ranks = ranksOf(choices);
      const first = choices.indexOf(departedAt.at(-1) as Choice) + 1;
      for (let index = first; index < choices.length; index++) {
        const { at, visit, options, preempts } = choices[index] as Choice;
        const added = ranks[index];
        const next = { preemptions: preemptions + Number(preempts), rank: rank + (added ?? 0) };
        if (added === undefined || next.preemptions > bound.preemptions) continue;
        for (const { name } of options.slice(1)) {
          if (next.rank > (bound.rank ?? Infinity) || ++queued > MAX_WAITING) {
            complete = false;
            continue;
          }
          waiting[next.rank] ??= [];
          waiting[next.rank]?.push({
            parent: schedule,
            departure: { at, visit, to: name },
            ...next,
          });
        }
      }
    }
  }
  return complete;
}
