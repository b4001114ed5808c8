// Turns a kernel's tracepoints into plain records, for `kmod trace`. It changes nothing that a
// module could see.
import { running } from "../core/context.ts";
import { describeSite, type Site } from "../core/site.ts";
import { errnoName } from "../core/strerror.ts";
import type { TraceEvent, Tracer } from "../core/tracepoints.ts";
import { isPointer } from "../data/pointer.ts";
import { numericAddress } from "../lib/math/alignment.ts";
import type { Task } from "../sched/task.ts";

export const TRACE_KINDS = ["syscalls", "functions", "locks", "switches"] as const;
export type TraceKind = (typeof TRACE_KINDS)[number];

export interface TraceRecord {
  readonly kind: TraceKind;
  /** A call or a lock begins and ends. The rest take no time. */
  readonly phase: "begin" | "end" | "instant";
  /** The system call, the function or the lock, or what happened. */
  readonly name: string;
  /** A system call's arguments or its result, or what a task waits for. */
  readonly detail?: string;
  /** `file.ts:LINE`. */
  readonly at?: string;
  /** Nanoseconds of the kernel's own time. */
  readonly time: number;
  readonly pid: number;
  readonly comm: string;
  readonly cpu: number;
  /** How many system calls and functions it is inside. */
  readonly depth: number;
}

function describeArgument(value: unknown): string {
  if (isPointer(value)) return `0x${numericAddress(value).toString(16)}`;
  if (typeof value === "string") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(describeArgument).join(", ")}]`;
  if ((typeof value === "number" || typeof value === "bigint") && value >= 2 ** 20)
    return `0x${value.toString(16)}`;
  // The only object that a system call takes is a module's image.
  if (typeof value === "object" && value && "name" in value) return String(value.name);
  return String(value);
}

function describeResult(result: number): string {
  const name = result < 0 && errnoName(-Number(result));
  return name ? `-${name}` : describeArgument(result);
}

type Happening = Pick<TraceRecord, "kind" | "phase" | "name" | "detail"> & { site?: Site };

/** `open` holds the task's calls that began during the trace, outermost first. */
function interpret(event: TraceEvent, task: Task, open: string[]): Happening | undefined {
  const { site } = running;
  switch (event.type) {
    case "syscall-enter": {
      const detail = event.args.map(describeArgument).join(", ");
      return { kind: "syscalls", phase: "begin", name: event.name, detail };
    }
    case "syscall-exit":
      return {
        kind: "syscalls",
        phase: "end",
        name: event.name,
        detail: describeResult(event.result),
      };
    case "function-enter":
      return { kind: "functions", phase: "begin", name: event.site.function, site: event.site };
    case "function-exit": {
      const name = open.at(-1) ?? task.returnedAt?.function ?? "";
      return { kind: "functions", phase: "end", name, site: task.returnedAt };
    }
    case "lock-acquire":
      return { kind: "locks", phase: "begin", name: event.name, site };
    case "lock-release":
      return { kind: "locks", phase: "end", name: event.name, site };
    case "sleep":
      return { kind: "switches", phase: "instant", name: "sleep", detail: event.reason, site };
    case "switch":
      return { kind: "switches", phase: "instant", name: "switch" };
    default:
      return undefined;
  }
}

/** A tracer that hands `emit` a record for each event of these kinds. */
export function recordTrace(
  kinds: readonly TraceKind[],
  emit: (record: TraceRecord) => void,
): Tracer {
  const stacks = new WeakMap<Task, string[]>();
  let previous: Task | undefined;
  return (event) => {
    const task = event.type === "switch" ? event.to : running.task;
    if (event.type === "switch" && task === previous) return;
    previous = task;
    const open = stacks.get(task) ?? [];
    stacks.set(task, open);
    // A call that an oops cut short never returns, and a process's calls do not nest.
    if (event.type === "syscall-enter") open.length = 0;
    const happening = interpret(event, task, open);
    if (!happening || !kinds.includes(happening.kind)) return;
    const { site, ...what } = happening;
    const isCall = what.kind === "syscalls" || what.kind === "functions";
    if (isCall && what.phase === "end") open.pop();
    const { pid, comm, cpu } = task;
    const { clock, scheduler } = running.kernel;
    const time = event.type === "switch" ? clock.now : scheduler.slice.preciseNow;
    emit({ ...what, at: site && describeSite(site), time, pid, comm, cpu, depth: open.length });
    if (isCall && what.phase === "begin") open.push(what.name);
  };
}
