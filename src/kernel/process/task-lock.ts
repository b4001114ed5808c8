// The spinlock in each task_struct, which guards its name and its memory. Linux: `alloc_lock`.
import { call, exportSymbol } from "../core/symbol.ts";
import { unobserved } from "../data/accesses.ts";
import { spinlocks } from "../locking/lock-types.ts";
import { assignClass } from "../locking/lockdep/lock-class.ts";
import { spin_lock, spin_unlock } from "../locking/spinlock.ts";
import { perTask } from "../sched/task.ts";
import { type task_struct, taskOf } from "./task-struct.ts";

/** The locks of all tasks are of one class. */
const CLASS_KEY = {};

/** The kernel's own, whichever module takes it first. */
const lockOf = perTask(() => {
  const lock = unobserved(() => spinlocks.define());
  lock.$block.owner = undefined;
  lock.$block.name = "task->alloc_lock";
  assignClass(spinlocks.stateOf(lock), CLASS_KEY);
  return lock;
});

/** Takes a task's spinlock, so that its `comm` and `mm` can be read. Never sleeps. */
export const task_lock = exportSymbol((task: task_struct) => call(spin_lock, lockOf(taskOf(task))));

/** Undoes `task_lock`. */
export function task_unlock(task: task_struct): void {
  spin_unlock(lockOf(taskOf(task)));
}
