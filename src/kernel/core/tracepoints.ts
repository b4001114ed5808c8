// Events for whoever watches one kernel from outside: `kmod trace`, `check` and `replay --step`.

import type { Task } from "../sched/task.ts";
import { running } from "./context.ts";
import type { Site } from "./site.ts";

export type TraceEvent =
  | { type: "switch"; to: Task }
  | { type: "syscall-enter"; name: string; args: readonly unknown[] }
  | { type: "syscall-exit"; name: string; result: number }
  | { type: "function-enter"; site: Site }
  | { type: "function-exit" }
  | { type: "lock-acquire" | "lock-release"; name: string }
  | { type: "sleep"; reason: string }
  | { type: "user-copy"; toUser: boolean; address: number; size: number; failed: boolean };

/** Runs inside the kernel: `running` tells the task and its line. */
export type Tracer = (event: TraceEvent) => void;

/** Test this before building an event on a hot path. */
export function tracing(): boolean {
  return running.kernel.traced.hasListeners;
}

export function trace(event: TraceEvent): void {
  running.kernel.traced.notify(event);
}
