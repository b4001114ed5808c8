// What the processor is doing right now. Kernel functions take no kernel argument, as in C, so
// the scheduler points this record at a kernel and a task before it lets either run.

import type { Kernel } from "../kernel.ts";
import type { Task } from "../sched/task.ts";
import type { Module } from "./module.ts";
import type { Site } from "./site.ts";

/** Kernel code that can be switched away from. A bare `yield` enters the scheduler. */
export type Blocking<Result> = Generator<void, Result, void>;

interface Running {
  kernel: Kernel;
  task: Task;
  /** The line of module code that the task is at, or last was at. */
  site: Site | undefined;
  /** Ticks until the scheduler wants a word. */
  fuel: number;
  /** Whether accesses to shared data are announced: see data/accesses.ts. */
  watching: boolean;
}

export const running: Running = {
  kernel: undefined as never,
  task: undefined as never,
  site: undefined,
  fuel: 0,
  watching: false,
};

/** The module whose code is innermost on the current task's stack. */
export function currentModule(): Module | undefined {
  return running.task.module;
}

let slots = 0;

/**
 * Declares a subsystem's state. Each kernel gets its own on first use, so booting costs nothing
 * for the subsystems that a module leaves alone.
 */
export function perKernel<State>(create: () => State): () => State {
  const slot = slots++;
  return () => {
    const { subsystems } = running.kernel;
    subsystems[slot] ??= create();
    return subsystems[slot] as State;
  };
}

/** Makes what `work` registers belong to `module`, whichever module's call brought it about. */
export function* onBehalfOf<Result>(
  module: Module | undefined,
  work: Blocking<Result>,
): Blocking<Result> {
  const { task } = running;
  const caller = task.module;
  task.module = module;
  try {
    return yield* work;
  } finally {
    task.module = caller;
  }
}
