// A task must hold nothing when it leaves module code for good. Linux leaves what it does hold
// stuck; here that is reported and then released, so that the kernel can carry on.
import { running } from "../../core/context.ts";
import { type LabelledSite, report, taskOopsed } from "../../core/report.ts";
import {
  closeSection,
  describeSection,
  labelSection,
  quiescent,
  sectionsOf,
} from "../../sched/atomic-sections.ts";
import { holdsOf, seqReadsOf } from "../../sched/held-locks.ts";
import { taskExited } from "../../sched/scheduler.ts";
import { returningToUser } from "../../sched/syscall.ts";
import type { Task } from "../../sched/task.ts";
import { LOCK_HELD_ON_RETURN } from "./findings.ts";

const HEADLINES: Record<string, string> = {
  "system call": "WARNING: lock held when returning to user space!",
  "work item": "BUG: workqueue leaked atomic, lock or RCU",
};

function releaseAll(task: Task): void {
  for (const hold of holdsOf(task).toReversed()) hold.lock.forceUnlock(hold);
  for (const section of sectionsOf(task).toReversed()) closeSection(task, section);
}

function reportHeld(context: string, task: Task): void {
  const holds = holdsOf(task);
  const [section] = sectionsOf(task);
  const sites = holds.map(({ lock, site }): LabelledSite => [`${lock.name} taken here`, site]);
  let state = `holding ${holds.map(({ lock }) => lock.describe()).join(" and ")}`;
  if (section && holds.length === 0) {
    state = describeSection(section);
    sites.push([labelSection(section), section.site]);
  }
  report(LOCK_HELD_ON_RETURN, {
    message: `the ${context} ended ${state}`,
    sites: [["returned here", task.returnedAt], ...sites],
    headline: HEADLINES[context] ?? `WARNING: ${task.comm}/${task.pid} still has locks held!`,
  });
}

/** Call this as the current task finishes a `context`: "work item", "timer", "thread". */
export function checkNothingHeld(context: string): void {
  const { task } = running;
  const holds = holdsOf(task);
  if (holds.length > 0 || sectionsOf(task).length > 0) {
    // A lock that another task has tried to release has had its report.
    if (!holds.some(({ disputed }) => disputed)) reportHeld(context, task);
    releaseAll(task);
  }
  if (running.watching) seqReadsOf(task).depth = 0;
  if (task.inInterrupt) quiescent.notify(task);
}

/** Checks that nothing is held as a system call, a thread or a handler ends. */
export function initContextExitChecks(): void {
  taskOopsed.subscribe(releaseAll);
  returningToUser.subscribe(() => checkNothingHeld("system call"));
  taskExited.subscribe(({ inInterrupt, comm }) =>
    checkNothingHeld(inInterrupt ? "handler" : comm.startsWith("kworker") ? "work item" : "thread"),
  );
}
