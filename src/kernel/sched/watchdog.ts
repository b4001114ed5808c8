// Notices a task that never stops, and keeps the clock moving for one that spins on it.
import { running } from "../core/context.ts";
import { oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { SOFT_LOCKUP } from "./findings.ts";
import type { Task } from "./task.ts";

const LOCKUP_NANOSECONDS = 20e9;
/** The share of the limit after which a task is taken to be spinning. */
const SPINNING = 1 / 100;

function limitFor(task: Task): number {
  return running.kernel.options.lockupTicks * task.lockupFactor;
}

/**
 * A tick takes a nanosecond. Once a task spins, time speeds up so that `lockupTicks` come to
 * Linux's 20 seconds, and a timer that it waits for fires without billions of turns.
 */
export function nanosecondsPerTick(task: Task): number {
  const limit = limitFor(task);
  return task.busyTicks < limit * SPINNING ? 1 : Math.ceil(LOCKUP_NANOSECONDS / limit);
}

/** The task has slept or offered its CPU. */
export function touchWatchdog(task: Task): void {
  task.busyTicks = 0;
  task.outermostLoop = undefined;
}

/** Counts time that the task has spun through in one step, as `mdelay` does. */
export function countAsBusy(task: Task, nanoseconds: number): void {
  const limit = limitFor(task);
  if (task.busyTicks >= limit || nanoseconds <= 0) return;
  const ticks = Math.floor((nanoseconds / LOCKUP_NANOSECONDS) * limit);
  task.busyTicks = Math.min(limit, task.busyTicks + ticks);
}

/** Called whenever fuel runs out; `loop` is the loop whose edge that happened at. */
export function watchForLockup(task: Task, loop: Site | undefined): void {
  const limit = limitFor(task);
  if (task.busyTicks < limit) return;

  // Go on in single steps for a little, to blame the endless loop rather than one that it calls.
  const depth = task.callers.length;
  const outermost = task.outermostLoop;
  const encloses = loop && outermost?.depth === depth && loop.line < outermost.site.line;
  if (loop && (!outermost || depth < outermost.depth || encloses)) {
    task.outermostLoop = { site: loop, depth };
  }
  if (task.busyTicks < limit + 200_000) return;

  const site = task.outermostLoop?.site ?? running.site;
  touchWatchdog(task);
  oops(SOFT_LOCKUP, {
    message: `${site?.function ?? task.comm}() ran for 20 seconds without sleeping`,
    sites: [["this loop does not end", site]],
    headline: `watchdog: BUG: soft lockup - CPU#${task.cpu} stuck for 20s! [${task.comm}:${task.pid}]`,
  });
}

/** Whether the task is past the limit, and so must stop at every checkpoint. */
export function isTracingLockup(task: Task): boolean {
  return task.busyTicks >= limitFor(task);
}
