// The interrupts of one kind that wait for one CPU. Each runs as a task of its own, one at a time.
import { type Blocking, perKernel, running } from "../../core/context.ts";
import { acquire, release } from "../../data/accesses.ts";
import { Fifo } from "../../sched/fifo.ts";

interface Interrupt {
  /** What `kmod ps` and findings call the task that runs it. */
  readonly name: string;
  readonly body: Blocking<unknown>;
}

interface Vector {
  readonly raised: Fifo<Interrupt>;
  /** How many of them belong to this round. Rounds keep one vector from starving the rest. */
  inRound: number;
  served: number;
}

export class InterruptQueue {
  /** The most urgent first. */
  readonly vectors: readonly Vector[];
  private raised = 0;
  private finished = 0;
  private readonly watchers = new Fifo<{ finished: number; notify: () => void }>();

  constructor(
    private readonly kind: "softirq" | "hardirq",
    private readonly cpu: number,
    vectors: number,
  ) {
    this.vectors = Array.from({ length: vectors }, () => ({
      raised: new Fifo(),
      inRound: 0,
      served: 0,
    }));
  }

  raise(vector: number, interrupt: Interrupt): void {
    release(interrupt);
    this.vectors[vector]?.raised.push(interrupt);
    if (this.raised++ === this.finished) this.startNext();
  }

  /** Calls `notify` once as many have finished as are outstanding now. */
  afterBacklog(notify: () => void): void {
    if (this.raised === this.finished) notify();
    else this.watchers.push({ finished: this.raised, notify });
  }

  /** Has the current task stand still for the backlog, from the moment that it can be interrupted. */
  interruptCaller(): void {
    const { task, kernel } = running;
    if (task.inInterrupt || task === kernel.idleTask) return;
    task.onPreemptible = (carryOn) => this.afterBacklog(carryOn);
    kernel.scheduler.slice.shorten(0);
  }

  private startNext(): void {
    const { kind, cpu, watchers } = this;
    running.kernel.scheduler.spawn({ comm: kind, kind, cpu }, this.serveOne()).whenExited(() => {
      if (++this.finished < this.raised) this.startNext();
      while (watchers.first?.finished === this.finished) watchers.shift()?.notify();
    });
  }

  /** Chooses only once the CPU lets it run, since something more urgent may be raised till then. */
  private *serveOne(): Blocking<void> {
    if (this.vectors.every(({ inRound }) => inRound === 0)) {
      for (const vector of this.vectors) vector.inRound = vector.raised.size;
    }
    const vector = this.vectors.find(({ inRound }) => inRound > 0) as Vector;
    const interrupt = vector.raised.shift() as Interrupt;
    vector.inRound--;
    vector.served++;
    running.task.comm = interrupt.name;
    acquire(interrupt);
    yield* interrupt.body;
  }
}

/** Declares a queue for each CPU. */
export function queuePerCpu(kind: "softirq" | "hardirq", vectors: number) {
  const queues = perKernel((): InterruptQueue[] => []);
  return (cpu: number): InterruptQueue => {
    const all = queues();
    all[cpu] ??= new InterruptQueue(kind, cpu, vectors);
    return all[cpu];
  };
}
