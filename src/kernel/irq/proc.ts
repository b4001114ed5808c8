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

function softirqs(): string {
  return table(
    20,
    inspectSoftirqs().map(({ name, counts }) => `${name.padStart(12)}:${columns(counts)}`),
  );
}

builtin("/proc/interrupts", () => textFile(interrupts));
builtin("/proc/softirqs", () => textFile(softirqs));
