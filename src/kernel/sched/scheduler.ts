// Runs one task at a time, and interleaves them as finely as several CPUs could.
//
// A task that can be preempted gives up its CPU whenever it is switched out. An atomic one keeps
// it, so nothing else runs there except an interrupt that it has not masked. That rule is all
// that the CPUs mean here, and is what makes a spinlock's deadlocks real.
import { type Blocking, running } from "../core/context.ts";
import type { Kernel } from "../core/kernel.ts";
import { Notifier } from "../core/notifier.ts";
import { asOops } from "../debug/exceptions.ts";
import type { Oops } from "../debug/report.ts";
import { trace } from "../debug/tracepoints.ts";
import type { SchedulingPolicy } from "./policy.ts";
import { signalBit, TASK_IDLE, TASK_NORMAL, TASK_RUNNING, Task, type TaskOptions } from "./task.ts";
import { isTracingLockup, nanosecondsPerTick } from "./watchdog.ts";

/** The slice of a task that has the machine to itself. */
const LONE_SLICE = 50_000;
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
  readonly tasks = new Set<Task>();
  /** Ticks run since boot: the same at the same point of every repeat of a run. */
  ticks = 0;
  switches = 0;
  /** Whether every task stops at every checkpoint, even alone: for a line-by-line timeline. */
  singleStep = false;
  private readonly runQueue: Task[] = [];
  /** For each CPU, the atomic task that occupies it, and the interrupts on top of that. */
  private readonly holders: Task[][];
  private held = 0;
  /** The runnable tasks with rules of their own about CPUs: bound ones, and interrupts. */
  private readonly pinned = new Set<Task>();
  private previous: Task | undefined;
  private nextPid = FIRST_PID;
  /** What `running.fuel` was when ticks were last charged. */
  private fuelCharged = 0;
  private extended = false;

  constructor(
    private readonly kernel: Kernel,
    public policy: SchedulingPolicy,
  ) {
    this.holders = Array.from({ length: kernel.options.cpus }, () => []);
  }

  get runnable(): readonly Task[] {
    return this.runQueue;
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
    task.doom = oops;
    this.wake(task);
  }

  /** Takes the current task off the run queue. It runs on until it yields. */
  dequeue(task: Task): void {
    if (task.queueIndex < 0) return;
    const last = this.runQueue.pop() as Task;
    if (last !== task) {
      this.runQueue[task.queueIndex] = last;
      last.queueIndex = task.queueIndex;
    }
    task.queueIndex = -1;
    if (this.pinned.size > 0) this.pinned.delete(task);
  }

  /** Turns the fuel that the current task has burnt into ticks and time. */
  chargeTicks(): void {
    const { task } = running;
    const used = this.fuelCharged - running.fuel;
    this.fuelCharged = running.fuel;
    this.ticks += used;
    this.kernel.clock.now += used * nanosecondsPerTick(task);
    task.busyTicks += used;
  }

  /** What the clock would say if the current task were charged now, for a tracer to read. */
  get preciseNow(): number {
    const { task, fuel } = running;
    const uncharged = task === this.kernel.idleTask ? 0 : this.fuelCharged - fuel;
    return this.kernel.clock.now + uncharged * nanosecondsPerTick(task);
  }

  /** Charges the current task for work that has no checkpoints, and brings the clock up to date. */
  burn(ticks: number): void {
    if (running.task === this.kernel.idleTask) return;
    running.fuel -= ticks;
    this.chargeTicks();
  }

  /** Passes time without sleeping, as a delay loop does. Due alarms ring at the next checkpoint. */
  spend(nanoseconds: number): void {
    const { clock } = this.kernel;
    clock.now += nanoseconds;
    if (clock.nextDue <= clock.now) this.shortenSlice(0);
  }

  /** Lets a task that cannot be switched run on. */
  extendSlice(): void {
    this.setFuel(isTracingLockup(running.task) ? 0 : LONE_SLICE);
    this.extended = true;
  }

  /** The task can be switched again: make the switch that it was spared. */
  endExtension(): void {
    if (this.extended) this.shortenSlice(0);
    this.extended = false;
  }

  /** Brings the next switch to within `fuel` ticks. */
  shortenSlice(fuel: number): void {
    if (running.task === this.kernel.idleTask || running.fuel <= fuel) return;
    this.chargeTicks();
    this.setFuel(fuel);
  }

  /** Call this inside `Kernel.enter`, or use `Kernel.run`. */
  run({ until, ticks = Infinity, skipTo = 0 }: RunLimits): RunOutcome {
    const { clock } = this.kernel;
    const lastTick = this.ticks + ticks;
    for (;;) {
      if (until?.()) return "done";
      if (this.ticks >= lastTick) return "budget";
      clock.ringDueAlarms();
      let next = this.pickNext();
      if (!next) {
        wentIdle.notify();
        next = this.pickNext();
      }
      if (next) {
        this.resume(next);
        continue;
      }
      const wakeAt = Math.min(clock.nextDue, skipTo);
      if (wakeAt <= clock.now || wakeAt === Infinity) return "idle";
      clock.now = wakeAt;
    }
  }

  private enqueue(task: Task): void {
    if (task.queueIndex >= 0) return;
    task.queueIndex = this.runQueue.push(task) - 1;
    if (task.boundCpu !== undefined || task.inInterrupt) this.pinned.add(task);
    // The task that had the machine to itself now has a rival.
    if (this.runQueue.length === 2 && running.task !== this.kernel.idleTask) {
      this.shortenSlice(this.policy.slice(running.task));
    }
  }

  /** Costs the same however many tasks could run, since only holders and pinned ones can be stuck. */
  private pickNext(): Task | undefined {
    const { runQueue } = this;
    if (this.held === 0) return this.chooseAmong(runQueue);
    const able: Task[] = [];
    const stuck: Task[] = [];
    const sort = (task: Task) => (this.cpuFor(task) >= 0 ? able : stuck).push(task);
    let anyCpuFree = false;
    for (const holders of this.holders) {
      anyCpuFree ||= holders.length === 0;
      for (const task of holders) if (task.queueIndex >= 0) sort(task);
    }
    for (const task of this.pinned) if (!task.holdsCpu) sort(task);
    if (!anyCpuFree) return this.chooseAmong(able);

    for (const task of stuck) this.dequeue(task);
    const next = this.chooseAmong(runQueue);
    for (const task of stuck) this.enqueue(task);
    return next;
  }

  private chooseAmong(candidates: readonly Task[]): Task | undefined {
    return candidates.length > 1 ? this.policy.choose(candidates, this.previous) : candidates[0];
  }

  /** A CPU that the task could run on now, or -1. */
  private cpuFor(task: Task): number {
    if (this.admits(task.cpu, task)) return task.cpu;
    if (task.holdsCpu || task.boundCpu !== undefined) return -1;
    return this.holders.findIndex((_, cpu) => this.admits(cpu, task));
  }

  private admits(cpu: number, task: Task): boolean {
    const top = (this.holders[cpu] as Task[]).at(-1);
    if (top === undefined || top === task) return true;
    if (task.holdsCpu || top.irqsOff || top.kind === "hardirq") return false;
    if (task.kind === "softirq") return top.softirqsOff === 0 && !top.inInterrupt;
    return task.kind === "hardirq";
  }

  private setFuel(fuel: number): void {
    running.fuel = fuel;
    this.fuelCharged = fuel;
  }

  private sliceFor(task: Task): number {
    if (this.singleStep || task.onPreemptible || isTracingLockup(task)) return 0;
    const { clock } = this.kernel;
    const slice = this.runQueue.length > 1 ? this.policy.slice(task) : LONE_SLICE;
    const untilAlarm = (clock.nextDue - clock.now) / nanosecondsPerTick(task);
    return Math.min(slice, LONE_SLICE, Math.ceil(untilAlarm)) | 0;
  }

  private resume(task: Task): void {
    if (this.held > 0) task.cpu = this.cpuFor(task);
    running.task = task;
    running.site = task.site;
    this.setFuel(this.sliceFor(task));
    if (task !== this.previous) {
      this.switches++;
      this.previous = task;
      if (this.kernel.tracers.size > 0) trace({ type: "switch", to: task });
    }

    const finished = this.step(task);
    running.fuel -= SWITCH_TICKS;
    this.chargeTicks();
    task.site = running.site;
    if (finished) this.retire(task);
    else if (task.onPreemptible && !task.atomic) this.holdBack(task, task.onPreemptible);
    else if (task.queueIndex < 0 && task.onPause) this.announcePause(task);
    if (task.boundCpu !== undefined && task.queueIndex >= 0) this.pinned.add(task);
    // A task that sleeps in atomic context has been reported; it must not take its CPU with it.
    const spinning = task.queueIndex >= 0 || task.waitingFor?.blockers !== undefined;
    this.setHoldsCpu(task, !finished && task.atomic && spinning);
    running.task = this.kernel.idleTask;
    running.site = undefined;
  }

  private holdBack(task: Task, until: (carryOn: () => void) => void): void {
    task.onPreemptible = undefined;
    if (task.queueIndex < 0) {
      this.announcePause(task);
      return;
    }
    this.dequeue(task);
    until(() => {
      if (!task.exited && !task.waitingFor) this.enqueue(task);
    });
  }

  private announcePause(task: Task): void {
    const listeners = task.onPause ?? [];
    task.onPause = undefined;
    for (const listener of listeners) listener();
  }

  private step(task: Task): boolean {
    const { doom } = task;
    try {
      if (doom === undefined) return task.body.next().done === true;
      task.doom = undefined;
      return task.body.throw(doom).done === true;
    } catch (error) {
      asOops(error);
      return true;
    }
  }

  private setHoldsCpu(task: Task, holds: boolean): void {
    if (task.holdsCpu === holds) return;
    task.holdsCpu = holds;
    this.held += holds ? 1 : -1;
    const holders = this.holders[task.cpu] as Task[];
    if (holds) holders.push(task);
    else holders.splice(holders.indexOf(task), 1);
  }

  private retire(task: Task): void {
    task.exited = true;
    this.dequeue(task);
    this.tasks.delete(task);
    taskExited.notify(task);
    if (task.onPause) this.announcePause(task);
    task.onExit?.();
  }
}
