// Giving up the CPU. Every way of waiting ends in `block`.
import { type Blocking, running } from "../core/context.ts";
import { here, oops } from "../debug/report.ts";
import { trace, tracing } from "../debug/tracepoints.ts";
import { SLEEP_IN_CALLBACK } from "./findings.ts";
import { TASK_RUNNING, type WaitReason } from "./task.ts";
import { touchWatchdog } from "./watchdog.ts";

/**
 * Sleeps in the state that the task has set, until it is woken or the clock reaches `deadline`.
 * If a wake-up or a signal came after the state was set, this only offers the CPU: that is how
 * no wake-up is lost.
 */
export function* block(reason: WaitReason, deadline = Infinity): Blocking<void> {
  const { task, kernel } = running;
  const { clock, scheduler } = kernel;
  if (task.state === TASK_RUNNING || task.signalEnds(task.state)) {
    task.state = TASK_RUNNING;
    if (task.nativeDepth === 0) yield;
    return;
  }
  if (task.nativeDepth > 0) {
    task.state = TASK_RUNNING;
    oops(SLEEP_IN_CALLBACK, {
      message: `had to wait for ${reason.what} in a callback that cannot sleep`,
      sites: [here("sleeps here"), ["called from here", task.callers.at(-1)]],
    });
  }

  if (tracing()) trace({ type: "sleep", reason: reason.what });
  const alarm = deadline === Infinity ? undefined : clock.at(deadline, () => scheduler.wake(task));
  task.waitingFor = reason;
  task.sleptAt = clock.now;
  scheduler.dequeue(task);
  try {
    yield;
  } finally {
    task.waitingFor = undefined;
    if (alarm) clock.cancel(alarm);
    touchWatchdog(task);
  }
}
