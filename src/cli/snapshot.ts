// A kernel at one moment, as plain data: what `kmod inspect` prints and `kmod top` shows.

import { readLog } from "../kernel/core/log.ts";
import { inspectIrqs, inspectSoftirqs } from "../kernel/irq/inspect.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { heldLocks } from "../kernel/locking/lockdep/inspect.ts";
import { memoryStatistics } from "../kernel/mm/statistics.ts";
import { listModules } from "../kernel/module/proc.ts";
import { inspectTasks } from "../kernel/sched/inspect.ts";
import { inspectDeferred } from "../kernel/timers/inspect.ts";
import { printableText } from "../report/log.ts";

const LOG_LINES = 500;

export type Snapshot = ReturnType<typeof takeSnapshot>;

/** Call it inside `Kernel.enter`. Times are in nanoseconds, and sizes in bytes. */
export function takeSnapshot(kernel: Kernel) {
  const { clock, options, findings } = kernel;
  const statistics = memoryStatistics();
  return {
    uptime: clock.now,
    seed: options.seed,
    cpus: options.cpus,
    memory: statistics.memory,
    modules: listModules().map(({ name, state, refcount, holders }) => ({
      name,
      state,
      references: refcount,
      usedBy: [...holders].map((holder) => holder.name),
      objects: statistics.modules[name]?.objects ?? 0,
      bytes: statistics.modules[name]?.allocated ?? 0,
    })),
    tasks: inspectTasks(),
    locks: heldLocks(kernel),
    irqs: inspectIrqs(),
    softirqs: inspectSoftirqs(),
    timers: inspectDeferred(),
    findings: [...findings.values()].map(({ kind, severity, message, count, sites: [site] }) => {
      return { kind, severity, message, count, at: site && `${site.file}:${site.line}` };
    }),
    log: readLog()
      .slice(-LOG_LINES)
      .map(({ time, level, text }) => ({
        time,
        level,
        text: printableText(text, { isTerminal: true }),
      })),
  };
}
