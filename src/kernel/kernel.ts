import { type Blocking, running } from "./core/context.ts";
import type { FaultInjector } from "./core/fault-injection.ts";
import type { Finding } from "./core/finding.ts";
import type { MemoryModel } from "./core/memory-model.ts";
import { Notifier } from "./core/notifier.ts";
import type { TraceEvent } from "./core/tracepoints.ts";
import { RandomPolicy, type SchedulingPolicy } from "./sched/policy.ts";
import { type RunLimits, type RunOutcome, Scheduler } from "./sched/scheduler.ts";
import { Task } from "./sched/task.ts";
import { Clock } from "./time/clock.ts";

export interface KernelOptions {
  /** Decides every choice: the schedule, and the random numbers. */
  seed: number;
  cpus: number;
  /** Bytes that the allocators may hand out. */
  memory: number;
  /** Whether the data-race detector runs. */
  races: boolean;
  /** Ticks that a task may run without sleeping: see sched/watchdog.ts. */
  lockupTicks: number;
}

export const DEFAULT_OPTIONS: Readonly<KernelOptions> = {
  seed: 1,
  cpus: 2,
  memory: 1024 * 1024 * 1024,
  races: false,
  lockupTicks: 300_000_000,
};

function* idle(): Blocking<void> {}

/** One emulated machine. It does no I/O and reads no clock or entropy of the host. See boot.ts. */
export class Kernel {
  readonly options: Readonly<KernelOptions>;
  readonly clock = new Clock();
  readonly scheduler: Scheduler;
  /** Current whenever no task is: between tasks, and while the kernel is looked at from outside. */
  readonly idleTask = new Task(0, { comm: "swapper/0", kind: "kthread" }, idle());
  /** In order of first occurrence, keyed by what makes two of them the same. */
  readonly findings = new Map<string, Finding>();
  /** Fires at each tracepoint. */
  readonly traced = new Notifier<[event: TraceEvent]>();
  faultInjector: FaultInjector | undefined;
  /** With none, memory is sequentially consistent. */
  memoryModel: MemoryModel | undefined;
  /** Whether accesses to shared data are announced, for the race detector or a debugger. */
  watching: boolean;
  /** See `perKernel`. */
  readonly subsystems: unknown[] = [];

  constructor(options: Partial<KernelOptions> = {}, policy?: SchedulingPolicy) {
    this.options = { ...DEFAULT_OPTIONS, ...options };
    this.watching = this.options.races;
    this.scheduler = new Scheduler(this, policy ?? new RandomPolicy(this.options.seed));
  }

  /** Makes this the current kernel during `work`, which must not sleep. */
  enter<Result>(work: () => Result): Result {
    const { kernel, task, site, fuel, watching } = running;
    running.kernel = this;
    running.task = this.idleTask;
    running.site = undefined;
    running.watching = this.watching;
    try {
      return work();
    } finally {
      running.kernel = kernel;
      running.task = task;
      running.site = site;
      running.fuel = fuel;
      running.watching = watching;
    }
  }

  run(limits: RunLimits = {}): RunOutcome {
    return this.enter(() => this.scheduler.run(limits));
  }
}
