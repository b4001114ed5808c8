// Two things that no checkpoint can stop: a native call that never returns, and JavaScript's own
// heap filling up. Either ruins the kernel that it happens in. So that kernel is rebuilt from the
// journal, with one more input, which ends the guilty task before it gets that far.

import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { running } from "../kernel/core/context.ts";
import type { Kernel } from "../kernel/core/kernel.ts";
import type { Site } from "../kernel/core/site.ts";
import { defineFinding } from "../kernel/debug/finding.ts";
import { callStack, fatal, type Report } from "../kernel/debug/report.ts";
import type { Tracer } from "../kernel/debug/tracepoints.ts";
import { memory } from "../kernel/mm/physical.ts";
import { PAGE_SIZE } from "../kernel/mm/sizes.ts";
import type { Task } from "../kernel/sched/task.ts";
import type { Input } from "./records.ts";
import { runWithin } from "./tripwire.ts";

const STUCK_SECONDS = 4;
const MAX_HEAP_MIB = 512;
/** A task is not blamed for a heap that was nearly full before it ran. */
const GUILTY_GROWTH_MIB = 64;
/** The margin that keeps a heap near the limit from being collected at every look. */
const GARBAGE_MIB = 128;
/** The most that a live kernel allocation costs in objects: its block, and the pointers to it. */
const BYTES_PER_ALLOCATION = 450;

export const MAX_PATIENCE = 16;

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

/**
 * Runs the kernel in `work`, and throws a Runaway if it sticks or balloons. When the cause is a busy
 * machine or a module that really uses its memory, nobody is blamed: try again with more `patience`.
 */
export function guarded(work: () => void, patience = 1): void {
  const outside = { ...running };
  const before = process.cpuUsage();
  const milliseconds = STUCK_SECONDS * 1000 * patience;
  const cause = runWithin(
    { milliseconds, mebibytes: (MAX_HEAP_MIB + GARBAGE_MIB) * patience },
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

/** What JavaScript's own objects take up, garbage included, less what stands for kernel memory. */
function plainMebibytes(kernel: Kernel): number {
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const { peakPages, allocations, frees } = kernel.enter(memory);
  const objects = heapUsed - BYTES_PER_ALLOCATION * (allocations - frees);
  // The kernel's memory is in array buffers, with a shadow byte for each byte.
  return (objects + Math.max(0, arrayBuffers - 2 * PAGE_SIZE * peakPages)) / 2 ** 20;
}

export function collectGarbage(): void {
  createRequire(import.meta.url)("node:v8").setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}

/** Watches the heap through one spell in which the kernel is never idle. */
export class HeapWatch {
  private readonly atStart: number;

  constructor(private readonly kernel: Kernel) {
    if (plainMebibytes(this.kernel) > MAX_HEAP_MIB) collectGarbage();
    this.atStart = plainMebibytes(this.kernel);
  }

  /** Throws a Runaway if this spell has filled the heap, blaming the task that has run the longest. */
  check(): void {
    const limit = Math.max(MAX_HEAP_MIB, this.atStart + GUILTY_GROWTH_MIB);
    if (plainMebibytes(this.kernel) < limit + GARBAGE_MIB) return;
    const suspects = this.kernel.scheduler.runnable.filter((task) => task.site);
    const [task] = suspects.sort((a, b) => b.busyTicks - a.busyTicks);
    if (!task) return;
    collectGarbage();
    if (plainMebibytes(this.kernel) > limit) throw blame("memory", task, task.site);
  }
}

/** Ends the guilty task: now if it is in the function that ran away, or else when it enters it. */
export function carryOut({ cause, pid, site }: RunawayInput): void {
  const { scheduler, tracers } = running.kernel;
  const isGuilty = (other: Site) =>
    other.function === site.function && other.source.path === site.source.path;
  const culprit = /\s/.test(site.function) ? "the top level" : `${site.function}()`;
  const report = (task: Task): Report => ({
    message:
      cause === "time"
        ? `${culprit} was stuck for ${STUCK_SECONDS} seconds in JavaScript's own code`
        : `${culprit} grew plain arrays, objects or strings past ${MAX_HEAP_MIB} MiB`,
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
