// Runs a kernel until it has come to rest, although some of its threads may never sleep.

import { perKernel } from "../kernel/core/context.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Task } from "../kernel/sched/task.ts";

/** How much of the kernel's time a wait may take: past the hung-task detector's two minutes. */
export const WAIT_LIMIT_SECONDS = 130;
/** Threads that never rest get this many ticks between two calls. */
const SETTLING_TICKS = 20_000;
/** The watchdog takes this much longer than its limit to settle on a loop. */
const LOCKUP_MARGIN = 1_000_000;

/** By then the watchdog has ended any task that is stuck in a loop. */
function mostTicks({ options }: Kernel): number {
  return options.lockupTicks * 2 + LOCKUP_MARGIN;
}

const longestSleep = perKernel(() => ({ end: 0 }));

/** For a sleep that was asked for: `runUntil` gives up on nothing before it has ended. */
export function waitAtLeastUntil(deadline: number): void {
  longestSleep().end = Math.max(longestSleep().end, deadline);
}

function mayBeStuck({ kind, busyTicks }: Task): boolean {
  return kind === "user" || busyTicks > SETTLING_TICKS / 4;
}

/**
 * Runs until nothing can, or until only threads that never rest still do. No time is skipped.
 * `stepped` runs each time that a task has had its turn, and may give true to stop.
 */
export function settle(kernel: Kernel, stepped?: () => unknown): void {
  const { scheduler } = kernel;
  const until = stepped && (() => stepped() === true);
  const limit = scheduler.ticks + mostTicks(kernel);
  while (kernel.run({ until, ticks: SETTLING_TICKS }) === "budget") {
    if (scheduler.ticks > limit || !scheduler.runnable.some(mayBeStuck)) return;
  }
}

export interface WaitOptions {
  /** Runs each time that a task has had its turn. */
  stepped?(): void;
  /** How much work to wait for. By default, enough for the watchdog to end a loop. */
  ticks?: number;
}

/** Runs until `done` holds, skipping time while everything sleeps, and then settles. False if it gave up. */
export function runUntil(
  kernel: Kernel,
  done: () => boolean,
  { stepped, ticks = mostTicks(kernel) }: WaitOptions = {},
): boolean {
  const { clock } = kernel;
  const asked = kernel.enter(longestSleep);
  const start = clock.now;
  const limit = () => Math.max(start, asked.end) + WAIT_LIMIT_SECONDS * 1e9;
  for (let skipTo = 0; !done() && skipTo < limit(); ) {
    skipTo = limit();
    const until = () => {
      stepped?.();
      return done() || clock.now > skipTo;
    };
    const budget = clock.now < asked.end ? Infinity : ticks;
    if (kernel.run({ until, skipTo, ticks: budget }) === "budget") break;
  }
  if (!done()) return false;
  settle(kernel, stepped);
  return true;
}
