// /proc/interrupts and /proc/softirqs.
import { running } from "../core/context.ts";
import { builtin } from "../fs/builtin.ts";
import { textFile } from "../fs/text-file.ts";
import { inspectIrqs, inspectSoftirqs } from "./inspect.ts";

function table(indent: number, rows: readonly string[]): string {
  const cpus = Array.from({ length: running.kernel.options.cpus }, (_, cpu) =>
    `CPU${cpu}`.padEnd(11),
  );
  return `${[" ".repeat(indent) + cpus.join(""), ...rows].join("\n")}\n`;
}

function columns(counts: readonly number[]): string {
  return counts.map((count) => String(count).padStart(11)).join("");
}

function interrupts(): string {
  const rows = inspectIrqs().map(
    ({ irq, counts, handlers }) =>
      `${String(irq).padStart(3)}:${columns(counts)}     board      ${handlers.join(", ")}`,
  );
  return table(11, rows);
}

/** Linux lists every vector, including those that nothing raises here. */
const LINUX_VECTORS = "HI TIMER NET_TX NET_RX BLOCK IRQ_POLL TASKLET SCHED HRTIMER RCU".split(" ");

function softirqs(): string {
  const served = new Map(inspectSoftirqs().map(({ name, counts }) => [name, counts]));
  const none = new Array(running.kernel.options.cpus).fill(0);
  const rows = LINUX_VECTORS.map(
    (name) => `${name.padStart(12)}:${columns(served.get(name) ?? none)}`,
  );
  return table(20, rows);
}

/** Makes /proc/interrupts and /proc/softirqs. */
export function initProcInterrupts(): void {
  builtin("/proc/interrupts", () => textFile(interrupts));
  builtin("/proc/softirqs", () => textFile(softirqs));
}
