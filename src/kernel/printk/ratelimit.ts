// Lets a burst of messages through in each interval, and counts the rest.

import { perKernel, running } from "../core/context.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import type { Named } from "../core/macro.ts";
import { currentFunction } from "../core/report.ts";
import { marked } from "../data/accesses.ts";
import { requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { int, ulong } from "../data/scalar.ts";
import { staticVariable } from "../data/variable.ts";
import { HZ, TICK_NSEC } from "../time/jiffies.ts";
import { perSite } from "./per-site.ts";

/** Five seconds, in jiffies. */
export const DEFAULT_RATELIMIT_INTERVAL: number = 5 * HZ;
/** How many messages pass in each interval, unless a limit says otherwise. */
export const DEFAULT_RATELIMIT_BURST: number = 10;

/** A limit of `burst` events in each `interval` of jiffies. */
export const ratelimit_state = kernelStruct("ratelimit_state", 32, {
  interval: int,
  burst: int,
  printed: int,
  missed: int,
  begin: ulong,
});
export type ratelimit_state = Ptr<typeof ratelimit_state>;

type Limit = Pick<ratelimit_state, "interval" | "burst" | "printed" | "missed" | "begin">;

function unused(interval = DEFAULT_RATELIMIT_INTERVAL, burst = DEFAULT_RATELIMIT_BURST): Limit {
  return { interval, burst, printed: 0, missed: 0, begin: 0 };
}

function admit(limit: Limit): boolean {
  if (limit.interval === 0) return true;
  // Counted from 1, since a `begin` of 0 means that no interval has begun.
  const now = Math.floor(running.kernel.clock.now / TICK_NSEC) + 1;
  limit.begin ||= now;
  if (now > limit.begin + limit.interval) {
    if (limit.missed > 0) {
      logLine(LOGLEVEL_WARNING, `${currentFunction()}: ${limit.missed} callbacks suppressed`);
    }
    limit.begin = now;
    limit.printed = 0;
    limit.missed = 0;
  }
  const allowed = limit.printed < limit.burst;
  if (allowed) limit.printed++;
  else limit.missed++;
  return allowed;
}

/** Declares a rate limit: `const limit = DEFINE_RATELIMIT_STATE(5 * HZ, 10)`. */
export function DEFINE_RATELIMIT_STATE(
  ...args: Named<[interval: number, burst: number]>
): ratelimit_state {
  const [interval, burst] = args.slice(-2) as number[];
  return staticVariable(ratelimit_state, unused(interval, burst));
}

/** Sets up a limit of `burst` events in each `interval` of jiffies. */
export function ratelimit_state_init(
  state: ratelimit_state,
  interval: number,
  burst: number,
): void {
  Object.assign(requireStruct(ratelimit_state, state), unused(interval, burst));
}

/** Whether one more event fits in the limit. A new interval logs how many did not. */
export function __ratelimit(state: ratelimit_state): boolean {
  return marked(() => admit(requireStruct(ratelimit_state, state)));
}

const sharedLimit = perKernel(unused);
const ownLimit = perSite(unused);

/** Whether one more message fits in a limit that all callers share. Prefer `pr_info_ratelimited`. */
export function printk_ratelimit(): boolean {
  return admit(sharedLimit());
}

/** Whether one more message from the current line fits in that line's own limit. */
export function siteWithinRateLimit(): boolean {
  return admit(ownLimit());
}
