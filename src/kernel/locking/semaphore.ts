// Counting semaphores. They have no owner, so the lock checkers know nothing of them.

import { type Blocking, running } from "../core/context.ts";
import { EINTR, ETIME } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import type { Named } from "../core/macro.ts";
import { Notifier } from "../core/notifier.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { describeValue } from "../data/cast.ts";
import { uintArgument } from "../data/integer.ts";
import type { Ptr } from "../data/pointer.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { block } from "../sched/sleep.ts";
import {
  TASK_INTERRUPTIBLE,
  TASK_KILLABLE,
  TASK_UNINTERRUPTIBLE,
  type Task,
} from "../sched/task.ts";
import { Timeout } from "../time/jiffies.ts";
import { LockIdentity, LockStruct } from "./lock-identity.ts";

export const binarySemaphoreTaken = new Notifier<[semaphore: LockIdentity]>();
export const semaphoreRaised = new Notifier<[]>();

class Semaphore extends LockIdentity {
  count = 0;
  /** Whether it began with one unit, as one that stands in for a mutex does. */
  binary = false;
  /** In order of arrival. `up` hands its unit to the first by taking it out of here. */
  readonly waiters = new Set<Task>();

  tryDown(): boolean {
    if (this.count === 0) return false;
    this.count--;
    this.taken();
    return true;
  }

  taken(): void {
    acquire(this);
    if (this.binary) binarySemaphoreTaken.notify(this);
  }

  reset(count: number): void {
    this.count = count;
    this.binary = count === 1;
  }
}

const semaphores = new LockStruct<"struct semaphore", Semaphore>(
  "struct semaphore",
  24,
  "sema_init",
  (at, copyOf) => {
    const made = new Semaphore("semaphore", at);
    made.reset(copyOf?.count ?? 0);
    return made;
  },
);

/** A counting semaphore. Embed it and call `sema_init`, or see `DEFINE_SEMAPHORE`. */
export const semaphore = semaphores.type;
export type semaphore = Ptr<typeof semaphore>;

function units(count: unknown): number {
  if (typeof count === "number" || typeof count === "bigint") return uintArgument(count) >>> 0;
  badArgument(`expected the semaphore's count, but got ${describeValue(count)}`);
}

/** Declares a semaphore with `count` units: `const seats = DEFINE_SEMAPHORE(4)`. */
export function DEFINE_SEMAPHORE(...args: Named<[count: number]>): semaphore {
  const sem = semaphores.define(args[0]);
  semaphores.stateOf(sem).reset(units(args.at(-1)));
  return sem;
}

/** Makes a semaphore ready for use, with `count` units. */
export function sema_init(sem: semaphore, count: number): void {
  semaphores.init(sem).reset(units(count));
}

function* take(sem: semaphore, state: number, deadline = Infinity): Blocking<number> {
  might_sleep();
  const semaphore = semaphores.stateOf(sem);
  if (semaphore.tryDown()) return 0;
  const { task, kernel } = running;
  const { waiters } = semaphore;
  waiters.add(task);
  try {
    while (waiters.has(task)) {
      if (task.signalEnds(state)) return -EINTR;
      if (kernel.clock.now >= deadline) return -ETIME;
      task.state = state;
      yield* block({ what: semaphore.describe() }, deadline);
    }
  } finally {
    waiters.delete(task);
  }
  semaphore.taken();
  return 0;
}

/** Takes one unit, waiting until there is one. May sleep. */
export const down = exportSymbol(function* (sem: semaphore): Blocking<void> {
  yield* take(sem, TASK_UNINTERRUPTIBLE);
});

/** Takes one unit and returns 0, or returns -EINTR if a signal comes first. May sleep. */
export const down_interruptible = exportSymbol((sem: semaphore) => take(sem, TASK_INTERRUPTIBLE));

/** Takes one unit and returns 0, or returns -EINTR on a fatal signal. May sleep. */
export const down_killable = exportSymbol((sem: semaphore) => take(sem, TASK_KILLABLE));

/** Takes one unit and returns 0, or returns -ETIME after `timeout` jiffies. May sleep. */
export const down_timeout = exportSymbol((sem: semaphore, timeout: number) =>
  take(sem, TASK_UNINTERRUPTIBLE, new Timeout(timeout).deadline),
);

/** Takes one unit if there is one. Unlike other trylocks, it returns 0 if it did and 1 if not. */
export function down_trylock(sem: semaphore): number {
  return Number(!semaphores.stateOf(sem).tryDown());
}

/** Gives one unit back, to the task that has waited longest. Any task or interrupt may. */
export function up(sem: semaphore): void {
  const semaphore = semaphores.stateOf(sem);
  const [next] = semaphore.waiters;
  release(semaphore);
  semaphoreRaised.notify();
  if (next) {
    semaphore.waiters.delete(next);
    running.kernel.scheduler.wake(next);
  } else {
    semaphore.count++;
  }
}
