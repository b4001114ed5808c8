// Calling a function on another CPU, by interrupting it.

import { type Blocking, running } from "../core/context.ts";
import { ENXIO } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import { type cpumask, for_each_cpu } from "../lib/bitmap/cpumask.ts";
import { requireFunction, requireInteger } from "../objects/arguments.ts";
import { warn } from "../printk/bug.ts";
import { cpu_online, for_each_online_cpu, get_cpu, put_cpu } from "../sched/cpus.ts";
import { local_irq_restore, local_irq_save } from "../sched/preempt.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { runHardirq } from "./entry/hardirq.ts";

/** It runs with interrupts off, so it must be quick and may not sleep. */
export type smp_call_func_t<Info> = (info: Info) => void;
type Call<Info> = [callback: smp_call_func_t<Info>, info: Info, wait: boolean | number];

function* callOn<Info>(
  cpus: Iterable<number>,
  caller: "too" | "excepted",
  ...[callback, info, wait]: Call<Info>
): Blocking<void> {
  requireFunction(callback, "the function");
  if (running.task.irqsOff || running.task.inInterrupt) {
    warn("other CPUs were called from an interrupt or with interrupts off, which can deadlock");
    return;
  }
  const self = get_cpu();
  const targets = [...cpus];
  const unanswered = new Set(targets.filter((cpu) => cpu !== self));
  const answers = new WaitQueue();
  function* answer(cpu: number): Blocking<void> {
    try {
      yield* call(callback, info);
    } finally {
      release(answers);
      unanswered.delete(cpu);
      answers.wakeAll();
    }
  }
  for (const cpu of unanswered) runHardirq("call_function", answer(cpu), cpu);
  if (caller === "too" && targets.includes(self)) {
    const flags = local_irq_save();
    yield* call(callback, info);
    local_irq_restore(flags);
  }
  if (wait) {
    yield* answers.waitUntil(() => unanswered.size === 0, { what: "other CPUs to answer" });
    acquire(answers);
  }
  put_cpu();
}

/**
 * Calls `callback(info)` on one CPU with interrupts off, and with `wait` spins until it has
 * returned. Gives 0, or -ENXIO for no such CPU. Not for use with interrupts off. Never sleeps.
 */
export const smp_call_function_single = exportSymbol(function* <Info>(
  cpu: number,
  ...request: Call<Info>
): Blocking<number> {
  if (!cpu_online(requireInteger(cpu, "the CPU"))) return -ENXIO;
  yield* callOn([cpu], "too", ...request);
  return 0;
});

/** As `smp_call_function_single`, on every CPU. Never sleeps. */
export const on_each_cpu = exportSymbol(<Info>(...request: Call<Info>) =>
  callOn(for_each_online_cpu(), "too", ...request),
);

/** As `smp_call_function_single`, on every CPU in a mask. Never sleeps. */
export const on_each_cpu_mask = exportSymbol(<Info>(mask: cpumask, ...request: Call<Info>) =>
  callOn(for_each_cpu(mask), "too", ...request),
);

/** As `smp_call_function_single`, on every CPU but the caller's. Never sleeps. */
export const smp_call_function = exportSymbol(<Info>(...request: Call<Info>) =>
  callOn(for_each_online_cpu(), "excepted", ...request),
);

/** As `smp_call_function_single`, on every CPU in a mask but the caller's. Never sleeps. */
export const smp_call_function_many = exportSymbol(<Info>(mask: cpumask, ...request: Call<Info>) =>
  callOn(for_each_cpu(mask), "excepted", ...request),
);
