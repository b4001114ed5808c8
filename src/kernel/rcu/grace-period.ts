// What RCU and SRCU share. A grace period ends when every reader that was under way at its start
// has finished, so that none can still see what was unlinked before it.
import { type Blocking, running } from "../core/context.ts";
import { acquire, release } from "../data/accesses.ts";
import { runSoftirq } from "../irq/entry/softirq.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { offerCpu } from "../sched/sleep.ts";
import type { Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import type { Alarm } from "../time/clock.ts";
import { TICK_NSEC } from "../time/jiffies.ts";

/** Callbacks gather for a few ticks before their grace period starts, unless they are many. */
const BATCH_NANOSECONDS = 3 * TICK_NSEC;
const LARGEST_BATCH = 10_000;

/** The read sections that are under way, each with its task. */
type Readers = Map<object, Task>;

interface Callback {
  readonly cpu: number;
  readonly body: Blocking<unknown>;
  /** The softirq that is running it. */
  task?: Task;
}

export class GracePeriods {
  /** Oldest first, which is also the order in which they end. */
  private readonly underWay = new Set<{ readers: Readers; ended(): void }>();
  private batch: Callback[] = [];
  private alarm: Alarm | undefined;
  /** Every callback that has not finished, oldest first. */
  private readonly outstanding = new Set<Callback>();
  private readonly waiters = new WaitQueue();
  private readonly finishedCallbacks = {};

  constructor(private readonly currentReaders: () => Readers) {}

  get idle(): boolean {
    return this.outstanding.size === 0;
  }

  readerFinished(reader: object): void {
    release(this);
    for (const period of this.underWay) {
      if (!period.readers.delete(reader) || period.readers.size > 0) continue;
      this.underWay.delete(period);
      period.ended();
    }
  }

  *synchronize(): Blocking<void> {
    might_sleep();
    const readers = this.awaitedReaders();
    // An RCU reader that waits for itself has been reported just now, and may as well go on.
    readers.delete(running.task);
    if (readers.size === 0) yield* offerCpu();
    this.start(readers, () => this.waiters.wakeAll());
    const reason = { what: "a grace period", blockers: () => [...readers.values()] };
    yield* this.waiters.waitUntil(() => readers.size === 0, reason);
    acquire(this);
  }

  /** Runs `body` in softirq context, after a grace period. */
  defer(body: Blocking<unknown>): void {
    const { task, kernel } = running;
    const callback = { cpu: task.cpu, body };
    release(callback);
    this.outstanding.add(callback);
    if (this.batch.push(callback) >= LARGEST_BATCH) this.startBatch();
    else
      this.alarm ??= kernel.clock.at(kernel.clock.now + BATCH_NANOSECONDS, () => this.startBatch());
  }

  *barrier(): Blocking<void> {
    might_sleep();
    const awaited = new Set(this.outstanding);
    this.startBatch();
    const blockers = () => [
      ...[...this.underWay].flatMap(({ readers }) => [...readers.values()]),
      ...[...awaited].flatMap(
        (callback) => (this.outstanding.has(callback) && callback.task) || [],
      ),
    ];
    const done = () => {
      const [oldest] = this.outstanding;
      return !oldest || !awaited.has(oldest);
    };
    yield* this.waiters.waitUntil(done, { what: "RCU callbacks", blockers });
    acquire(this.finishedCallbacks);
  }

  /** A reader that begins later is not waited for, so it has to see all that came before. */
  private awaitedReaders(): Readers {
    running.kernel.memoryModel?.propagateAll();
    return this.currentReaders();
  }

  private start(readers: Readers, ended: () => void): void {
    if (readers.size === 0) ended();
    else this.underWay.add({ readers, ended });
  }

  private startBatch(): void {
    const { batch, alarm } = this;
    if (!alarm) return;
    running.kernel.clock.cancel(alarm);
    this.alarm = undefined;
    this.batch = [];
    this.start(this.awaitedReaders(), () => {
      for (const callback of batch) runSoftirq("rcu", this.invoke(callback), callback.cpu);
    });
  }

  private *invoke(callback: Callback): Blocking<void> {
    callback.task = running.task;
    acquire(callback);
    acquire(this);
    try {
      yield* callback.body;
    } finally {
      release(this.finishedCallbacks);
      this.outstanding.delete(callback);
      this.waiters.wakeAll();
    }
  }
}
