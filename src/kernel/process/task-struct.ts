// A task as a module sees it.

import { running } from "../core/context.ts";
import { here, oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { liveValue } from "../core/symbol.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { ptr } from "../data/reference.ts";
import { char, int, pid_t, uint } from "../data/scalar.ts";
import { array } from "../data/struct.ts";
import type { Tty } from "../drivers/tty/tty.ts";
import { list_head } from "../lib/lists/list-links.ts";
import { requireInstance } from "../objects/arguments.ts";
import { perTask, STOP_REQUEST, type Task } from "../sched/task.ts";
import { cred, current_cred } from "./credentials.ts";
import { STALE_TASK } from "./findings.ts";
import { foreignThreadOf } from "./foreign.ts";
import { sigset_t } from "./sigset.ts";
import { type Links, makeLinks } from "./task-links.ts";

/** The size of `comm`, with its NUL. */
export const TASK_COMM_LEN: number = 16;
/** The bit in `task.flags` of a kernel thread. */
export const PF_KTHREAD: number = 0x00200000;
/** The bit in `task.flags` of a workqueue's worker. */
export const PF_WQ_WORKER: number = 0x00000020;
/** The `__state` of a task that has exited. */
export const TASK_DEAD: number = 0x80;
/** The `exit_state` of a task that has exited. */
export const EXIT_DEAD: number = 0x10;

const DEFAULT_PRIORITY = 120;

interface TaskState {
  readonly task: Task;
  /** References that modules hold. A task that has exited is freed with the last of them. */
  references: number;
  releasedAt: Site | undefined;
  nice: number;
  links?: Links;
  /** Those who were in an RCU read section as it exited, and how often each had slept by then. */
  readers?: ReadonlyMap<Task, number>;
}

export class TaskStruct {
  readonly $state: TaskState;
  /** What its process has. `tty` is its terminal, which a kernel thread lacks. */
  readonly signal: { tty: Tty | null } = { tty: null };

  constructor(task: Task) {
    this.$state = { task, references: 0, releasedAt: undefined, nice: 0 };
    task.whenExited(() => {
      const readers = [...running.kernel.scheduler.tasks].filter(({ rcuDepth }) => rcuDepth > 0);
      this.$state.readers = new Map(readers.map((reader) => [reader, reader.sleeps]));
    });
  }

  /** The name of its program or thread. */
  get comm(): string {
    return taskOf(this).comm.slice(0, TASK_COMM_LEN - 1);
  }

  set comm(name: string) {
    taskOf(this).comm = name;
  }

  get pid(): number {
    return taskOf(this).pid;
  }

  /** The id of its process. Only a real program has several threads. */
  get tgid(): number {
    return leaderOf(this).pid;
  }

  /** `TASK_RUNNING`, or the kind of sleep that it is in. */
  get __state(): number {
    const task = taskOf(this);
    return task.exited ? TASK_DEAD : task.state;
  }

  /** `PF_KTHREAD` and `PF_WQ_WORKER`. */
  get flags(): number {
    const { kind, comm } = taskOf(this);
    if (kind === "user") return 0;
    return comm.startsWith("kworker/") ? PF_KTHREAD | PF_WQ_WORKER : PF_KTHREAD;
  }

  /** The signals that it has been sent. `signal_pending` is the usual way to ask. */
  get pending(): { readonly signal: sigset_t } {
    return { signal: { sig: [taskOf(this).signals & ~STOP_REQUEST] } };
  }

  /** The signals that it blocks, which here are none. */
  get blocked(): sigset_t {
    return { sig: [0] };
  }

  get prio(): number {
    return DEFAULT_PRIORITY + this.$state.nice;
  }

  /** The same as `prio`: no task is a real-time one, and none is boosted. */
  get static_prio(): number {
    return this.prio;
  }

  get normal_prio(): number {
    return this.prio;
  }

  get rt_priority(): number {
    return 0;
  }

  /** `SCHED_NORMAL`, which is 0. */
  get policy(): number {
    return 0;
  }

  /** `EXIT_DEAD` once it has exited. No task is ever a zombie. */
  get exit_state(): number {
    return taskOf(this).exited ? EXIT_DEAD : 0;
  }

  /** Its node in the list of all processes, whose head is that of `init_task`. */
  get tasks(): list_head {
    return linksOf(this).tasks;
  }

  /** The list of the processes whose parent it is, through their `sibling`. */
  get children(): list_head {
    return linksOf(this).children;
  }

  get sibling(): list_head {
    return linksOf(this).sibling;
  }

  get cred(): cred {
    return current_cred();
  }

  get real_cred(): cred {
    return current_cred();
  }

  /** Null for a kernel thread, which has no user memory. */
  get mm(): object | null {
    return taskOf(this).kind === "user" ? this : null;
  }

  get group_leader(): TaskStruct {
    const leader = leaderOf(this);
    return leader.exited ? this : taskStructOf(leader);
  }

  /** A real program's parent, or else the idle task: what starts a command is outside this kernel. */
  get parent(): TaskStruct {
    const parent = foreignThreadOf(taskOf(this)).thread?.parent;
    return taskStructOf(parent && !parent.exited ? parent : running.kernel.idleTask);
  }

  get real_parent(): TaskStruct {
    return this.parent;
  }
}

function leaderOf(pointer: task_struct): Task {
  const task = taskOf(pointer);
  return foreignThreadOf(task).thread?.leader ?? task;
}

const signal_struct = kernelStruct<TaskStruct["signal"]>(
  "struct signal_struct",
  1104,
  {
    tty: ptr(),
  },
  { values: "objects" },
);
const sigpending = kernelStruct<TaskStruct["pending"]>(
  "struct sigpending",
  24,
  {
    signal: sigset_t,
  },
  { values: "objects" },
);

/** A process or a kernel thread. A field that points to one is `ptr(task_struct)`. */
export const task_struct = kernelStruct<TaskStruct>(
  "task_struct",
  9792,
  {
    __state: uint,
    flags: uint,
    prio: int,
    static_prio: int,
    normal_prio: int,
    rt_priority: uint,
    policy: uint,
    tasks: list_head,
    mm: ptr(),
    exit_state: int,
    pid: pid_t,
    tgid: pid_t,
    real_parent: ptr<TaskStruct>(),
    parent: ptr<TaskStruct>(),
    children: list_head,
    sibling: list_head,
    group_leader: ptr<TaskStruct>(),
    real_cred: ptr(cred),
    cred: ptr(cred),
    comm: array(char, TASK_COMM_LEN),
    signal: ptr(signal_struct),
    blocked: sigset_t,
    pending: sigpending,
  },
  { values: "objects" },
);
export type task_struct = TaskStruct;

export const taskStructOf = perTask((task) => new TaskStruct(task));

/** The task behind a module's pointer, which must not have been freed. */
export function taskOf(pointer: task_struct | null): Task {
  const { task, references, releasedAt, readers } = requireInstance(
    TaskStruct,
    pointer,
    "task_struct",
  ).$state;
  // The death of a task that oopsed has been reported already.
  if (!task.exited || references > 0 || task.oopsed) return task;
  // It is freed only after a grace period, and a reader that has not slept may still hold that up.
  const reader = running.task;
  if (reader.rcuDepth > 0 && readers?.get(reader) === reader.sleeps) return task;
  oops(STALE_TASK, {
    message: `the task_struct of "${task.comm}" was used after the task had exited`,
    sites: [
      here("used here"),
      ["the task ended here", task.site ?? task.returnedAt],
      ["the last reference went here", releasedAt],
    ],
    headline: "refcount_t: addition on 0; use-after-free.",
  });
}

/** An interrupt has no task of its own on Linux, so it sees the idle task. */
export function currentTaskStruct(): task_struct {
  const { task, kernel } = running;
  return taskStructOf(task.inInterrupt ? kernel.idleTask : task);
}

/** The task that is running: `current.comm`, `current.pid`. It means nothing in an interrupt. */
export const current = liveValue<task_struct>(currentTaskStruct);

/** The first task, with pid 0. */
export const init_task = liveValue<task_struct>(() => taskStructOf(running.kernel.idleTask));

/** Every thread that has not exited, in order of pid. */
export function liveTasks(): task_struct[] {
  const tasks = [...running.kernel.scheduler.tasks].filter(
    (task) => !task.inInterrupt && !task.exited,
  );
  return tasks.sort((a, b) => a.pid - b.pid).map(taskStructOf);
}

/** The first of each process's threads. */
export function processes(): task_struct[] {
  const seen = new Set<number>();
  return liveTasks().filter(({ tgid }) => !seen.has(tgid) && seen.add(tgid));
}

function linksOf(task: task_struct): Links {
  const idle = taskStructOf(running.kernel.idleTask);
  task.$state.links ??= makeLinks(task_struct, task, idle, processes);
  return task.$state.links;
}
