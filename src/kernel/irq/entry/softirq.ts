// Softirqs: work that runs soon, in interrupt context, with interrupts on.
import { type Blocking, running } from "../../core/context.ts";
import { queuePerCpu } from "./interrupt-queue.ts";

/** Linux's softirq vectors, in the order in which a CPU serves them. */
export const SOFTIRQ_VECTORS = ["HI", "TIMER", "TASKLET", "HRTIMER", "RCU"] as const;
export type SoftirqVector = (typeof SOFTIRQ_VECTORS)[number];

export const softirqsOf = queuePerCpu("softirq", SOFTIRQ_VECTORS.length);

/**
 * Runs `body` in softirq context on `cpu`, once that has softirqs enabled and has served those
 * raised before. Whatever the caller has done happens before it.
 */
export function runSoftirq(
  name: string,
  body: Blocking<unknown>,
  cpu = running.task.cpu,
  vector: SoftirqVector = "RCU",
): void {
  const queue = softirqsOf(cpu);
  queue.raise(SOFTIRQ_VECTORS.indexOf(vector), { name, body });
  // What is raised while softirqs are off runs inside the call that turns them on again.
  if (running.task.softirqsOff > 0 && running.task.cpu === cpu) queue.interruptCaller();
}
