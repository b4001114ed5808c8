// Calling a module from a task of the kernel's own, and getting such a task out of a module.
import { type Blocking, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import type { Finding } from "../core/finding.ts";
import { beforeModuleGoes } from "../core/lifecycle.ts";
import type { Module } from "../core/module.ts";
import { here, Oops, report, taskOopsed } from "../core/report.ts";
import { call } from "../core/symbol.ts";
import { describeValue } from "../data/cast.ts";
import { WAITS_FOR_ITSELF } from "./findings.ts";
import { block } from "./sleep.ts";
import { TASK_IDLE, type Task } from "./task.ts";

/** Calls the function of `owner`. What it leaves held is reported when its task exits. */
export function runCallback<Args extends unknown[], Result>(
  owner: { readonly what: string },
  callback: ((...args: Args) => Result) | null,
  ...args: Args
): Blocking<Result> {
  if (typeof callback === "function") return call(callback, ...args);
  badArgument(`the function of ${owner.what} is ${describeValue(callback)}`);
}

/** Reports that the current call, made from inside `what`, would wait for `what` to end. */
export function reportWaitForSelf(what: string): void {
  report(WAITS_FOR_ITSELF, {
    message: `${running.site?.callee ?? "this call"}() waits for ${what}, but was called from it`,
    sites: [here("would wait for ever here")],
    headline: "WARNING: possible recursive locking detected",
  });
}

/** Ends a task whose code has gone. The latest finding has said why, so this adds none. */
export function abort(task: Task): void {
  if (task.exited || task.oopsed) return;
  const { findings, scheduler } = running.kernel;
  task.oopsed = true;
  taskOopsed.notify(task);
  scheduler.kill(task, new Oops([...findings.values()].at(-1) as Finding));
}

/** Time for some thousands of statements. */
const UNLOAD_GRACE = 100e3;

/**
 * Linux frees a module only after an RCU grace period. That waits for interrupts that are in its
 * code, and is time enough for a thread on its last lines to get out. This is that wait.
 */
function* letCallbacksReturn(module: Module): Blocking<void> {
  const { task: unloader, kernel } = running;
  const { scheduler, clock } = kernel;
  const inside = scheduler.runnable.filter(
    (task) =>
      task.kind !== "user" && (task.module === module || task.callerModules.includes(module)),
  );
  const graceEnds = clock.now + UNLOAD_GRACE;
  for (const task of inside) {
    const deadline = task.inInterrupt ? Infinity : graceEnds;
    if (task === unloader || !task.queued || clock.now >= deadline) continue;
    let waiting = true;
    task.whenPaused(() => waiting && scheduler.wake(unloader));
    unloader.state = TASK_IDLE;
    yield* block({ what: "the module's code to be left" }, deadline);
    waiting = false;
  }
}

/** Makes an unload wait for callbacks that are on their way out. */
export function initCallbackGrace(): void {
  beforeModuleGoes.subscribe(letCallbacksReturn);
}
