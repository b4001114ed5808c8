// Kernel threads: a module's own tasks.

import { type Blocking, running } from "../core/context.ts";
import { EAGAIN, EBUSY, EINTR, ENOMEM, ENOSYS } from "../core/errno.ts";
import { badArgument } from "../core/exceptions.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { Oops } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { acquire, release } from "../data/accesses.ts";
import { type CString, stringOf } from "../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR } from "../data/error-pointer.ts";
import { requireCpu, requireFunction } from "../objects/arguments.ts";
import { type Registration, register } from "../objects/registration.ts";
import { warn } from "../printk/bug.ts";
import { formatText } from "../printk/vsprintf.ts";
import { wake_up_process } from "../process/schedule.ts";
import { put_task_struct } from "../process/task-references.ts";
import { TASK_COMM_LEN, type task_struct, taskOf, taskStructOf } from "../process/task-struct.ts";
import { abort, reportWaitForSelf, runCallback } from "../sched/callback.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { perTask, STOP_REQUEST, TASK_IDLE, TASK_PARKED, type Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { complete, type completion } from "../wait/completion.ts";

/** With this many tasks, creating a thread fails with -EAGAIN. It is Linux's default `pid_max`. */
export const MAX_TASKS = 32_768;

/** Unwinds a thread as an oops does, past every `catch` and `finally`, but is no mistake. */
class ThreadExit extends Oops {
  constructor() {
    super(undefined as never);
  }
}

export class Kthread {
  readonly task: Task;
  shouldStop = false;
  shouldPark = false;
  parked = false;
  /** What `kthread_stop` gives. It stays so if the function never runs. */
  result = -EINTR;
  readonly unparked = new WaitQueue();
  /** Those who wait for it to park or to exit. */
  private readonly onlookers = new WaitQueue();
  private readonly registration: Registration;

  constructor(
    name: string,
    private readonly threadFunction: (data: unknown) => number,
    readonly data: unknown,
    undo: string,
  ) {
    const options = {
      comm: name.slice(0, TASK_COMM_LEN - 1),
      kind: "kthread",
      asleep: true,
    } as const;
    this.task = running.kernel.scheduler.spawn(options, this.main());
    this.registration = register({
      what: this.what,
      undo,
      revoke: () => abort(this.task),
    });
    this.task.whenExited(() => {
      this.registration.end();
      release(this);
      this.onlookers.wakeAll();
    });
    slotOf(this.task).thread = this;
  }

  get what(): string {
    return `thread "${this.task.comm}"`;
  }

  private *main(): Blocking<void> {
    acquire(this.task);
    if (this.shouldStop) return;
    if (this.shouldPark) yield* this.parkIfAsked();
    else acquire(this);
    try {
      this.result = (yield* runCallback(this, this.threadFunction, this.data)) ?? 0;
    } catch (error) {
      if (!(error instanceof ThreadExit)) throw error;
    }
  }

  *parkIfAsked(): Blocking<void> {
    // Parking is announced afresh each time, in case it was unparked and parked again unseen.
    const released = () => {
      this.parked = this.shouldPark;
      if (this.parked) this.onlookers.wakeAll();
      return !this.parked;
    };
    release(this);
    const state = TASK_IDLE | TASK_PARKED;
    yield* this.unparked.waitUntil(released, { what: "kthread_unpark()" }, { state });
    acquire(this);
  }

  /** Wakes it to see a new request, and waits until `done`. */
  *ask(done: () => boolean, what: string): Blocking<void> {
    const { task } = this;
    release(this);
    running.kernel.scheduler.wake(task);
    if (task === running.task) {
      reportWaitForSelf(this.what);
      return;
    }
    yield* this.onlookers.waitUntil(done, {
      what: `${this.what} to ${what}`,
      blockers: () => [task],
    });
    acquire(this);
  }
}

const slotOf = perTask((): { thread?: Kthread } => ({}));

function threadOf(task: Task): Kthread {
  return slotOf(task).thread ?? badArgument(`"${task.comm}" is no thread from kthread_create()`);
}

/**
 * Creates a thread that will call `threadFunction(data)` once `wake_up_process` starts it. Its name
 * is formatted as by printk. Fails with ERR_PTR(-ENOMEM) or ERR_PTR(-EAGAIN). May sleep.
 */
export function kthread_create<Data>(
  threadFunction: (data: Data) => number,
  data: Data,
  nameFormat: CString,
  ...args: unknown[]
): task_struct | ErrPtr {
  might_sleep();
  requireFunction(threadFunction, "the thread's function");
  return createThread(formatText(nameFormat, args), threadFunction, data, "kthread_stop");
}

/** `undo` is the call that ends the thread. */
export function createThread<Data>(
  name: string,
  threadFunction: (data: Data) => number,
  data: Data,
  undo: string,
): task_struct | ErrPtr {
  if (shouldFail("allocation")) return ERR_PTR(-ENOMEM);
  if (running.kernel.scheduler.tasks.size >= MAX_TASKS) return ERR_PTR(-EAGAIN);
  return taskStructOf(
    new Kthread(name, threadFunction as (data: unknown) => number, data, undo).task,
  );
}

/** `kthread_create`, then `wake_up_process`. May sleep. */
export const kthread_run: typeof kthread_create = (...args) => {
  const task = kthread_create(...args);
  if (!IS_ERR(task)) wake_up_process(task);
  return task;
};

/** Ties a thread that has not been started to one CPU. */
export function kthread_bind(task: task_struct, cpu: number): void {
  const target = taskOf(task);
  if (target.queued) {
    warn(`"${target.comm}" was bound to a CPU while it was running`);
    return;
  }
  target.boundCpu = requireCpu(cpu);
  target.cpu = cpu;
}

/** `kthread_create` and `kthread_bind`. The name's format is given the CPU. May sleep. */
export function kthread_create_on_cpu<Data>(
  threadFunction: (data: Data) => number,
  data: Data,
  cpu: number,
  nameFormat: CString,
): task_struct | ErrPtr {
  const args = stringOf(nameFormat).includes("%") ? [cpu] : [];
  const task = kthread_create(threadFunction, data, nameFormat, ...args);
  if (!IS_ERR(task)) kthread_bind(task, cpu);
  return task;
}

/** `kthread_create_on_cpu`, then `wake_up_process`. May sleep. */
export const kthread_run_on_cpu: typeof kthread_create_on_cpu = (...args) => {
  const task = kthread_create_on_cpu(...args);
  if (!IS_ERR(task)) wake_up_process(task);
  return task;
};

/** Whether `kthread_stop` has been called for this thread, which should then return. */
export function kthread_should_stop(): boolean {
  const { task } = running;
  // Workers and interrupt threads are kernel threads too, which nobody asks to stop.
  if (task.kind === "kthread" && !slotOf(task).thread) return false;
  const thread = threadOf(task);
  if (thread.shouldStop) acquire(thread);
  return thread.shouldStop;
}

/** False in any task that is no thread from `kthread_create`. */
export function askedToStopOrPark(): boolean {
  const { thread } = slotOf(running.task);
  return thread !== undefined && (thread.shouldStop || thread.shouldPark);
}

export function* stopThread(task: task_struct | null): Blocking<number> {
  might_sleep();
  const thread = threadOf(taskOf(task));
  thread.shouldStop = true;
  thread.shouldPark = false;
  thread.task.signals |= STOP_REQUEST;
  yield* thread.ask(() => thread.task.exited, "stop");
  return thread.result;
}

/**
 * Asks a thread to stop, wakes it, and waits for it to exit. Gives what its function returned, or
 * -EINTR if it never ran. A thread that may exit by itself needs `get_task_struct`. May sleep.
 */
export const kthread_stop = exportSymbol(stopThread);

/** `kthread_stop`, then `put_task_struct`. May sleep. */
export const kthread_stop_put = exportSymbol(function* (
  task: task_struct | null,
): Blocking<number> {
  const result = yield* stopThread(task);
  put_task_struct(task);
  return result;
});

/** Ends the calling thread, as if its function had returned `result`. */
export function kthread_exit(result: number): never {
  threadOf(running.task).result = result;
  throw new ThreadExit();
}

/** As `kthread_exit`, which took its place for modules in Linux 5.17. It cannot end a process here. */
export function do_exit(code: number): never {
  kthread_exit(code);
}

/** Completes `done` and ends the calling thread, so that no more of the module's code runs. */
export function kthread_complete_and_exit(done: completion | null, result: number): never {
  if (done) complete(done);
  kthread_exit(result);
}

/** The `data` that a thread was created with. */
export function kthread_data(task: task_struct): VoidPointer {
  return threadOf(taskOf(task)).data;
}

/** Whether `kthread_park` has been called for this thread, which should then call `kthread_parkme`. */
export function kthread_should_park(): boolean {
  return threadOf(running.task).shouldPark;
}

/** Sleeps for as long as the calling thread is asked to park. May sleep. */
export const kthread_parkme = exportSymbol(() => {
  might_sleep();
  return threadOf(running.task).parkIfAsked();
});

/** Asks a thread to pause, and waits until it has. Gives 0, -ENOSYS or -EBUSY. May sleep. */
export const kthread_park = exportSymbol(function* (task: task_struct | null): Blocking<number> {
  might_sleep();
  const thread = threadOf(taskOf(task));
  if (thread.task.exited || thread.shouldPark) {
    warn(`${thread.what} cannot be parked: it ${thread.shouldPark ? "is already" : "has exited"}`);
    return thread.shouldPark ? -EBUSY : -ENOSYS;
  }
  thread.shouldPark = true;
  if (thread.task !== running.task)
    yield* thread.ask(() => thread.parked || thread.task.exited, "park");
  return 0;
});

/** Lets a parked thread go on. */
export function kthread_unpark(task: task_struct | null): void {
  const thread = threadOf(taskOf(task));
  release(thread);
  thread.shouldPark = false;
  thread.parked = false;
  thread.unparked.wakeAll();
}
