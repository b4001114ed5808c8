// Hard interrupts: they cut into anything on their CPU that has not turned interrupts off.
import { type Blocking, running } from "../../core/context.ts";
import { queuePerCpu } from "./interrupt-queue.ts";

export const hardirqsOf = queuePerCpu("hardirq", 1);

/** Runs `body` in hard interrupt context on `cpu`, after those raised before. */
export function runHardirq(name: string, body: Blocking<unknown>, cpu = running.task.cpu): void {
  hardirqsOf(cpu).raise(0, { name, body });
}
