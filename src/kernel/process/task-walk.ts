// Walking the processes and their threads. Linux: include/linux/sched/signal.h.
import { running } from "../core/context.ts";
import { beyond } from "./task-links.ts";
import { get_task_struct } from "./task-references.ts";
import { liveTasks, processes, type task_struct, taskStructOf } from "./task-struct.ts";

/** Linux's caller holds the RCU read lock, which keeps each task valid while it is looked at. */
function* holdingEach(tasks: readonly task_struct[]): Iterable<task_struct> {
  for (const task of tasks) {
    if (task.$state.task.exited) continue;
    get_task_struct(task);
    try {
      yield task;
    } finally {
      task.$state.references--;
    }
  }
}

function threadsOf(process: task_struct): task_struct[] {
  const { tgid } = process;
  const threads = liveTasks().filter((task) => task.tgid === tgid);
  return threads.length > 0 ? threads : [process];
}

/** Every process and kernel thread, by pid: `for (const task of for_each_process())`. */
export function for_each_process(): Iterable<task_struct> {
  return holdingEach(processes());
}

/** Every thread of a task's process: `for (const thread of for_each_thread(task))`. */
export function for_each_thread(process: task_struct): Iterable<task_struct> {
  return holdingEach(threadsOf(process));
}

/** Every thread, with its process: `for (const [process, thread] of for_each_process_thread())`. */
export function* for_each_process_thread(): Iterable<[process: task_struct, thread: task_struct]> {
  for (const process of for_each_process()) {
    for (const thread of for_each_thread(process)) yield [process, thread];
  }
}

/** The process after this one, in a circle through `init_task`. Call it under `rcu_read_lock`. */
export function next_task(process: task_struct): task_struct {
  return beyond(processes(), 1, process.pid) ?? taskStructOf(running.kernel.idleTask);
}

/** The next thread of the same process, or null after its last. Call it under `rcu_read_lock`. */
export function __next_thread(thread: task_struct): task_struct | null {
  return beyond(threadsOf(thread), 1, thread.pid) ?? null;
}

/** As `__next_thread`, in a circle through the process's first thread. */
export function next_thread(thread: task_struct): task_struct {
  return __next_thread(thread) ?? threadsOf(thread)[0] ?? thread;
}

/** How many threads a task's process has. */
export function get_nr_threads(task: task_struct): number {
  return threadsOf(task).length;
}

/** Whether a task is the first thread of its process. */
export function thread_group_leader(task: task_struct): boolean {
  return task.pid === task.tgid;
}

/** Whether two tasks are threads of one process. */
export function same_thread_group(a: task_struct, b: task_struct): boolean {
  return a.tgid === b.tgid;
}
