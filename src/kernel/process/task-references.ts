// The references that keep a task_struct valid. Linux: include/linux/sched/task.h.
import { running } from "../core/context.ts";
import { here, report } from "../core/report.ts";
import { STALE_TASK } from "./findings.ts";
import { type task_struct, taskOf, taskStructOf } from "./task-struct.ts";

/** Takes a reference, which keeps the task_struct valid after the task has exited. */
export function get_task_struct(task: task_struct): task_struct {
  taskOf(task);
  task.$state.references++;
  return task;
}

/** Drops a reference that `get_task_struct` took. */
export function put_task_struct(pointer: task_struct | null): void {
  const task = taskStructOf(taskOf(pointer));
  const { comm } = task;
  if (task.$state.references > 0) {
    task.$state.references--;
    task.$state.releasedAt = running.site;
    return;
  }
  report(STALE_TASK, {
    message: `put_task_struct() dropped a reference to "${comm}" that nobody had taken`,
    sites: [here("dropped here"), ["the last reference went here", task.$state.releasedAt]],
    help: "Pair each put_task_struct() with one get_task_struct().",
    headline: "refcount_t: underflow; use-after-free.",
  });
}
