// Softirqs: work that runs soon, in interrupt context, one piece at a time on each CPU.
import { type Blocking, perKernel, running } from "../core/context.ts";
import { acquire, release } from "../debug/accesses.ts";
import { Fifo } from "../sched/fifo.ts";

/** Linux's softirq vectors, in the order in which a CPU serves them. */
export const SOFTIRQ_VECTORS = ["HI", "TIMER", "TASKLET", "HRTIMER", "RCU"] as const;
export type SoftirqVector = (typeof SOFTIRQ_VECTORS)[number];

export interface Softirq {
  /** What `kmod ps` and findings call the task that runs it. */
  readonly name: string;
  readonly body: Blocking<unknown>;
}

class CpuSoftirqs {
  readonly served = SOFTIRQ_VECTORS.map(() => 0);
  private readonly raised = SOFTIRQ_VECTORS.map(() => new Fifo<Softirq>());
  /** What is left of this round for each vector. Rounds keep one vector from starving the rest. */
  private round = SOFTIRQ_VECTORS.map(() => 0);
  private waiting = 0;
  private finished = 0;
  private busy = false;
  private readonly watchers = new Set<{ target: number; notify: () => void }>();

  constructor(private readonly cpu: number) {}

  raise(vector: SoftirqVector, softirq: Softirq): void {
    release(softirq);
    this.raised[SOFTIRQ_VECTORS.indexOf(vector)]?.push(softirq);
    this.waiting++;
    if (!this.busy) this.startNext();
  }

  /** Calls `notify` once as many softirqs have finished as are outstanding now. */
  afterBacklog(notify: () => void): void {
    const backlog = this.waiting + (this.current ? 1 : 0);
    if (backlog === 0) notify();
    else this.watchers.add({ target: this.finished + backlog, notify });
  }

  private current: Softirq | undefined;

  private startNext(): void {
    this.busy = this.waiting > 0;
    if (!this.busy) return;
    const options = { comm: "softirq", kind: "softirq", cpu: this.cpu } as const;
    running.kernel.scheduler.spawn(options, this.serveOne()).onExit = () => {
      this.current = undefined;
      this.finished++;
      for (const watcher of this.watchers) {
        if (watcher.target <= this.finished && this.watchers.delete(watcher)) watcher.notify();
      }
      this.startNext();
    };
  }

  /** Chooses only once the CPU lets it run, since something more urgent may be raised till then. */
  private *serveOne(): Blocking<void> {
    if (this.round.every((left) => left === 0)) this.round = this.raised.map(({ size }) => size);
    const vector = this.round.findIndex((left) => left > 0);
    const softirq = this.raised[vector]?.shift() as Softirq;
    (this.round[vector] as number)--;
    (this.served[vector] as number)++;
    this.waiting--;
    this.current = softirq;
    running.task.comm = softirq.name;
    acquire(softirq);
    yield* softirq.body;
  }
}

export const softirqsByCpu = perKernel(() =>
  Array.from({ length: running.kernel.options.cpus }, (_, cpu) => new CpuSoftirqs(cpu)),
);

/**
 * Runs `body` in softirq context on `cpu`, once that has softirqs enabled and has served those
 * raised before. Whatever the caller has done happens before it.
 */
export function runSoftirq(
  name: string,
  body: Blocking<unknown>,
  cpu = running.task.cpu,
  vector: SoftirqVector = "RCU",
): void {
  softirqsByCpu()[cpu]?.raise(vector, { name, body });
}
