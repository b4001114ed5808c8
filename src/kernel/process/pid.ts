// `struct pid`: a way to name a task that stays safe after the task has gone.

import { running } from "../core/context.ts";
import { ESRCH } from "../core/errno.ts";
import { here, report } from "../core/report.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { requireInstance, requireInteger } from "../objects/arguments.ts";
import { perTask, type Task } from "../sched/task.ts";
import { STALE_TASK } from "./findings.ts";
import { send_sig } from "./signal.ts";
import { get_task_struct } from "./task-references.ts";
import { type task_struct, taskOf, taskStructOf } from "./task-struct.ts";

/** Looks a pid up as one task's. */
export const PIDTYPE_PID: number = 0;
/** Looks a pid up as a process's. Every process here has one thread. */
export const PIDTYPE_TGID: number = 1;

class Pid {
  /** `references` are those that modules hold. */
  constructor(readonly $state: { readonly task: Task; references: number }) {}
}

/** A task's id, counted by reference. A field that points to one is `ptr(pid)`. */
export const pid = kernelStruct<Pid>("pid", 112, {}, { values: "objects" });
export type pid = Pid;

const pidOf = perTask((task) => new Pid({ task, references: 0 }));

function checked(id: pid): Pid {
  return requireInstance(Pid, id, "pid");
}

/** The pid with this number, or null. It takes no reference: call it under `rcu_read_lock`. */
export function find_vpid(number: number): pid | null {
  const wanted = requireInteger(number, "the pid");
  const found = [...running.kernel.scheduler.tasks].filter(
    (task) => task.pid === wanted && !task.inInterrupt && !task.exited,
  );
  // A real thread's id may happen to be a kernel thread's too, and it is the one that is meant.
  const task = found.find(({ handlesSignals }) => handlesSignals) ?? found[0];
  return task ? pidOf(task) : null;
}

/** Takes a reference on a pid, which may be null, and gives it. */
export function get_pid<Id extends pid | null>(id: Id): Id {
  if (id !== null) checked(id).$state.references++;
  return id;
}

/** Drops a reference on a pid. Null is ignored. */
export function put_pid(id: pid | null): void {
  if (id === null) return;
  if (checked(id).$state.references > 0) {
    id.$state.references--;
    return;
  }
  report(STALE_TASK, {
    message: `put_pid() dropped a reference to pid ${id.$state.task.pid} that nobody had taken`,
    sites: [here("dropped here")],
    help: "find_get_pid(), get_pid() and get_task_pid() take one; find_vpid() and task_pid() do not.",
  });
}

/** The pid with this number and a reference on it, for `put_pid`, or null. */
export function find_get_pid(number: number): pid | null {
  return get_pid(find_vpid(number));
}

/** A task's pid, with no reference taken. */
export function task_pid(task: task_struct): pid {
  return pidOf(taskOf(task));
}

/** The pid of a task's process, with no reference taken. */
export function task_tgid(task: task_struct): pid {
  taskOf(task);
  return task_pid(task.group_leader);
}

/** A task's pid and a reference on it, for `put_pid`. */
export function get_task_pid(task: task_struct, _type: number): pid {
  return get_pid(task_pid(task));
}

/** The task with this pid, or null once it has exited. Call it under `rcu_read_lock`. */
export function pid_task(id: pid | null, _type: number): task_struct | null {
  return id === null || checked(id).$state.task.exited ? null : taskStructOf(id.$state.task);
}

/** As `pid_task`, with a reference on the task, for `put_task_struct`. */
export function get_pid_task(id: pid | null, type: number): task_struct | null {
  const task = pid_task(id, type);
  return task && get_task_struct(task);
}

/** A pid's number, or 0 for null. */
export function pid_nr(id: pid | null): number {
  return id === null ? 0 : checked(id).$state.task.pid;
}

/** A pid's number as the caller sees it. There are no pid namespaces here. */
export const pid_vnr = pid_nr;

/** `send_sig` to the task with this pid. Gives -ESRCH if it has exited. */
export function kill_pid(id: pid | null, signal: number, fromKernel: number): number {
  const task = pid_task(id, PIDTYPE_PID);
  return task ? send_sig(signal, task, fromKernel) : -ESRCH;
}
