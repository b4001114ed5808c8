// Locks as plain data, for `kmod ps` and `kmod top`.

import { describeSite } from "../../core/site.ts";
import type { Kernel } from "../../kernel.ts";
import { type Hold, holdsOf } from "../../sched/held-locks.ts";
import type { Task } from "../../sched/task.ts";
import type { LockType } from "../lock.ts";

/** A task that holds a lock, or waits for it. */
export interface HoldView {
  readonly pid: number;
  readonly comm: string;
  readonly mode: "read" | "write";
  /** The `file:line` that asked for the lock. */
  readonly at: string | undefined;
}

export interface LockView {
  readonly name: string;
  readonly type: LockType;
  readonly holders: readonly HoldView[];
  /** In the order in which they will get it. */
  readonly waiters: readonly HoldView[];
}

function viewHold({ task, shared, site }: Hold): HoldView {
  const mode = shared ? "read" : "write";
  return { pid: task.pid, comm: task.comm, mode, at: site && describeSite(site) };
}

/** The locks that a task holds, oldest first. */
export function locksHeldBy(task: Task): (HoldView & Pick<LockView, "name" | "type">)[] {
  return holdsOf(task).map((hold) => ({
    name: hold.lock.name,
    type: hold.lock.type,
    ...viewHold(hold),
  }));
}

/** Every lock that is held, with its holders and its waiters. */
export function heldLocks(kernel: Kernel): LockView[] {
  const holds = [...kernel.scheduler.tasks].flatMap((task) => holdsOf(task));
  return [...new Set(holds.map(({ lock }) => lock))].map((lock) => ({
    name: lock.name,
    type: lock.type,
    holders: lock.holds.map(viewHold),
    waiters: lock.waiters.map(viewHold),
  }));
}
