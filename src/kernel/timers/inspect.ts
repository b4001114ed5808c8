// Timers and other deferred work as plain data, for `kmod top`. Call this inside `Kernel.enter`.
import { running } from "../core/context.ts";
import { describeSite } from "../core/site.ts";
import { activeDeferred } from "../irq/entry/deferred.ts";

export interface DeferredView {
  /** "timer", "hrtimer", "tasklet" or "work item". */
  readonly kind: string;
  /** `timer "blink"`, or `a timer` if it has no name. */
  readonly what: string;
  readonly module: string | undefined;
  readonly running: boolean;
  /** Nanoseconds until it is due, if it waits for a time. */
  readonly dueIn: number | undefined;
  /** The `file.ts:LINE` that last made it pending. */
  readonly armedAt: string | undefined;
}

/** All that is pending or running, soonest first. */
export function inspectDeferred(): DeferredView[] {
  const { now } = running.kernel.clock;
  return [...activeDeferred()]
    .map(({ noun, what, owner, runner, due, armedAt }) => ({
      kind: noun,
      what,
      module: owner?.name,
      running: runner !== undefined,
      dueIn: due === undefined || due === Infinity ? undefined : Math.max(0, due - now),
      armedAt: armedAt && describeSite(armedAt),
    }))
    .sort((a, b) => (a.dueIn ?? 0) - (b.dueIn ?? 0));
}
