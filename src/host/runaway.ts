// Two things that no checkpoint can stop: a native call that never returns, and JavaScript's own
// heap filling up. Either ruins the kernel that it happens in. So that kernel is rebuilt from the
// journal, with one more input, which ends the guilty task before it gets that far.

import { running } from "../kernel/core/context.ts";
import { defineFinding } from "../kernel/core/finding.ts";
import { callStack, fatal, type Report } from "../kernel/core/report.ts";
import type { Site } from "../kernel/core/site.ts";
import type { Tracer } from "../kernel/core/tracepoints.ts";
import type { Task } from "../kernel/sched/task.ts";
import { GARBAGE_MIB, MAX_HEAP_MIB, plainMebibytes } from "./heap.ts";
import type { Input } from "./records.ts";
import { runWithin } from "./resource-limits.ts";

const STUCK_SECONDS = 4;

export const MAX_LIMIT_FACTOR = 16;

export const RUNAWAY = defineFinding({
  kind: "runaway",
  severity: "error",
  summary: "A module stuck in one call of JavaScript's own, or filled JavaScript's own heap.",
  linux: "C has neither; the nearest things are a soft lockup and the out-of-memory killer.",
  help: "Bound the work of each regular expression, and the size of each array, Map and string.",
  wrong: "history.push(sample);",
  right: "if (history.push(sample) > MAX_HISTORY) history.shift();",
  language: "TypeScript",
});

type RunawayInput = Extract<Input, { type: "runaway" }>;

/** The kernel that this came out of must not run again. With no `verdict`, nobody is to blame. */
export class Runaway {
  constructor(readonly verdict?: RunawayInput) {}
}

export function blame(
  cause: RunawayInput["cause"],
  { pid }: Task,
  site: Site | undefined,
): Runaway {
  return new Runaway(site && { type: "runaway", cause, pid, site });
}

/**
 * Runs the kernel in `work`, and throws a Runaway if it sticks or balloons. When the cause is a busy
 * machine or a module that really uses its memory, nobody is blamed: try again with a
 * higher `limitFactor`.
 */
export function guarded(work: () => void, limitFactor = 1): void {
  const outside = { ...running };
  const before = process.cpuUsage();
  const milliseconds = STUCK_SECONDS * 1000 * limitFactor;
  const cause = runWithin(
    { milliseconds, mebibytes: (MAX_HEAP_MIB + GARBAGE_MIB) * limitFactor },
    work,
  );
  if (!cause) return;
  // No `finally` has run, so this still says where it was.
  const { kernel, task, site } = running;
  Object.assign(running, outside);
  if (kernel && plainMebibytes(kernel) > MAX_HEAP_MIB) throw blame("memory", task, site);
  const computed = process.cpuUsage(before).user / 1e6 > STUCK_SECONDS / 2;
  throw cause === "time" && computed ? blame("time", task, site) : new Runaway();
}

/** Ends the guilty task: now if it is in the function that ran away, or else when it enters it. */
export function killRunaway({ cause, pid, site, through }: RunawayInput): void {
  const { scheduler, traced } = running.kernel;
  const guilty = through ?? { path: site.source.path, function: site.function };
  const isGuilty = (other: Site) =>
    other.function === guilty.function && other.source.path === guilty.path;
  const culprit = /\s/.test(site.function) ? "the top level" : `${site.function}()`;
  const label = through ? "stored here" : cause === "time" ? "stuck here" : "running here";
  const report = (task: Task): Report => ({
    message:
      cause === "time"
        ? `${culprit} was stuck for ${STUCK_SECONDS} seconds in JavaScript's own code`
        : `${culprit} grew plain arrays, objects or strings past ${MAX_HEAP_MIB} MiB`,
    sites: [[label, site]],
    stack: [site],
    task,
  });

  const inside = [...scheduler.tasks].find(
    (task) => task.pid === pid && callStack(task).some(isGuilty),
  );
  if (inside) {
    scheduler.kill(inside, fatal(RUNAWAY, report(inside)));
    return;
  }
  const breakpoint: Tracer = (event) => {
    if (event.type !== "function-enter" || !isGuilty(event.site)) return;
    // A heap that filled over many calls may have been filled by many tasks.
    if (!through && running.task.pid !== pid) return;
    traced.unsubscribe(breakpoint);
    throw fatal(RUNAWAY, report(running.task));
  };
  traced.subscribe(breakpoint);
}
