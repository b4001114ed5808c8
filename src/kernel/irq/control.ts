// Turning a line off and on, and waiting for its handlers.

import { type Blocking, running } from "../core/context.ts";
import { EINVAL } from "../core/errno.ts";
import { here, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import { release } from "../data/accesses.ts";
import { uintArgument } from "../data/integer.ts";
import { requireInteger } from "../objects/arguments.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { UNBALANCED_ENABLE } from "../workqueue/findings.ts";
import { hardirqsOf } from "./entry/hardirq.ts";
import { IRQF_TRIGGER_MASK } from "./flags.ts";
import { type IrqLine, lineNumbered } from "./line.ts";
import { actionOf } from "./request.ts";

function lineOf(irq: number): IrqLine | undefined {
  return lineNumbered(requireInteger(irq, "the line"));
}

function* synchronize(irq: number): Blocking<void> {
  const line = lineOf(irq);
  if (!line?.callerIsHandler) might_sleep();
  if (line) yield* line.synchronize(line.actions);
}

/** Waits until the line's handlers and their threads have finished. Not from one of them. May sleep. */
export const synchronize_irq = exportSymbol(synchronize);

/** Holds off a line's interrupts until `enable_irq`. A handler may still be running. Calls nest. */
export function disable_irq_nosync(irq: number): void {
  const line = lineOf(irq);
  if (line) line.depth++;
}

/** `disable_irq_nosync`, then `synchronize_irq`. Not from the line's own handler. May sleep. */
export const disable_irq = exportSymbol((irq: number) => {
  disable_irq_nosync(irq);
  return synchronize(irq);
});

/** Undoes one disable. After the last, an interrupt that came meanwhile is delivered, once. */
export function enable_irq(irq: number): void {
  const line = lineOf(irq);
  if (!line) return;
  if (line.depth === 0) {
    report(UNBALANCED_ENABLE, {
      message: `IRQ ${irq} was enabled, but is not disabled`,
      sites: [here("enabled here")],
      headline: `Unbalanced enable for IRQ ${irq}`,
    });
    return;
  }
  release(line);
  if (--line.depth === 0) line.started = line.actions.length > 0;
  if (line.update()) hardirqsOf(running.task.cpu).interruptCaller();
}

/** Sets what makes a line interrupt, such as `IRQ_TYPE_EDGE_BOTH`. Gives 0 or -EINVAL. */
export function irq_set_irq_type(irq: number, type: number): number {
  return lineOf(irq)?.setTrigger(type & IRQF_TRIGGER_MASK) ?? -EINVAL;
}

/** What makes a line interrupt, as `IRQ_TYPE_` bits. */
export function irq_get_trigger_type(irq: number): number {
  return lineOf(irq)?.trigger ?? 0;
}

/** Says whether a line may wake the machine, which here wakes by itself. Gives 0 or -EINVAL. */
export function irq_set_irq_wake(irq: number, on: number | boolean): number {
  const line = lineOf(irq);
  if (!line) return -EINVAL;
  if (on || line.wakeDepth > 0) {
    line.wakeDepth += on ? 1 : -1;
  } else {
    report(UNBALANCED_ENABLE, {
      message: `waking by IRQ ${irq} was turned off, but is not on`,
      sites: [here("turned off here")],
      help: "Pair each disable_irq_wake() with one earlier enable_irq_wake().",
      headline: `Unbalanced IRQ ${irq} wake disable`,
    });
  }
  return 0;
}

/** Lets a line wake a suspended machine. Gives 0 or -EINVAL. */
export function enable_irq_wake(irq: number): number {
  return irq_set_irq_wake(irq, true);
}

/** Undoes `enable_irq_wake`. */
export function disable_irq_wake(irq: number): number {
  return irq_set_irq_wake(irq, false);
}

/** Runs the thread of the handler that was requested with `dev_id`, as IRQ_WAKE_THREAD does. */
export function irq_wake_thread(irq: number, dev_id: unknown): void {
  actionOf(uintArgument(irq), dev_id)?.wakeThread();
}

/** Raises an interrupt from software, as `kmod irq` does. Gives 0, or -EINVAL if it has no handler. */
export function irq_inject_interrupt(irq: number): number {
  const line = lineOf(irq);
  if (!line || (line.actions.length === 0 && !line.probe)) return -EINVAL;
  line.raise();
  hardirqsOf(running.task.cpu).interruptCaller();
  return 0;
}
