// A task's ids, name, state, CPU and nice value. Linux: include/linux/sched.h.
import { writeBytes } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import { inspectTask } from "../sched/inspect.ts";
import { TASK_COMM_LEN, type task_struct, taskOf, taskStructOf } from "./task-struct.ts";

/** A task's pid. */
export function task_pid_nr(task: task_struct): number {
  return taskOf(task).pid;
}

/** The id of a task's process. */
export function task_tgid_nr(task: task_struct): number {
  return taskStructOf(taskOf(task)).tgid;
}
/** A task's pid as the caller sees it. There are no pid namespaces here. */
export const task_pid_vnr = task_pid_nr;
/** The id of a task's process as the caller sees it. */
export const task_tgid_vnr = task_tgid_nr;

/** Copies a task's name into a buffer of `TASK_COMM_LEN` bytes, and gives the buffer. */
export function get_task_comm<Text extends Pointer>(buffer: Text, task: task_struct): Text {
  const name = Buffer.alloc(TASK_COMM_LEN);
  name.write(taskOf(task).comm, 0, TASK_COMM_LEN - 1);
  writeBytes(buffer, name);
  return buffer;
}

/** A task's state as the letter that `ps` shows, for `%c`. */
export function task_state_to_char(task: task_struct): number {
  const target = taskOf(task);
  return (target.exited ? "X" : inspectTask(target).state).charCodeAt(0);
}

/** The CPU that a task runs on, or last ran on. */
export function task_cpu(task: task_struct): number {
  return taskOf(task).cpu;
}

/** Sets a task's nice value, from -20 to 19. It is recorded, but the schedule ignores it. */
export function set_user_nice(task: task_struct, nice: number): void {
  taskOf(task);
  if (nice >= -20 && nice <= 19) task.$state.nice = nice;
}

/** A task's nice value. */
export function task_nice(task: task_struct): number {
  taskOf(task);
  return task.$state.nice;
}
