// Waits that really are stuck: tasks that wait for each other, and tasks that wait for nobody.
// Both are looked for as the kernel goes idle, so no timer of theirs keeps it awake.
import { perKernel, running } from "../../core/context.ts";
import type { Finding } from "../../core/finding.ts";
import { callStack, fatal, type LabelledSite, report } from "../../core/report.ts";
import type { Kernel } from "../../kernel.ts";
import { holdsOf } from "../../sched/held-locks.ts";
import { taskExited, taskWoken, wentIdle } from "../../sched/scheduler.ts";
import { taskBlocking } from "../../sched/sleep.ts";
import { TASK_UNINTERRUPTIBLE, type Task } from "../../sched/task.ts";
import { DEADLOCK, HUNG_TASK } from "./findings.ts";

export const HUNG_TASK_SECONDS = 120;

const sleepers = perKernel(() => ({
  /** Those with no timeout and known blockers that have gone to sleep since the last look, or spin. */
  fresh: new Set<Task>(),
  /** Those with no timeout that no signal can wake, longest asleep first. */
  uninterruptible: new Set<Task>(),
}));

function blockersOf(task: Task): readonly Task[] {
  const asleep = !task.queued && !task.exited && task.deadline === Infinity;
  if (!asleep) return [];
  return task.waitingFor?.blockers?.() ?? [];
}

/** In an idle kernel, a task that could run is being kept off its CPU by one that spins there. */
function waitsFor(task: Task): readonly Task[] {
  if (!task.queued) return blockersOf(task);
  return [...sleepers().fresh].filter((other) => other.holdsCpu && other.cpu === task.cpu);
}

function cycleFrom(start: Task, visited: Set<Task>, path: Task[] = []): Task[] | undefined {
  if (visited.has(start)) return path.includes(start) ? path.slice(path.indexOf(start)) : undefined;
  visited.add(start);
  for (const next of waitsFor(start)) {
    const cycle = cycleFrom(next, visited, [...path, start]);
    if (cycle) return cycle;
  }
  return undefined;
}

function nameOf({ comm, pid }: Task): string {
  return pid === 0 ? comm : `${comm}/${pid}`;
}

/** Who waits for whom, where each waits, and where each took the locks that it holds. */
function describeChain(
  chain: readonly Task[],
  after?: Task,
): { text: string; sites: LabelledSite[] } {
  const links = chain.map((task, i) => {
    const next = chain[i + 1] ?? after;
    const what = task.waitingFor?.what ?? "its CPU";
    if (!next) return `${nameOf(task)} waits for ${what}`;
    const owns = holdsOf(next).some(({ lock }) => lock.describe() === what);
    return `${nameOf(task)} waits for ${what}, ${owns ? "held" : "held up"} by ${nameOf(next)}`;
  });
  const waits = chain.map(
    (task): LabelledSite => [
      `${nameOf(task)} ${task.waitingFor ? "waits" : "is stopped"} here`,
      task.site,
    ],
  );
  const holds = chain.flatMap((task) =>
    holdsOf(task).map(
      ({ lock, site }): LabelledSite => [`${nameOf(task)} took ${lock.name} here`, site],
    ),
  );
  return { text: links.join("; "), sites: [...waits, ...holds] };
}

/** Ends one task of the cycle: if possible one that holds a lock, as that frees the rest. */
function breakCycle(cycle: readonly Task[]): void {
  const asleep = cycle.filter((task) => task.waitingFor);
  const victim =
    asleep.find((task) => holdsOf(task).length > 0) ??
    asleep.find((task) => task.site) ??
    (asleep[0] as Task);
  const at = cycle.indexOf(victim);
  const { text, sites } = describeChain([...cycle.slice(at), ...cycle.slice(0, at)], victim);
  const oops = fatal(DEADLOCK, {
    message: text,
    sites,
    task: victim,
    headline: victim.atomic
      ? `watchdog: BUG: soft lockup - CPU#${victim.cpu} stuck for 20s! [${victim.comm}:${victim.pid}]`
      : hungHeadline(victim),
  });
  running.kernel.scheduler.kill(victim, oops);
}

function hungHeadline({ comm, pid }: Task): string {
  return `INFO: task ${comm}:${pid} blocked for more than ${HUNG_TASK_SECONDS} seconds.`;
}

/** The task, the one that it waits for, and so on. */
function chainFrom(task: Task): Task[] {
  const chain = [task];
  for (let [next] = blockersOf(task); next && !chain.includes(next); [next] = blockersOf(next))
    chain.push(next);
  return chain;
}

/** A thread that holds nothing and waits for nobody in particular is waiting for work. */
function isIdleThread(task: Task): boolean {
  const waitsForWork = blockersOf(task).length === 0 && holdsOf(task).length === 0;
  return task.kind === "kthread" && waitsForWork && !task.comm.startsWith("kworker");
}

/** A read that waits for a condition, and keeps nobody else waiting. */
function awaitsInput(task: Task): boolean {
  const entry = callStack(task).at(-1)?.function ?? "";
  return /read(_iter)?$/.test(entry) && !!task.waitingFor?.condition && holdsOf(task).length === 0;
}

function reportHung(task: Task): Finding | undefined {
  sleepers().uninterruptible.delete(task);
  if (isIdleThread(task) || awaitsInput(task)) return undefined;
  const chain = chainFrom(task);
  const root = chain.at(-1) as Task;
  // Behind a task that still makes progress, the wait is merely long.
  const inLongSleep = root.deadline !== Infinity && root.sleptAt <= task.sleptAt;
  if (root.queued || inLongSleep) return undefined;
  const { text, sites } = describeChain(chain);
  if (!sites.some(([, site]) => site)) return undefined;
  return report(HUNG_TASK, {
    message: `${text}, and nothing is going to end that`,
    sites,
    task,
    headline: hungHeadline(task),
  });
}

/**
 * For the end of a run, when no more input will come: reports each task that is still in an
 * uninterruptible wait with no timeout, however short that has been so far.
 */
export function reportHungTasks(kernel: Kernel): Finding[] {
  // A task that can still run may yet end any wait.
  if (kernel.scheduler.runnable.length > 0) return [];
  return kernel.enter(() =>
    [...sleepers().uninterruptible].flatMap((task) => reportHung(task) ?? []),
  );
}

function noteSleeper(task: Task): void {
  if (task.deadline !== Infinity) return;
  const { fresh, uninterruptible } = sleepers();
  if (task.waitingFor?.blockers) fresh.add(task);
  if (task.state === TASK_UNINTERRUPTIBLE) uninterruptible.add(task);
}

function forget(task: Task): void {
  const { fresh, uninterruptible } = sleepers();
  fresh.delete(task);
  uninterruptible.delete(task);
}

function examineSleepers(): void {
  const { fresh, uninterruptible } = sleepers();
  if (fresh.size > 0) {
    const visited = new Set<Task>();
    for (const task of [...fresh].reverse()) {
      const cycle = cycleFrom(task, visited);
      if (!cycle) continue;
      breakCycle(cycle);
      return;
    }
    // A cycle through a spinning task can also close as another task wakes and finds no CPU.
    for (const task of fresh) if (!task.holdsCpu) fresh.delete(task);
  }
  const longAgo = running.kernel.clock.now - HUNG_TASK_SECONDS * 1e9;
  for (const task of uninterruptible) {
    if (task.sleptAt > longAgo) break;
    reportHung(task);
  }
}

/** Looks for deadlocks and hung tasks whenever the kernel goes idle. */
export function initDeadlockDetector(): void {
  taskBlocking.subscribe(noteSleeper);
  taskWoken.subscribe(forget);
  taskExited.subscribe(forget);
  wentIdle.subscribe(examineSleepers);
}
