// Turning preemption, softirqs and interrupts off on one CPU, and asking which context this is.
import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { describeValue } from "../data/cast.ts";
import { enterAtomic, leaveAtomic } from "./atomic-sections.ts";

/** x86's flags register, and the bit of it that enables interrupts. */
const FLAGS = 0x46;
const INTERRUPTS_ON = 0x200;

/** The fields of Linux's preempt count. */
const SERVING_SOFTIRQ = 0x100;
const SOFTIRQS_OFF = 0x200;
const IN_HARDIRQ = 0x10000;

/** Keeps every other task off this CPU until `preempt_enable`. Calls nest. Do not sleep meanwhile. */
export function preempt_disable(): void {
  enterAtomic("preempt");
}

/** Undoes one `preempt_disable`. */
export function preempt_enable(): void {
  leaveAtomic("preempt");
}

/** Keeps timers, tasklets and other tasks off this CPU until `local_bh_enable`. Calls nest. */
export function local_bh_disable(): void {
  enterAtomic("softirq");
}

/** Undoes one `local_bh_disable`. */
export function local_bh_enable(): void {
  leaveAtomic("softirq");
}

/** Turns interrupts off on this CPU alone. Calls do not nest: see `local_irq_save`. */
export function local_irq_disable(): void {
  enterAtomic("irq");
}

/** Turns interrupts on for this CPU. Not for an interrupt handler. */
export function local_irq_enable(): void {
  leaveAtomic("irq");
}

/** Returns flags that say whether interrupts are on, and changes nothing. */
export function local_save_flags(): number {
  return running.task.irqsOff ? FLAGS : FLAGS | INTERRUPTS_ON;
}

/** Turns interrupts off on this CPU, and returns the flags to give to `local_irq_restore`. */
export function local_irq_save(): number {
  const flags = local_save_flags();
  enterAtomic("irq");
  return flags;
}

/** Whether these saved flags say that interrupts were off. */
export function irqs_disabled_flags(flags: number): boolean {
  const value = typeof flags === "bigint" ? Number(flags) : flags;
  if (value !== FLAGS && value !== (FLAGS | INTERRUPTS_ON)) {
    badArgument(
      `the flags are ${describeValue(flags)}, which no _irqsave call returned: ` +
        "write `const flags = spin_lock_irqsave(lock)`",
    );
  }
  return value === FLAGS;
}

/** Puts interrupts back as they were when `local_irq_save` returned `flags`. */
export function local_irq_restore(flags: number): void {
  if (irqs_disabled_flags(flags)) enterAtomic("irq");
  else leaveAtomic("irq");
}

/** Whether interrupts are off on this CPU. */
export function irqs_disabled(): boolean {
  return running.task.irqsOff;
}

/** Linux's preempt count: preemption in bits 0-7, softirqs in 8-15 and interrupts from 16. */
export function preempt_count(): number {
  const { preemptCount, softirqsOff, kind } = running.task;
  const serving = kind === "hardirq" ? IN_HARDIRQ : kind === "softirq" ? SERVING_SOFTIRQ : 0;
  return preemptCount + softirqsOff * SOFTIRQS_OFF + serving;
}

/** Whether the preempt count is raised. As in Linux, it misses interrupts that are merely off. */
export function in_atomic(): boolean {
  return preempt_count() !== 0;
}

/** Whether another task could take this CPU now. */
export function preemptible(): boolean {
  return !running.task.atomic;
}

/** Whether this is an interrupt handler. */
export function in_hardirq(): boolean {
  return running.task.kind === "hardirq";
}

/** Whether this is a softirq: a timer, a tasklet or an RCU callback. */
export function in_serving_softirq(): boolean {
  return running.task.kind === "softirq";
}

/** Whether this is a softirq, or softirqs are off. */
export function in_softirq(): boolean {
  return in_serving_softirq() || running.task.softirqsOff > 0;
}

/** Whether this is an interrupt handler or a softirq, or softirqs are off. */
export function in_interrupt(): boolean {
  return in_hardirq() || in_softirq();
}

/** Whether this is a process or a kernel thread, rather than an interrupt or a softirq. */
export function in_task(): boolean {
  return !running.task.inInterrupt;
}
