// Which CPU this is, and which there are. All are always online.

import { running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import { here, report } from "../core/report.ts";
import { liveValue } from "../core/symbol.ts";
import { uintArgument } from "../data/integer.ts";
import { PREEMPTIBLE_PER_CPU } from "./findings.ts";
import { preempt_disable, preempt_enable } from "./preempt.ts";

/** The current task has asked for its CPU, so what it does next may be private to that CPU. */
export const cpuConsulted = new Notifier<[]>();

/** The CPU that this task is on. Unless preemption is off, it may be on another by the next line. */
export function raw_smp_processor_id(): number {
  if (running.watching) cpuConsulted.notify();
  return running.task.cpu;
}

/** The CPU that this task is on. It must be unable to move: see `get_cpu`. */
export function smp_processor_id(): number {
  const { task, site } = running;
  if (!task.atomic && task.boundCpu === undefined) {
    const callee = `${site?.callee ?? "smp_processor_id"}()`;
    report(PREEMPTIBLE_PER_CPU, {
      message: `${callee} was called while ${task.comm} could be preempted`,
      sites: [here("called here")],
      headline: `BUG: using ${callee} in preemptible [00000000] code: ${task.comm}/${task.pid}`,
      // A wrong number in a message does no harm, but a wrong CPU's data does.
      severity: site?.callee === "smp_processor_id" ? "warning" : "error",
    });
  }
  return raw_smp_processor_id();
}

/** Turns preemption off and returns the CPU, which stays this task's until `put_cpu`. */
export function get_cpu(): number {
  preempt_disable();
  return smp_processor_id();
}

/** Undoes `get_cpu`. */
export function put_cpu(): void {
  preempt_enable();
}

/** How many CPUs there are. */
export function num_online_cpus(): number {
  return running.kernel.options.cpus;
}

/** One more than the highest CPU number. */
export const nr_cpu_ids: number = liveValue(num_online_cpus);

/** The most CPUs that a kernel can be built for. Size arrays by `nr_cpu_ids` where you can. */
export const NR_CPUS: number = 64;

/** Whether there is a CPU with this number. */
export function cpu_online(cpu: number): boolean {
  cpu = uintArgument(cpu);
  return Number.isInteger(cpu) && cpu >= 0 && cpu < num_online_cpus();
}

/** Each CPU's number: `for (const cpu of for_each_online_cpu())`. */
export function for_each_online_cpu(): Iterable<number> {
  return Array.from({ length: num_online_cpus() }, (_, cpu) => cpu);
}
