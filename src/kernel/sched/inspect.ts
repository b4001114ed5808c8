// Tasks as plain data, for `kmod ps` and `kmod top`. Call this inside `Kernel.enter`.
import { running } from "../core/context.ts";
import { describeSite } from "../core/site.ts";
import { TASK_INTERRUPTIBLE, TASK_NOLOAD, TASK_RUNNING, type Task, type TaskKind } from "./task.ts";

export interface TaskView {
  readonly pid: number;
  readonly comm: string;
  readonly kind: TaskKind;
  readonly cpu: number;
  /** As `ps` shows it: running, in an interruptible sleep, in an uninterruptible one, or idle. */
  readonly state: "R" | "S" | "D" | "I";
  /** To follow "waiting for". */
  readonly waitingFor: string | undefined;
  /** For how long it has slept, in nanoseconds. */
  readonly sleptFor: number | undefined;
  /** The `file.ts:LINE` that it is at, if it is in a module, and the function there. */
  readonly at: string | undefined;
  readonly function: string | undefined;
}

function stateLetter({ queued, holdsCpu, state }: Task): TaskView["state"] {
  if (queued || holdsCpu || state === TASK_RUNNING) return "R";
  if (state & TASK_INTERRUPTIBLE) return "S";
  return state & TASK_NOLOAD ? "I" : "D";
}

export function inspectTask(task: Task): TaskView {
  const { pid, comm, kind, cpu, waitingFor } = task;
  const site = task.callers.length > 0 ? task.site : undefined;
  return {
    pid,
    comm,
    kind,
    cpu,
    state: stateLetter(task),
    waitingFor: waitingFor?.what,
    sleptFor: waitingFor && running.kernel.clock.now - task.sleptAt,
    at: site && describeSite(site),
    function: site?.function,
  };
}

/** Every task, oldest first. */
export function inspectTasks(): TaskView[] {
  return [...running.kernel.scheduler.tasks].map(inspectTask);
}
