import type { Blocking } from "../core/context.ts";
import type { Thrown } from "../core/exceptions.ts";
import type { Finding } from "../core/finding.ts";
import type { Module } from "../core/module.ts";
import { Notifier } from "../core/notifier.ts";
import type { Oops } from "../core/report.ts";
import type { Site } from "../core/site.ts";

/** Running, or ready to run. */
export const TASK_RUNNING: number = 0;
/** Asleep until woken, or until a signal arrives. */
export const TASK_INTERRUPTIBLE: number = 1;
/** Asleep until woken, whatever signals arrive. */
export const TASK_UNINTERRUPTIBLE: number = 2;
/** The state bit that lets a fatal signal end an uninterruptible sleep. */
export const TASK_WAKEKILL: number = 0x100;
/** Added to the state of a parked thread, which `wake_up_process` leaves alone. */
export const TASK_PARKED: number = 0x40;
/** Asleep until woken, or until a fatal signal arrives. */
export const TASK_KILLABLE: number = TASK_UNINTERRUPTIBLE | TASK_WAKEKILL;
/** The state bit that keeps a long sleep from counting as a hang. */
export const TASK_NOLOAD: number = 0x400;
/** Asleep with nothing to do: uninterruptible, yet not hung. */
export const TASK_IDLE: number = TASK_UNINTERRUPTIBLE | TASK_NOLOAD;
/** Either kind of ordinary sleep, as a mask for waking. */
export const TASK_NORMAL: number = TASK_INTERRUPTIBLE | TASK_UNINTERRUPTIBLE;

/** The bit of `Task.signals` that `kthread_stop` sets: it ends a sleep as a signal does. */
export const STOP_REQUEST = 1 << 31;

/** A signal's bit in `Task.signals`. The real-time signals share one. */
export function signalBit(signal: number): number {
  return 1 << (Math.min(signal, 31) - 1);
}

const SIGKILL_BIT = signalBit(9);

/** Linux runs the last two on the stack of whatever they interrupt; here each has a task. */
export type TaskKind = "user" | "kthread" | "softirq" | "hardirq";

export interface TaskOptions {
  comm: string;
  kind: TaskKind;
  /** The only CPU that it may run on. */
  cpu?: number;
  /** Created asleep, until the first `wake`. */
  asleep?: boolean;
  /** A real thread's id, or for a worker, the pid of the one whose place it takes. */
  pid?: number;
}

/** What a sleeping task waits for. */
export interface WaitReason {
  /** To follow "waiting for": `mutex lock`, `a timer`. */
  readonly what: string;
  /** The tasks that have to act before the wait can end, if they are known. */
  readonly blockers?: () => readonly Task[];
  /** The condition of a `wait_event`, which may run module code. */
  readonly condition?: () => Blocking<unknown>;
}

/** How many of the `perTask` declarations have been used. */
let slots = 0;

/** Anything that the scheduler runs: a process, a kernel thread or an interrupt. */
export class Task {
  comm: string;
  readonly kind: TaskKind;

  // The scheduler's. A task that sets its state to a sleep stays runnable until it calls `block`.
  state = TASK_RUNNING;
  /** Its place in the run queue, or -1. */
  queueIndex = -1;
  /** The CPU that it runs on, or last ran on. */
  cpu: number;
  boundCpu: number | undefined;
  /** Whether it was switched out in atomic context, and so still occupies its CPU. */
  holdsCpu = false;
  exited = false;
  waitingFor: WaitReason | undefined;
  /** When it last went to sleep, in nanoseconds. */
  sleptAt = 0;
  /** When that sleep was to end by itself, or Infinity. */
  deadline = Infinity;
  /** How often it has gone to sleep. */
  sleeps = 0;
  /** How often it has offered its CPU since it last slept. */
  offers = 0;
  /** Thrown into it when it next runs. */
  pendingOops: Oops | undefined;
  /** The signals sent to it, as a mask with bit N-1 for signal N. */
  signals = 0;
  /** Whether it stands for a real program, which may catch a signal, and restarts its own calls. */
  handlesSignals = false;

  // What makes a context atomic.
  preemptCount = 0;
  softirqsOff = 0;
  irqsOff: boolean;
  rcuDepth = 0;

  // The watchdog's: what it has used since it last slept or offered the CPU.
  busyTicks = 0;
  /** How many times the usual work it may do before the watchdog ends it. */
  lockupFactor = 1;
  outermostLoop: { site: Site; depth: number } | undefined;

  // Its stack of module functions, kept by checkpoint.ts.
  module: Module | undefined;
  /** Its line while it is switched out; `running.site` has it otherwise. */
  site: Site | undefined;
  readonly callers: (Site | undefined)[] = [];
  readonly callerModules: (Module | undefined)[] = [];
  /**
   * Stack variables, each with the length of `callers` in the function that declared it. `used` is
   * the bytes that it and those before it take, where the language has a stack of limited size.
   */
  readonly locals: { depth: number; block: { free(site: Site): void }; used?: number }[] = [];
  /** Where the latest module function returned: the line to blame for a wrong result. */
  returnedAt: Site | undefined;
  /** Above zero inside a callback of native code, which cannot be switched away from. */
  nativeDepth = 0;
  /** Above zero while its accesses are marked ones. */
  markedDepth = 0;

  thrown: Thrown | undefined;
  oopsed = false;
  private ownFindings: Set<Finding> | undefined;
  /** See `whenPaused`. */
  paused: Notifier<[]> | undefined;
  /** Called once it is no longer atomic. It stands still until the function it is given is called. */
  onPreemptible: ((carryOn: () => void) => void) | undefined;
  /** See `whenExited`. */
  ended: Notifier<[]> | undefined;
  /** See `perTask`. */
  readonly subsystems: unknown[] = new Array(slots);

  constructor(
    readonly pid: number,
    options: TaskOptions,
    readonly body: Blocking<unknown>,
  ) {
    this.comm = options.comm;
    this.kind = options.kind;
    this.boundCpu = options.cpu;
    this.cpu = options.cpu ?? 0;
    this.irqsOff = options.kind === "hardirq";
  }

  /** What it has run into. Most tasks never do, so the set is made on demand. */
  get findings(): Set<Finding> {
    this.ownFindings ??= new Set();
    return this.ownFindings;
  }

  /** Whether it is on the run queue: running, or ready to. */
  get queued(): boolean {
    return this.queueIndex >= 0;
  }

  get inInterrupt(): boolean {
    return this.kind === "softirq" || this.kind === "hardirq";
  }

  /** Whether no other task may take its CPU. */
  get atomic(): boolean {
    return this.preemptCount > 0 || this.softirqsOff > 0 || this.irqsOff || this.inInterrupt;
  }

  /** Calls `listener` once, when the task next sleeps or exits. */
  whenPaused(listener: () => void): void {
    this.paused ??= new Notifier();
    this.paused.subscribe(listener);
  }

  whenExited(listener: () => void): void {
    this.ended ??= new Notifier();
    this.ended.subscribe(listener);
  }

  /** Whether a pending signal ends a sleep in `state`. */
  signalEnds(state: number): boolean {
    if (this.signals === 0) return false;
    if (state & TASK_INTERRUPTIBLE) return true;
    return (state & TASK_WAKEKILL) !== 0 && this.fatalSignalPending;
  }

  get fatalSignalPending(): boolean {
    const allAreFatal = this.kind === "user" && !this.handlesSignals;
    return allAreFatal ? this.signals !== 0 : (this.signals & SIGKILL_BIT) !== 0;
  }
}

/** Declares what a subsystem keeps for each task, such as its held locks or its open files. */
export function perTask<State>(create: (task: Task) => State): (task: Task) => State {
  let slot: number | undefined;
  return (task) => {
    // Numbered at first use, so that a task has no room for subsystems that nothing uses.
    slot ??= slots++;
    task.subsystems[slot] ??= create(task);
    return task.subsystems[slot] as State;
  };
}
