// Runs one task at a time, and interleaves them as finely as several CPUs could.
//
// A task is a generator. To run it is to call `next`, and it runs until it yields: because its
// slice is used up (checkpoint.ts), or because it has to wait (sleep.ts). Each turn of `run` rings
// the alarms that are due, picks a task that a CPU would let in (run-queue.ts), and resumes it.
import { type Blocking, running } from "../core/context.ts";
import { asOops } from "../core/exceptions.ts";
import { Notifier } from "../core/notifier.ts";
import type { Oops } from "../core/report.ts";
import { trace, tracing } from "../core/tracepoints.ts";
import type { Kernel } from "../kernel.ts";
import type { SchedulingPolicy } from "./policy.ts";
import { RunQueue } from "./run-queue.ts";
import { LONGEST_SLICE, Slice } from "./slice.ts";
import { signalBit, TASK_IDLE, TASK_NORMAL, TASK_RUNNING, Task, type TaskOptions } from "./task.ts";
import { isTracingLockup, nanosecondsPerTick } from "./watchdog.ts";

/** What a switch costs, so that tasks that only ever switch still use up time and budget. */
const SWITCH_TICKS = 50;
const FIRST_PID = 100;

/** These run as the task that did the spawning or the waking. */
export const taskSpawned = new Notifier<[task: Task]>();
export const taskWoken = new Notifier<[task: Task]>();
/** Runs as the task that has ended. */
export const taskExited = new Notifier<[task: Task]>();
/** Nothing can run until an alarm rings or an input arrives. A listener may wake or kill tasks. */
export const wentIdle = new Notifier<[]>();

export interface RunLimits {
  /** Stop as soon as this holds. */
  until?: () => boolean;
  /** Stop at the first switch after this many ticks. Where it stops changes nothing. */
  ticks?: number;
  /** How far the clock may skip while everything sleeps. By default it does not. */
  skipTo?: number;
}

/** `until` held, nothing could run, or the ticks ran out. */
export type RunOutcome = "done" | "idle" | "budget";

export class Scheduler {
  /** All that have not exited, oldest first. */
  readonly tasks = new Set<Task>();
  readonly slice: Slice;
  /** Whether every task stops at every checkpoint, even alone: for a line-by-line timeline. */
  singleStep = false;
  /** The task that ran last. */
  previous: Task | undefined;
  private readonly runQueue: RunQueue;
  private nextPid = FIRST_PID;

  constructor(
    private readonly kernel: Kernel,
    public policy: SchedulingPolicy,
  ) {
    this.slice = new Slice(kernel);
    this.runQueue = new RunQueue(kernel.options.cpus);
  }

  get runnable(): readonly Task[] {
    return this.runQueue.tasks;
  }

  get ticks(): number {
    return this.slice.ticks;
  }

  /** Call this inside `Kernel.enter`, or use `Kernel.run`. */
  run({ until, ticks = Infinity, skipTo = 0 }: RunLimits): RunOutcome {
    const { clock } = this.kernel;
    const lastTick = this.ticks + ticks;
    for (;;) {
      if (until?.()) return "done";
      if (this.ticks >= lastTick) return "budget";
      clock.ringDueAlarms();
      let next = this.runQueue.pick(this.policy, this.previous);
      if (!next) {
        wentIdle.notify();
        next = this.runQueue.pick(this.policy, this.previous);
      }
      if (next) {
        this.resume(next);
        continue;
      }
      // Everything sleeps, so nothing happens until the next alarm.
      const wakeAt = Math.min(clock.nextDue, skipTo);
      if (wakeAt <= clock.now || wakeAt === Infinity) return "idle";
      clock.now = wakeAt;
    }
  }

  allocatePid(): number {
    return this.nextPid++;
  }

  spawn(options: TaskOptions, body: Blocking<unknown>): Task {
    const interrupt = options.kind === "softirq" || options.kind === "hardirq";
    const task = new Task(interrupt ? 0 : (options.pid ?? this.allocatePid()), options, body);
    this.tasks.add(task);
    taskSpawned.notify(task);
    if (options.asleep) task.state = TASK_IDLE;
    else this.enqueue(task);
    return task;
  }

  /** Makes a task runnable if its state is in the mask, and says whether it was. */
  wake(task: Task, states = TASK_NORMAL): boolean {
    if ((task.state & states) === 0 || task.exited) return false;
    task.state = TASK_RUNNING;
    this.enqueue(task);
    taskWoken.notify(task);
    return true;
  }

  signal(task: Task, signal: number): void {
    task.signals |= signalBit(signal);
    if (task.signalEnds(task.state)) this.wake(task);
  }

  /** Ends another task, wherever it sleeps, with a finding from `fatal`. */
  kill(task: Task, oops: Oops): void {
    task.pendingOops = oops;
    this.wake(task);
  }

  /** Takes the current task off the run queue. It runs on until it yields. */
  dequeue(task: Task): void {
    this.runQueue.remove(task);
  }

  private enqueue(task: Task): void {
    if (task.queued) return;
    this.runQueue.add(task);
    // The task that had the machine to itself now has a rival.
    if (this.runnable.length === 2 && running.task !== this.kernel.idleTask) {
      this.slice.shorten(this.policy.slice(running.task));
    }
  }

  /** The context switch: makes the task current, runs it until it yields, and puts it away. */
  private resume(task: Task): void {
    running.task = task;
    running.site = task.site;
    this.slice.begin(this.sliceFor(task));
    if (task !== this.previous && tracing()) trace({ type: "switch", to: task });
    this.previous = task;

    const finished = step(task);

    this.slice.burn(SWITCH_TICKS);
    task.site = running.site;
    if (finished) this.retire(task);
    else if (task.onPreemptible && !task.atomic) this.holdBack(task, task.onPreemptible);
    else if (!task.queued) announcePause(task);
    // A wait for a spinlock keeps the CPU. Any other sleep in atomic context has been reported,
    // and must not take the CPU with it.
    const spinning = task.queued || task.waitingFor?.blockers !== undefined;
    this.runQueue.setHoldsCpu(task, !finished && task.atomic && spinning);
    running.task = this.kernel.idleTask;
    running.site = undefined;
  }

  /** A slice never runs past the next alarm. */
  private sliceFor(task: Task): number {
    if (this.singleStep || task.onPreemptible || isTracingLockup(task)) return 0;
    const { clock } = this.kernel;
    const wanted = this.runnable.length > 1 ? this.policy.slice(task) : LONGEST_SLICE;
    const untilAlarm = (clock.nextDue - clock.now) / nanosecondsPerTick(task);
    return Math.min(wanted, LONGEST_SLICE, Math.ceil(untilAlarm)) | 0;
  }

  /** Keeps a task still while the interrupts that it has let in are served. */
  private holdBack(task: Task, until: (carryOn: () => void) => void): void {
    task.onPreemptible = undefined;
    if (!task.queued) {
      announcePause(task);
      return;
    }
    this.dequeue(task);
    until(() => {
      if (!task.exited && !task.waitingFor) this.enqueue(task);
    });
  }

  private retire(task: Task): void {
    task.exited = true;
    this.dequeue(task);
    this.tasks.delete(task);
    taskExited.notify(task);
    announcePause(task);
    task.ended?.notify();
  }
}

/** Runs a task's generator until it yields, and says whether it has ended instead. */
function step(task: Task): boolean {
  const { pendingOops } = task;
  try {
    if (pendingOops === undefined) return task.body.next().done === true;
    task.pendingOops = undefined;
    return task.body.throw(pendingOops).done === true;
  } catch (error) {
    // This records the finding, if what was thrown has none yet.
    asOops(error);
    return true;
  }
}

function announcePause(task: Task): void {
  const { paused } = task;
  task.paused = undefined;
  paused?.notify();
}
