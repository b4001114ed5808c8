// Giving up the CPU. Every way of waiting ends in `block`.
import { type Blocking, running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import { here, oops } from "../core/report.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import { SLEEP_IN_CALLBACK } from "./findings.ts";
import { TASK_RUNNING, type Task, type WaitReason } from "./task.ts";
import { touchWatchdog } from "./watchdog.ts";

/** Runs as a task that is about to sleep until `deadline`, with its `waitingFor` set. */
export const taskBlocking = new Notifier<[task: Task, deadline: number]>();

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
  task.deadline = deadline;
  task.sleeps++;
  task.offers = 0;
  scheduler.dequeue(task);
  try {
    taskBlocking.notify(task, deadline);
    yield;
  } finally {
    task.waitingFor = undefined;
    if (alarm) clock.cancel(alarm);
    touchWatchdog(task);
  }
}

const LONGEST_POLL = 4e6;
const POLLERS_SAMPLED = 16;

/**
 * Lets others run, and stays runnable. While all that can run only go round such a loop, each turn
 * takes longer than the last, so that polling for a second does not cost a billion ticks.
 */
export function* offerCpu(): Blocking<void> {
  const { task } = running;
  if (!task.atomic) touchWatchdog(task);
  fastForwardPolling(++task.offers);
  if (task.nativeDepth === 0) yield;
}

/** Passes time for the `turns`th turn of a loop that may go on for ever, if nothing else is busy. */
export function fastForwardPolling(turns: number): void {
  const { task, kernel } = running;
  const { clock, scheduler } = kernel;
  const { runnable } = scheduler;
  for (let i = Math.min(runnable.length, POLLERS_SAMPLED) - 1; i >= 0; i--) {
    if (runnable[i] !== task && runnable[i]?.offers === 0) return;
  }
  scheduler.slice.spend(Math.max(0, Math.min(2 * turns, LONGEST_POLL, clock.nextDue - clock.now)));
}
