// Interrupts as plain data, for /proc/interrupts and `kmod top`. Call these inside `Kernel.enter`.
import { running } from "../core/context.ts";
import { SOFTIRQ_VECTORS, softirqsOf } from "./entry/softirq.ts";
import { requestedLines } from "./line.ts";

export interface IrqView {
  readonly irq: number;
  /** Deliveries on each CPU since boot. */
  readonly counts: readonly number[];
  readonly handlers: readonly string[];
  readonly disabled: boolean;
  /** Whether an interrupt waits for the line to open. */
  readonly pending: boolean;
}

/** The lines that have handlers. */
export function inspectIrqs(): IrqView[] {
  return requestedLines().map(({ number, counts, actions, depth, latched }) => ({
    irq: number,
    counts: [...counts],
    handlers: actions.map(({ request }) => request.name),
    disabled: depth > 0,
    pending: latched,
  }));
}

/** How many softirqs of each kind each CPU has served. */
export function inspectSoftirqs(): { name: string; counts: number[] }[] {
  const queues = Array.from({ length: running.kernel.options.cpus }, (_, cpu) => softirqsOf(cpu));
  return SOFTIRQ_VECTORS.map((name, index) => ({
    name,
    counts: queues.map(({ vectors }) => vectors[index]?.served ?? 0),
  }));
}
