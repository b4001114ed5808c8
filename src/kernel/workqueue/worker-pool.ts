// How queued work comes to run: a workqueue's limit, its order, and the workers.
import { type Blocking, perKernel, running } from "../core/context.ts";
import type { Site } from "../core/site.ts";
import { acquire, release } from "../data/accesses.ts";
import type { Deferred } from "../irq/entry/deferred.ts";
import type { Registration } from "../objects/registration.ts";
import { reportWaitForSelf } from "../sched/callback.ts";
import { Fifo } from "../sched/fifo.ts";
import { perTask, type Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";

/** A worker that runs for this long without sleeping no longer holds up the next. */
const CPU_INTENSIVE_AFTER = 10e6;

export interface Queued extends Deferred {
  /** Runs in a worker. It must do nothing if the job has finished, which means it was cancelled. */
  execute(job: QueuedWork): Blocking<void>;
}

/** One queueing of a work item. */
export class QueuedWork {
  /** Whether it counts against its queue's `maxActive`. */
  active = false;
  started = false;
  finished = false;
  worker: Task | undefined;
  /** Whether its worker has slept, exited or run for long, and the worker that waits for that. */
  yielded = false;
  follower: QueuedWork | undefined;
  readonly submitter = submitterOf(running.task);
  readonly flushers = new WaitQueue();

  constructor(
    readonly item: Queued,
    readonly queue: Workqueue,
    readonly cpu: number | undefined,
  ) {}

  /** Waits until it has run, or has been cancelled. */
  *flush(what: string): Blocking<void> {
    const blockers = () => (this.worker ? [this.worker] : this.queue.soleWorker());
    yield* this.flushers.waitUntil(() => this.finished, { what, blockers });
    acquire(this);
  }
}

/**
 * Linux gives work to the CPU that queued it, which starts the next item only when the last has
 * slept or returned. A task here has no lasting CPU, so that order holds for each queueing task.
 */
const submitterOf = perTask((): { last?: QueuedWork } => ({}));

/** Workers that are not in use, whose names and pids the next ones take. */
const workerIds = perKernel(() => ({ made: 0, idle: [] as { id: number; pid: number }[] }));

function start(job: QueuedWork): void {
  const { scheduler, clock } = running.kernel;
  const worker = job.worker as Task;
  scheduler.wake(worker);
  if (job.queue.unbound) return;
  const yieldCpu = () => {
    clock.cancel(timeLimit);
    if (job.yielded) return;
    job.yielded = true;
    const { follower } = job;
    job.follower = undefined;
    // Through an alarm, since Linux does not promise this order and the race detector must not see it.
    if (follower) clock.at(clock.now, () => start(follower));
  };
  const timeLimit = clock.at(clock.now + CPU_INTENSIVE_AFTER, yieldCpu);
  worker.whenPaused(yieldCpu);
}

export class Workqueue {
  /** Those that are queued or running, oldest first. */
  readonly jobs = new Set<QueuedWork>();
  /** Delayed work that will be queued here. */
  readonly delayed = new Set<Queued>();
  /** While it drains, only its own work may queue more. */
  drainers = 0;
  /** Whether it promises one item at a time, so that `maxActive` cannot be changed. */
  ordered = false;
  destroyedAt: { site: Site | undefined } | undefined;
  registration: Registration | undefined;
  private active = 0;
  private readonly inactive = new Fifo<QueuedWork>();

  constructor(
    readonly name: string,
    readonly unbound: boolean,
    public maxActive: number,
  ) {}

  get what(): string {
    return `workqueue "${this.name}"`;
  }

  add(job: QueuedWork): void {
    this.jobs.add(job);
    this.inactive.push(job);
    this.activate();
  }

  /** The job has run, or has been cancelled. */
  finish(job: QueuedWork): void {
    if (job.finished) return;
    job.finished = true;
    this.jobs.delete(job);
    release(job);
    release(this);
    job.flushers.wakeAll();
    if (job.active) this.active--;
    this.activate();
  }

  activate(): void {
    while (this.active < this.maxActive && this.inactive.size > 0) {
      const job = this.inactive.shift() as QueuedWork;
      if (job.finished) continue;
      job.active = true;
      this.active++;
      this.assignWorker(job);
    }
  }

  /** Whether the current task is running one of its jobs. */
  get callerIsWorker(): boolean {
    return jobOf(running.task).job?.queue === this;
  }

  /** The worker that every waiting job is behind, if there can be only one. */
  soleWorker(): Task[] {
    const [oldest] = this.jobs;
    return this.maxActive === 1 && oldest?.worker ? [oldest.worker] : [];
  }

  /** Waits for the jobs that it has now, and says whether it could. */
  *flush(): Blocking<boolean> {
    if (this.callerIsWorker) {
      reportWaitForSelf(`the work on ${this.what}`);
      return false;
    }
    for (const job of [...this.jobs]) yield* job.flush(`the work on ${this.what}`);
    acquire(this);
    return true;
  }

  private assignWorker(job: QueuedWork): void {
    const { scheduler } = running.kernel;
    const ids = workerIds();
    const identity = ids.idle.pop() ?? { id: ids.made++, pid: scheduler.allocatePid() };
    const pool = this.unbound
      ? `u${4 * running.kernel.options.cpus}`
      : (job.cpu ?? running.task.cpu);
    const comm = `kworker/${pool}:${identity.id}`;
    const cpu = this.unbound ? undefined : job.cpu;
    const options = { comm, kind: "kthread", pid: identity.pid, cpu, asleep: true } as const;
    job.worker = scheduler.spawn(options, this.work(job));
    job.worker.whenExited(() => {
      ids.idle.push(identity);
      this.finish(job);
    });
    jobOf(job.worker).job = job;

    const ahead = this.unbound ? undefined : job.submitter.last;
    if (!this.unbound) job.submitter.last = job;
    if (ahead && !ahead.yielded && ahead.cpu === job.cpu) ahead.follower = job;
    else start(job);
  }

  private *work(job: QueuedWork): Blocking<void> {
    if (this.maxActive === 1) acquire(this);
    yield* job.item.execute(job);
  }
}

/** The job that a worker is running. */
export const jobOf = perTask((): { job?: QueuedWork } => ({}));
