// A schedule, written down as the few places where it departs from the obvious one: run each task
// until it sleeps, then the one that has waited longest. It names no tick counts and no lines, so
// it still means the same after a small change to the kernel or to the module.
import * as z from "zod/mini";

const departure = z.object({
  /** The task that ran last and where it stopped: `kmod#0 write:mutex_lock`. */
  at: z.string(),
  /** Which time that it stopped there, from 1. Only stops with a choice to make count. */
  visit: z.int().check(z.gte(1)),
  /** The task to run instead: its comm, and its place among the living tasks of that comm. */
  to: z.string(),
  /**
   * Makes this no switch, but a stale read by `to`: which of the older values that it could see it
   * does see, from 1 for the newest. Only reads with such a choice count as visits.
   */
  stale: z.optional(z.int().check(z.gte(1))),
});
export type Departure = z.infer<typeof departure>;

export const scheduleSchema = z.array(departure);
export type Schedule = readonly Departure[];

export function hasStaleRead(schedule: Schedule): boolean {
  return schedule.some(({ stale }) => stale !== undefined);
}
