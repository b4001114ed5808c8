// The stretches of code in which a task holds something off, each with the line that began it.
import { running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import { here, report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import type { LockIdentity } from "../locking/lock-identity.ts";
import { BAD_UNLOCK } from "./findings.ts";
import { removeFrom } from "./held-locks.ts";
import { perTask, type Task } from "./task.ts";

/** What is held off. An RCU read section holds off the end of a grace period. */
export type Mask = "preempt" | "softirq" | "irq" | "rcu";

export interface Section {
  readonly mask: Mask;
  readonly site: Site | undefined;
  /** The spinlock that preemption is off for. */
  readonly lock: LockIdentity | undefined;
}

const MASKED = { preempt: "preemption", softirq: "softirqs", irq: "interrupts" };

/** A task's open sections, oldest first. */
export const sectionsOf = perTask((): Section[] => []);

/** Fires as the current task lets softirqs or interrupts in again. */
export const unmasked = new Notifier<[]>();
/** The task is outside every section, or its handler has returned: RCU's quiescent state. */
export const quiescent = new Notifier<[task: Task]>();

/** To follow "called" or "returned": `holding spinlock lock`, `with interrupts off`. */
export function describeSection({ mask, lock }: Section): string {
  if (lock) return `holding ${lock.describe()}`;
  return mask === "rcu" ? "in an RCU read section" : `with ${MASKED[mask]} off`;
}

/** The label for the line that began a section. */
export function labelSection({ mask, lock }: Section): string {
  if (lock) return "taken here";
  return mask === "rcu" ? "the read section began here" : `${MASKED[mask]} turned off here`;
}

function count(task: Task, mask: Mask, step: 1 | -1): void {
  if (mask === "preempt") task.preemptCount += step;
  else if (mask === "softirq") task.softirqsOff += step;
  else if (mask === "rcu") task.rcuDepth += step;
  else task.irqsOff = step > 0;
}

/** Sections nest, except that interrupts are simply on or off. */
export function enterAtomic(mask: Mask, lock?: LockIdentity): void {
  const { task, site } = running;
  if (mask === "irq" && task.irqsOff) return;
  sectionsOf(task).push({ mask, site, lock });
  count(task, mask, 1);
}

export function closeSection(task: Task, section: Section): void {
  const sections = sectionsOf(task);
  removeFrom(sections, section);
  count(task, section.mask, -1);
  if (sections.length === 0 && !task.inInterrupt) quiescent.notify(task);
}

export function findSection(task: Task, mask: Mask, lock?: LockIdentity): Section | undefined {
  const sections = sectionsOf(task);
  for (let i = sections.length - 1; i >= 0; i--) {
    const section = sections[i] as Section;
    if (section.mask === mask && section.lock === lock) return section;
  }
  return undefined;
}

/** Ends the current task's innermost section of this kind, and lets in what it held off. */
export function leaveAtomic(mask: Mask): void {
  const { task } = running;
  const section = findSection(task, mask);
  if (!section) {
    if (mask !== "irq" || task.kind === "hardirq") reportUnbalanced(mask);
    return;
  }
  closeSection(task, section);
  if (mask === "softirq" || mask === "irq") unmasked.notify();
  if (mask !== "rcu") letPendingRun();
}

/** Brings the next switch forward if this task has kept another task or an interrupt waiting. */
export function letPendingRun(): void {
  const { task, kernel } = running;
  const { runnable } = kernel.scheduler;
  if (runnable.length < 2 || task.irqsOff) return;
  // An interrupt that the task has only just raised is at the end of the queue.
  if ((task.holdsCpu && !task.atomic) || runnable.at(-1)?.inInterrupt) {
    kernel.scheduler.slice.shorten(0);
  }
}

function reportUnbalanced(mask: Mask): void {
  const callee = `${running.site?.callee ?? "this call"}()`;
  const sites = [here("called here")];
  if (mask === "irq") {
    report(BAD_UNLOCK, {
      message: `${callee} turned interrupts on inside an interrupt handler`,
      sites,
      headline: "irq handler enabled interrupts",
      help: "In a handler use spin_lock, or the _irqsave form, which restores what it found.",
    });
    return;
  }
  report(BAD_UNLOCK, {
    message:
      mask === "rcu"
        ? `${callee} was called outside any RCU read section`
        : `${callee} turned ${MASKED[mask]} on, which this task had not turned off`,
    sites,
    headline: "WARNING: bad unlock balance detected!",
  });
}
