// Two pieces of code on one CPU exclude each other when each masks the other's context. That
// counts only where they are sure to share a CPU: on a machine that has one, or in a section that
// has asked which it is on, as all use of per-CPU data does.
import { perKernel, running } from "../core/context.ts";
import { quiescent } from "../sched/atomic-sections.ts";
import { cpuConsulted } from "../sched/cpus.ts";
import type { Task } from "../sched/task.ts";
import { NOTHING, type Timeline, timelineOf, type VectorClock } from "./timeline.ts";

// Contexts, each able to interrupt those before it.
const TASK = 0;
const SOFTIRQ = 1;
const HARDIRQ = 2;
const CONTEXTS = 3;

function contextOf({ kind }: Task): number {
  return kind === "hardirq" ? HARDIRQ : kind === "softirq" ? SOFTIRQ : TASK;
}

/** The highest context that cannot run on this atomic task's CPU. */
function maskOf(task: Task): number {
  return Math.max(contextOf(task), task.irqsOff ? HARDIRQ : task.softirqsOff > 0 ? SOFTIRQ : TASK);
}

/** What has happened on each CPU, in each context, under each mask. */
const cpuClocks = perKernel((): (VectorClock | undefined)[] => []);

function indexOf(cpu: number, context: number, mask: number): number {
  return (cpu * CONTEXTS + context) * CONTEXTS + mask;
}

export function excludesOthersOnCpu({ task, onOwnCpu }: Timeline): boolean {
  return (onOwnCpu || running.kernel.options.cpus === 1) && task.atomic;
}

/** Puts the task after all that has run on its CPU and could not have overlapped it. */
export function followCpu(timeline: Timeline): void {
  const { task } = timeline;
  const clocks = cpuClocks();
  for (let context = maskOf(task); context >= TASK; context--) {
    for (let mask = contextOf(task); mask <= HARDIRQ; mask++) {
      timeline.learn(clocks[indexOf(task.cpu, context, mask)] ?? NOTHING);
    }
  }
}

export function publishToCpu(timeline: Timeline): void {
  const { task } = timeline;
  const index = indexOf(task.cpu, contextOf(task), maskOf(task));
  cpuClocks()[index] = timeline.publish(cpuClocks()[index] ?? NOTHING);
}

/** Notes when a task's accesses belong to one CPU. */
export function initCpuTracking(): void {
  cpuConsulted.subscribe(() => {
    if (running.task.atomic) timelineOf(running.task).onOwnCpu = true;
  });
  quiescent.subscribe((task) => {
    if (running.watching) timelineOf(task).onOwnCpu = false;
  });
}
