// When a kernel has come to rest, although some of its threads may never sleep.
import type { Kernel } from "../kernel/kernel.ts";
import type { Task } from "../kernel/sched/task.ts";

/** How much of the kernel's time a wait may take: past the hung-task detector's two minutes. */
export const WAIT_LIMIT_SECONDS = 130;
/** Threads that never rest get this many ticks between two calls. */
const SETTLING_TICKS = 20_000;
/** The watchdog takes this much longer than its limit to settle on a loop. */
const LOCKUP_MARGIN = 1_000_000;

/** By then the watchdog has ended any task that is stuck in a loop. */
export function mostTicks({ options }: Kernel): number {
  return options.lockupTicks * 2 + LOCKUP_MARGIN;
}

function mayBeStuck({ kind, busyTicks }: Task): boolean {
  return kind === "user" || busyTicks > SETTLING_TICKS / 4;
}

/** Runs until nothing can, or until only threads that never rest still do. No time is skipped. */
export function settle(kernel: Kernel, until?: () => boolean): void {
  const { scheduler } = kernel;
  const limit = scheduler.ticks + mostTicks(kernel);
  while (kernel.run({ until, ticks: SETTLING_TICKS }) === "budget") {
    if (scheduler.ticks > limit || !scheduler.runnable.some(mayBeStuck)) return;
  }
}
