// What a task knows of the real thread that it stands for, under `kmod enter`.
import { perTask, type Task } from "../sched/task.ts";

/** The members of a `siginfo_t` that a module can set. */
export interface SignalDetails {
  readonly code: number;
  readonly errno: number;
  readonly value: number;
}

export interface ForeignThread {
  /** The first thread of its process. */
  readonly leader: Task;
  readonly parent: Task | undefined;
  /** Sends the real thread a signal. It comes back to the task if it interrupts a call. */
  signal(signal: number, details?: SignalDetails): void;
}

export const foreignThreadOf = perTask((): { thread?: ForeignThread } => ({}));
