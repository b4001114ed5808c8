// A test's processes: those that it spawns, and the one that makes its own calls.
import { running } from "../kernel/core/context.ts";
import { Oops } from "../kernel/core/report.ts";
import {
  SIGALRM,
  SIGHUP,
  SIGINT,
  SIGKILL,
  SIGTERM,
  SIGUSR1,
  SIGUSR2,
} from "../kernel/process/signal.ts";
import { inspectTask } from "../kernel/sched/inspect.ts";
import { block } from "../kernel/sched/sleep.ts";
import { TASK_INTERRUPTIBLE, type Task } from "../kernel/sched/task.ts";
import { startProcess } from "../kernel/user-process.ts";
import type { Call, Syscalls } from "./calls.ts";
import { UnfinishedTask } from "./errors.ts";
import type { Harness } from "./harness.ts";
import { type Program, runProgram } from "./program.ts";

const SIGNALS = { SIGHUP, SIGINT, SIGKILL, SIGUSR1, SIGUSR2, SIGALRM, SIGTERM };
export type SignalName = keyof typeof SIGNALS;

/** A process that runs beside the test, whenever the kernel does. */
export interface TestTask<Result = unknown> {
  /** It stays "ready" until the kernel next runs: see `settle`. */
  readonly state: "ready" | "blocked" | "done";
  /** Runs the kernel until it ends, skipping time as needed. Gives its result, or throws its error. */
  wait(): Result;
  /** An interruptible call then fails with EINTR, and SIGKILL ends the task. The default is SIGINT. */
  signal(name?: SignalName): void;
}

/** What waiting gives for a task that a fatal finding has ended, once the finding is accounted for. */
export class Oopsed extends Error {}

type Outcome<Result> = { value: Result } | { error: unknown };

function* outcomeOf<Result>(work: () => Call<Result>): Call<Outcome<Result>> {
  try {
    return { value: yield* work() };
  } catch (error) {
    if (error instanceof Oops) throw error;
    return { error };
  }
}

function describeState(harness: Harness, task: Task): string {
  const { waitingFor, at } = harness.kernel.enter(() => inspectTask(task));
  const state = waitingFor ? `is blocked, waiting for ${waitingFor}` : "is still running";
  return at ? `${state} at ${at}` : state;
}

function conclude<Result>(
  harness: Harness,
  task: Task,
  outcome: Outcome<Result> | undefined,
): Result {
  harness.check();
  if (outcome && "value" in outcome) return outcome.value;
  if (outcome) throw outcome.error;
  if (task.exited) throw new Oopsed(`${task.comm} was ended by a fatal finding`);
  const advice = "A call that is meant to block goes in kernel.spawn().";
  throw new Error(`${task.comm} ${describeState(harness, task)}. ${advice}`);
}

export class SpawnedTask<Result> implements TestTask<Result> {
  readonly task: Task;
  outcome: Outcome<Result> | undefined;
  awaited = false;
  /** Made here for its trace. */
  private readonly unfinished = new UnfinishedTask();

  constructor(
    private readonly harness: Harness,
    comm: string,
    program: Program<Result>,
    calls: Syscalls,
  ) {
    const body = this.run(() => runProgram(program, calls));
    this.task = harness.inside
      ? startProcess(comm, body)
      : harness.kernel.enter(() => startProcess(comm, body));
  }

  private *run(work: () => Call<Result>): Call<void> {
    this.outcome = yield* outcomeOf(work);
  }

  /** Says that the rest of its program, with any assertion in it, is never going to run. */
  cutShort(): UnfinishedTask {
    const { task, harness, unfinished } = this;
    const state = describeState(harness, task);
    const advice = "Call its wait(), or end it with signal().";
    unfinished.message = `${task.comm} ${state} as the test ends, so the rest of it never ran. ${advice}`;
    unfinished.stack = unfinished.stack?.replace(/.*/, () => String(unfinished));
    return unfinished;
  }

  get state(): TestTask["state"] {
    return this.task.exited ? "done" : this.task.queued ? "ready" : "blocked";
  }

  wait(): Result {
    this.harness.runUntil(() => this.task.exited);
    this.awaited = this.task.exited;
    return conclude(this.harness, this.task, this.outcome);
  }

  signal(name: SignalName = "SIGINT"): void {
    const number = SIGNALS[name];
    if (typeof number !== "number") throw new TypeError(`there is no signal ${name}`);
    const { kernel } = this.harness;
    const send = () => kernel.scheduler.signal(this.task, number);
    if (this.task.exited) return;
    if (this.harness.inside) send();
    else kernel.enter(send);
  }
}

/** Makes the test's own calls one after another, so that its mappings last between them. */
export class OwnProcess {
  readonly task: Task;
  private next: (() => Call<void>) | undefined;
  private ending = false;

  constructor(private readonly harness: Harness) {
    this.task = harness.kernel.enter(() => startProcess("test", this.serve()));
  }

  /** False once it has oopsed, or has been left in a call that never returned. */
  get usable(): boolean {
    return !this.task.exited && !this.next;
  }

  call<Result>(work: () => Call<Result>): Result {
    const { harness, task } = this;
    let outcome: Outcome<Result> | undefined;
    this.next = function* () {
      outcome = yield* outcomeOf(work);
    };
    harness.kernel.enter(() => harness.kernel.scheduler.wake(task));
    harness.runUntil(() => outcome !== undefined || task.exited);
    try {
      return conclude(harness, task, outcome);
    } finally {
      if (!outcome) {
        // Otherwise its call would go on to take what the test's next one sends.
        this.end();
        harness.settle();
      }
    }
  }

  end(): void {
    const { kernel } = this.harness;
    this.ending = true;
    kernel.enter(() => kernel.scheduler.signal(this.task, SIGKILL));
  }

  private *serve(): Call<void> {
    const { task } = running;
    while (!this.ending) {
      task.signals = 0;
      if (this.next) {
        yield* this.next();
        this.next = undefined;
      } else {
        task.state = TASK_INTERRUPTIBLE;
        yield* block({ what: "the test's next call" });
      }
    }
  }
}
