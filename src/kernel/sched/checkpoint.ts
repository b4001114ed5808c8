// The calls that the loader plants in module code: where a task can be preempted, and how the
// kernel knows its line and its stack without parsing a JavaScript stack trace.
import { running } from "../core/context.ts";
import { stackOverflow } from "../core/exceptions.ts";
import type { Module } from "../core/module.ts";
import { callStack, here, oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import { CALL_AFTER_UNLOAD } from "./findings.ts";
import { watchForLockup } from "./watchdog.ts";

/** A call or an access to shared data costs this many ticks, and a turn of a loop costs one. */
export const CHECKPOINT_TICKS = 10;
export const MAX_CALL_DEPTH = 800;

function outOfFuel(loop: Site | undefined): boolean {
  const { task, kernel } = running;
  kernel.scheduler.slice.charge();
  watchForLockup(task, loop);
  if (task.nativeDepth === 0) return true;
  kernel.scheduler.slice.extend();
  return false;
}

/** Comes before each call and each access to shared data. True means: yield now. */
export function checkpoint(site: Site): boolean {
  running.site = site;
  running.fuel -= CHECKPOINT_TICKS;
  return running.fuel < 0 && outOfFuel(undefined);
}

/** The slow half of a loop's edge: `--running.fuel < 0 && loopEdge(site) && (yield)`. */
export function loopEdge(site: Site): boolean {
  running.site = site;
  return outOfFuel(site);
}

function ranAfterUnload(module: Module): never {
  oops(CALL_AFTER_UNLOAD, {
    message: `${running.site?.function}() ran after ${module.name} was unloaded`,
    sites: [here("this code is gone"), ["called from here", running.task.callers.at(-1)]],
    headline: "BUG: unable to handle page fault for address: ffffffffc0000000",
  });
}

/** Begins a function of `module`, declared at `site`. Pair it with `leaveFunction`. */
export function enterFunction(module: Module, site: Site): void {
  const { task } = running;
  if (task.callers.length >= MAX_CALL_DEPTH) throw stackOverflow(callStack());
  if (module.state === "gone") {
    running.site = site;
    ranAfterUnload(module);
  }
  task.callers.push(running.site);
  task.callerModules.push(task.module);
  task.module = module;
  running.site = site;
  if (tracing()) trace({ type: "function-enter", site });
}

/** `site` is the `return` statement, or the function's closing brace. */
export function leaveFunction(site: Site): void {
  const { task } = running;
  task.returnedAt = site;
  while (task.locals.at(-1)?.depth === task.callers.length) task.locals.pop()?.block.free(site);
  if (tracing()) trace({ type: "function-exit" });
  task.module = task.callerModules.pop();
  running.site = task.callers.pop();
}
