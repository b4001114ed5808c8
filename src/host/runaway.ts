// Two things that no checkpoint can stop: a native call that never returns, and JavaScript's own
// heap filling up. Either ruins the kernel that it happens in. So that kernel is rebuilt from the
// journal, with one more input, which ends the guilty task before it gets that far.

import { createRequire } from "node:module";
import { createContext, runInNewContext, Script } from "node:vm";
import { running } from "../kernel/core/context.ts";
import type { Kernel } from "../kernel/core/kernel.ts";
import type { Site } from "../kernel/core/site.ts";
import { defineFinding } from "../kernel/debug/finding.ts";
import { callStack, fatal, type Report } from "../kernel/debug/report.ts";
import type { Tracer } from "../kernel/debug/tracepoints.ts";
import type { Task } from "../kernel/sched/task.ts";
import type { Input } from "./records.ts";

const STUCK_SECONDS = 4;
const MAX_HEAP_MIB = 512;
/** A task is not blamed for a heap that was nearly full before it ran. */
const GUILTY_GROWTH_MIB = 64;
/** The margin that keeps a heap near the limit from being collected at every look. */
const GARBAGE_MIB = 128;

export const RUNAWAY = defineFinding({
  kind: "runaway",
  severity: "error",
  summary: "A module stuck in one call of JavaScript's own, or filled JavaScript's own heap.",
  linux: "C has neither; the nearest things are a soft lockup and the out-of-memory killer.",
  help: "Bound the work of each regular expression, and the size of each array, Map and string.",
  wrong: "history.push(sample);",
  right: "if (history.push(sample) > MAX_HISTORY) history.shift();",
});

type RunawayInput = Extract<Input, { type: "runaway" }>;

/** The kernel that this came out of must not run again. With no `verdict`, nobody is to blame. */
export class Runaway {
  constructor(readonly verdict?: RunawayInput) {}
}

function blame(cause: RunawayInput["cause"], { pid }: Task, site: Site | undefined): Runaway {
  return new Runaway(site && { type: "runaway", cause, pid, site });
}

const sandbox = createContext({ work: () => {} });
const callWork = new Script("work()");

/** Runs `work`, and throws a Runaway if it sticks. */
export function withTimeLimit(work: () => void): void {
  const outside = { ...running };
  const before = process.cpuUsage();
  sandbox.work = work;
  try {
    callWork.runInContext(sandbox, { timeout: STUCK_SECONDS * 1000 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException)?.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    // No `finally` has run, so this still says where it was.
    const { task, site } = running;
    Object.assign(running, outside);
    const { user, system } = process.cpuUsage(before);
    const starved = user + system < STUCK_SECONDS * 1e5;
    throw starved ? new Runaway() : blame("time", task, site);
  } finally {
    sandbox.work = undefined;
  }
}

function collectGarbage(): void {
  createRequire(import.meta.url)("node:v8").setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

/** Watches the heap through one spell in which the kernel is never idle. */
export class HeapWatch {
  private readonly atStart: number;

  constructor(private readonly kernel: Kernel) {
    if (this.mebibytes() > MAX_HEAP_MIB) collectGarbage();
    this.atStart = this.mebibytes();
  }

  /** Throws a Runaway if this spell has filled the heap, blaming the task that has run the longest. */
  check(): void {
    const limit = Math.max(MAX_HEAP_MIB, this.atStart + GUILTY_GROWTH_MIB);
    if (this.mebibytes() < limit + GARBAGE_MIB) return;
    const suspects = this.kernel.scheduler.runnable.filter((task) => task.site);
    const [task] = suspects.sort((a, b) => b.busyTicks - a.busyTicks);
    if (!task) return;
    collectGarbage();
    if (this.mebibytes() > limit) throw blame("memory", task, task.site);
  }

  private mebibytes(): number {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    // The kernel's own memory is in array buffers, with a shadow byte for each byte.
    return (heapUsed + Math.max(0, arrayBuffers - 2 * this.kernel.options.memory)) / 2 ** 20;
  }
}

/** Ends the guilty task: now if it is in the function that ran away, or else when it enters it. */
export function carryOut({ cause, pid, site }: RunawayInput): void {
  const { scheduler, tracers } = running.kernel;
  const isGuilty = (other: Site) =>
    other.function === site.function && other.source.path === site.source.path;
  const report = (task: Task): Report => ({
    message:
      cause === "time"
        ? `${site.function}() was stuck for ${STUCK_SECONDS} seconds in JavaScript's own code`
        : `${site.function}() grew plain arrays, objects or strings past ${MAX_HEAP_MIB} MiB`,
    sites: [[cause === "time" ? "stuck here" : "running here", site]],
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
  const ambush: Tracer = (event) => {
    if (event.type !== "function-enter" || running.task.pid !== pid) return;
    if (!isGuilty(event.site)) return;
    tracers.delete(ambush);
    throw fatal(RUNAWAY, report(running.task));
  };
  tracers.add(ambush);
}
