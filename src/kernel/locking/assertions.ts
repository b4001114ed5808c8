// Ways for a function to state what its callers must hold.
import { running } from "../core/context.ts";
import { currentFunction, here, report } from "../core/report.ts";
import type { Pointer } from "../data/pointer.ts";
import type { Hold } from "../sched/held-locks.ts";
import { LOCK_NOT_HELD } from "./findings.ts";
import { anyLock } from "./lock-types.ts";

function expect(satisfied: boolean, expectation: () => string, hold?: Hold): void {
  if (satisfied) return;
  const { task } = running;
  report(LOCK_NOT_HELD, {
    message: `${currentFunction()}() expects ${expectation()}`,
    sites: [
      here("asserted here"),
      ["called from here", task.callers.at(-1)],
      ["taken here", hold?.site],
    ],
    headline: `WARNING: CPU: ${task.cpu} PID: ${task.pid} at ${currentFunction()}`,
  });
}

function assertion(expectation: string, satisfied: (hold: Hold | undefined) => boolean) {
  return (pointer: Pointer): void => {
    const lock = anyLock(pointer);
    const hold = lock.holdOf(running.task);
    expect(satisfied(hold), () => `${lock.describe()} ${expectation}`, hold);
  };
}

/** Whether this task holds the mutex, spinlock, rwlock, rw_semaphore or seqlock. */
export function lockdep_is_held(lock: Pointer): boolean {
  return anyLock(lock).holdOf(running.task) !== undefined;
}

/** Reports a finding unless this task holds the lock. */
export const lockdep_assert_held = assertion("to be held", (hold) => hold !== undefined);
/** Reports a finding if this task holds the lock. */
export const lockdep_assert_not_held = assertion("not to be held", (hold) => hold === undefined);
/** Reports a finding unless this task holds the lock as its writer. */
export const lockdep_assert_held_write = assertion(
  "to be held for writing",
  (hold) => hold?.shared === false,
);
/** Reports a finding unless this task holds the lock as a reader. */
export const lockdep_assert_held_read = assertion(
  "to be held for reading",
  (hold) => hold?.shared === true,
);

/** Reports a finding unless interrupts are off. */
export function lockdep_assert_irqs_disabled(): void {
  expect(running.task.irqsOff, () => "interrupts to be off");
}

/** Reports a finding unless interrupts are on. */
export function lockdep_assert_irqs_enabled(): void {
  expect(!running.task.irqsOff, () => "interrupts to be on");
}

/** Reports a finding if this task could be preempted. */
export function lockdep_assert_preemption_disabled(): void {
  expect(running.task.atomic, () => "preemption to be off");
}
