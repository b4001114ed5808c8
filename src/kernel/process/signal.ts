// Signals. A command has no handlers, so a signal ends its waits and then the process. A real
// program gets the signal itself: see foreign.ts.

import { running } from "../core/context.ts";
import { EINVAL, ESRCH } from "../core/errno.ts";
import { intArgument } from "../data/integer.ts";
import { requireInteger } from "../objects/arguments.ts";
import { perTask, STOP_REQUEST, signalBit } from "../sched/task.ts";
import { foreignThreadOf, type SignalDetails } from "./foreign.ts";
import { type task_struct, taskOf } from "./task-struct.ts";

/** The terminal hung up. */
export const SIGHUP: number = 1;
/** Ctrl-C. */
export const SIGINT: number = 2;
/** Ctrl-\. */
export const SIGQUIT: number = 3;
/** An illegal instruction. */
export const SIGILL: number = 4;
/** A breakpoint. */
export const SIGTRAP: number = 5;
/** The process aborted. */
export const SIGABRT: number = 6;
/** An access to memory that nothing backs. */
export const SIGBUS: number = 7;
/** An arithmetic fault. */
export const SIGFPE: number = 8;
/** Ends a process, and a killable sleep. */
export const SIGKILL: number = 9;
/** For a program's own use. */
export const SIGUSR1: number = 10;
/** An access to memory that is not mapped. */
export const SIGSEGV: number = 11;
/** For a program's own use. */
export const SIGUSR2: number = 12;
/** A write that nobody can read. */
export const SIGPIPE: number = 13;
/** An alarm clock rang. */
export const SIGALRM: number = 14;
/** A request to end. */
export const SIGTERM: number = 15;
/** A child changed state. Processes ignore it. */
export const SIGCHLD: number = 17;
/** Continues a stopped process. Others ignore it. */
export const SIGCONT: number = 18;
/** Stops a process. */
export const SIGSTOP: number = 19;
/** Ctrl-Z. */
export const SIGTSTP: number = 20;
/** Urgent data arrived. Processes ignore it. */
export const SIGURG: number = 23;
/** The terminal changed size. Processes ignore it. */
export const SIGWINCH: number = 28;
/** A file is ready: see `kill_fasync`. */
export const SIGIO: number = 29;
/** Another name for `SIGIO`. */
export const SIGPOLL: number = SIGIO;
/** The first real-time signal. */
export const SIGRTMIN: number = 32;
/** The last real-time signal. */
export const SIGRTMAX: number = 64;

const IGNORED_BY_PROCESSES = [SIGCHLD, SIGCONT, SIGURG, SIGWINCH];

/** A kernel thread ignores every signal but these. */
const allowedSignals = perTask(() => new Set<number>());

/** Whether a signal has come for the task, or `kthread_stop` has: it should stop waiting. */
export function signal_pending(task: task_struct): boolean {
  return taskOf(task).signals !== 0;
}

/** Whether a signal has come that will kill the task. */
export function fatal_signal_pending(task: task_struct): boolean {
  return taskOf(task).fatalSignalPending;
}

/** Whether a pending signal would end a sleep in `state`. */
export function signal_pending_state(state: number, task: task_struct): boolean {
  return taskOf(task).signalEnds(state);
}

/** Whether `signal` is the number of a signal, or 0, which only asks whether a task is there. */
export function valid_signal(signal: number | bigint): boolean {
  return signal >= 0 && signal <= SIGRTMAX;
}

/** Sends a signal. Gives 0, -EINVAL for no such signal, or -ESRCH if the task has exited. */
export function send_sig(signal: number, task: task_struct | null, _fromKernel?: number): number {
  return sendSignal(signal, task);
}

export function sendSignal(
  signal: number,
  task: task_struct | null,
  details?: SignalDetails,
): number {
  const target = taskOf(task);
  const number = requireInteger(signal, "the signal");
  if (!valid_signal(number)) return -EINVAL;
  if (target.exited) return -ESRCH;
  const heeded =
    target.kind === "user"
      ? !IGNORED_BY_PROCESSES.includes(number)
      : allowedSignals(target).has(number);
  const { thread } = foreignThreadOf(target);
  if (number > 0 && thread) thread.signal(number, details);
  else if (number > 0 && heeded) running.kernel.scheduler.signal(target, number);
  return 0;
}

/** Lets the calling kernel thread receive a signal. By default it ignores them all. */
export function allow_signal(signal: number): void {
  allowedSignals(running.task).add(requireInteger(signal, "the signal"));
}

/** Makes the calling kernel thread ignore a signal again, and drops it if it is pending. */
export function disallow_signal(signal: number): void {
  signal = intArgument(signal);
  const { task } = running;
  if (allowedSignals(task).delete(signal)) task.signals &= ~signalBit(signal);
}

/** Drops the signals pending for a kernel thread, so that it can sleep again. */
export function flush_signals(task: task_struct): void {
  taskOf(task).signals &= STOP_REQUEST;
}
