// The tasks that want to run, and which of them a CPU would let in.
//
// A task that can be preempted gives up its CPU whenever it is switched out. An atomic one keeps
// it, so nothing else runs there except an interrupt that it has not masked. That rule is all
// that the CPUs mean here, and is what makes a spinlock's deadlocks real.
import type { SchedulingPolicy } from "./policy.ts";
import type { Task } from "./task.ts";

const NO_CPU = -1;

export class RunQueue {
  /** In no useful order, but in the same one in every repeat of a run. */
  readonly tasks: Task[] = [];
  /** For each CPU, the atomic task that occupies it, and the interrupts on top of that. */
  private readonly holders: Task[][];
  private holderCount = 0;
  /** The queued tasks with rules of their own about CPUs: bound ones, and interrupts. */
  private readonly pinned = new Set<Task>();

  constructor(cpus: number) {
    this.holders = Array.from({ length: cpus }, () => []);
  }

  add(task: Task): void {
    task.queueIndex = this.tasks.push(task) - 1;
    if (task.boundCpu !== undefined || task.inInterrupt) this.pinned.add(task);
  }

  remove(task: Task): void {
    if (!task.queued) return;
    const last = this.tasks.pop() as Task;
    if (last !== task) {
      this.tasks[task.queueIndex] = last;
      last.queueIndex = task.queueIndex;
    }
    task.queueIndex = -1;
    if (this.pinned.size > 0) this.pinned.delete(task);
  }

  /** Has the policy choose among the tasks that a CPU would let in, and moves that one there. */
  pick(policy: SchedulingPolicy, previous: Task | undefined): Task | undefined {
    if (this.holderCount === 0) return choose(this.tasks, policy, previous);
    const next = this.pickAroundHolders(policy, previous);
    if (next) next.cpu = this.cpuFor(next);
    return next;
  }

  /** Notes whether a task that has just been switched out still occupies its CPU. */
  setHoldsCpu(task: Task, holds: boolean): void {
    if (task.holdsCpu === holds) return;
    task.holdsCpu = holds;
    this.holderCount += holds ? 1 : -1;
    const holders = this.holders[task.cpu] as Task[];
    if (holds) holders.push(task);
    else holders.splice(holders.indexOf(task), 1);
  }

  /** Looks only at holders and pinned tasks, so it costs the same however many others could run. */
  private pickAroundHolders(
    policy: SchedulingPolicy,
    previous: Task | undefined,
  ): Task | undefined {
    const able: Task[] = [];
    const stuck: Task[] = [];
    const sort = (task: Task) => (this.cpuFor(task) === NO_CPU ? stuck : able).push(task);
    let anyCpuFree = false;
    for (const holders of this.holders) {
      anyCpuFree ||= holders.length === 0;
      for (const task of holders) if (task.queued) sort(task);
    }
    for (const task of this.pinned) if (!task.holdsCpu) sort(task);
    if (!anyCpuFree) return choose(able, policy, previous);

    // Every other task can have the free CPU.
    for (const task of stuck) this.remove(task);
    const next = choose(this.tasks, policy, previous);
    for (const task of stuck) this.add(task);
    return next;
  }

  /** A task stays on its last CPU if it can. */
  private cpuFor(task: Task): number {
    if (this.admits(task.cpu, task)) return task.cpu;
    if (task.holdsCpu || task.boundCpu !== undefined) return NO_CPU;
    return this.holders.findIndex((_, cpu) => this.admits(cpu, task));
  }

  private admits(cpu: number, task: Task): boolean {
    const top = (this.holders[cpu] as Task[]).at(-1);
    if (top === undefined || top === task) return true;
    if (task.holdsCpu || top.irqsOff || top.kind === "hardirq") return false;
    if (task.kind === "softirq") return top.softirqsOff === 0 && !top.inInterrupt;
    return task.kind === "hardirq";
  }
}

function choose(
  candidates: readonly Task[],
  policy: SchedulingPolicy,
  previous: Task | undefined,
): Task | undefined {
  return candidates.length > 1 ? policy.choose(candidates, previous) : candidates[0];
}
