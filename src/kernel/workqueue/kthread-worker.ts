// A workqueue that is one thread of the module's own: it runs its work in order, one at a time.

import { type Blocking, running } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import type { Named } from "../core/macro.ts";
import { exportSymbol } from "../core/symbol.ts";
import { acquire, marked, release } from "../data/accesses.ts";
import { cast, requireStruct } from "../data/cast.ts";
import type { CString } from "../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR, PTR_ERR } from "../data/error-pointer.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import type { Pointer, Ptr } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { staticVariable } from "../data/variable.ts";
import { createThread, kthread_bind, kthread_should_stop, stopThread } from "../kthread/kthread.ts";
import { leftCallback } from "../locking/lockdep/awaitable.ts";
import { checkNothingHeld } from "../locking/lockdep/context-exit.ts";
import { GFP_KERNEL } from "../mm/gfp.ts";
import { disown } from "../mm/heap.ts";
import { kfree, kzalloc } from "../mm/slab.ts";
import { stateIfInitialized, stateOf } from "../objects/state.ts";
import { warn } from "../printk/bug.ts";
import { formatText } from "../printk/vsprintf.ts";
import { wake_up_process } from "../process/schedule.ts";
import { currentTaskStruct, type task_struct } from "../process/task-struct.ts";
import { reportWaitForSelf } from "../sched/callback.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { offerCpu } from "../sched/sleep.ts";
import { TASK_IDLE, type Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { Timeout } from "../time/jiffies.ts";
import { timer_list } from "../timers/timer.ts";
import { Delayable } from "./delayable.ts";

/** What a worker calls. It may sleep, which holds up the work behind it. */
export type kthread_work_func_t = (work: kthread_work) => void;
export interface kthread_work extends Pointer {
  func: kthread_work_func_t | null;
  $state: Item | null;
}
/** A function for a `kthread_worker` to call. Set it up with `kthread_init_work`. */
export const kthread_work = kernelStruct("kthread_work", 40, {
  $state: hidden<Item>(),
  func: ptr<kthread_work_func_t | null>(),
});

/** A `kthread_work` with a timer. Set it up with `kthread_init_delayed_work`. */
export const kthread_delayed_work = kernelStruct("kthread_delayed_work", 80, {
  work: kthread_work,
  timer: timer_list,
});
export type kthread_delayed_work = Ptr<typeof kthread_delayed_work>;

/** A thread, `task`, and the work that waits for it. See `kthread_create_worker`. */
export const kthread_worker = kernelStruct("kthread_worker", 56, {
  $state: hidden<Worker>(),
  task: ptr<task_struct | null>(),
});
export type kthread_worker = Ptr<typeof kthread_worker>;

class Worker {
  /** The work that waits its turn, oldest first. Each has a ticket, counted from 1. */
  readonly queued = new Map<Item, number>();
  readonly delayed = new Set<Item>();
  readonly changed = new WaitQueue();
  tickets = 0;
  current: { item: Item; ticket: number } | undefined;
  thread: Task | undefined;

  *serve(): Blocking<void> {
    this.thread = running.task;
    const called = () => this.queued.size > 0 || kthread_should_stop();
    for (;;) {
      yield* this.changed.waitUntil(called, { what: "work" }, { state: TASK_IDLE });
      if (kthread_should_stop()) return;
      const [item, ticket] = this.queued.entries().next().value as [Item, number];
      this.queued.delete(item);
      this.current = { item, ticket };
      try {
        yield* item.execute();
      } finally {
        this.current = undefined;
        release(this);
        this.changed.wakeAll();
      }
      yield* offerCpu();
    }
  }

  /** Waits until all the work with a ticket up to `last` has run or been cancelled. */
  *flush(last: number): Blocking<void> {
    const { thread } = this;
    if (thread === running.task) return reportWaitForSelf("its kthread_worker");
    const oldest = () => this.current?.ticket ?? this.queued.values().next().value ?? Infinity;
    yield* this.changed.waitUntil(() => oldest() > last || thread?.oopsed === true, {
      what: "a kthread_worker to run its work",
      blockers: () => (thread ? [thread] : []),
    });
    acquire(this);
  }
}

class Item extends Delayable<kthread_work> {
  readonly noun = "kthread work";
  private worker: Worker | undefined;

  get undo(): string {
    return this.delayable ? "kthread_cancel_delayed_work_sync" : "kthread_cancel_work_sync";
  }

  queue(worker: Worker, jiffies: number | bigint): boolean {
    const { length, expires } = new Timeout(jiffies);
    release(this);
    if (this.pending || !this.arm()) return false;
    if (this.worker && this.worker !== worker) warn(`${this.what} was queued on a second worker`);
    this.worker = worker;
    if (length === 0) {
      this.submit();
    } else {
      worker.delayed.add(this);
      this.delayUntil(expires);
    }
    return true;
  }

  *execute(): Blocking<void> {
    const { handle } = this;
    const callback = marked(() => handle.func);
    yield* this.run(this.call(callback, handle));
    checkNothingHeld("kthread work");
    leftCallback();
  }

  /** A delay that has not ended is not waited for. */
  *flush(): Blocking<void> {
    const { worker } = this;
    const ticket = worker?.queued.get(this) ?? (this.runner && worker?.current?.ticket);
    if (worker && ticket) yield* worker.flush(ticket);
    acquire(this);
  }

  override reuseFor(handle: Pointer): boolean {
    if (!super.reuseFor(handle)) return false;
    this.worker = undefined;
    return true;
  }

  protected withdraw(): void {
    this.cancelDelay();
    this.worker?.delayed.delete(this);
    if (this.worker?.queued.delete(this)) this.worker.changed.wakeAll();
  }

  protected submit(): void {
    const worker = this.worker as Worker;
    worker.delayed.delete(this);
    worker.queued.set(this, ++worker.tickets);
    worker.changed.wakeAll();
  }
}

function workerOf(worker: kthread_worker): Worker {
  return stateOf(kthread_worker, worker, "kthread_init_worker");
}

function itemOf(work: kthread_work): Item {
  return stateOf(kthread_work, work, "kthread_init_work");
}

function workIn(delayed: kthread_delayed_work): kthread_work {
  return requireStruct(kthread_delayed_work, delayed).work;
}

/** Sets up a worker with no thread. Give it one with `kthread_run(kthread_worker_fn, worker, name)`. */
export function kthread_init_worker(worker: kthread_worker): void {
  requireStruct(kthread_worker, worker).$state = new Worker();
  worker.task = null;
}

/** The function of a worker's thread: runs its work until `kthread_stop`. May sleep. */
export const kthread_worker_fn = exportSymbol(function* (worker: kthread_worker): Blocking<number> {
  const state = workerOf(worker);
  if (!marked(() => worker.task)) marked(() => Reflect.set(worker, "task", currentTaskStruct()));
  yield* state.serve();
  return 0;
});

/** As `kthread_create_worker`, with the thread tied to one CPU unless that is -1. May sleep. */
export function kthread_create_worker_on_cpu(
  cpu: number,
  _flags: number,
  nameFormat: CString,
  ...args: unknown[]
): kthread_worker | ErrPtr {
  const name = formatText(nameFormat, args);
  const worker = cast(kthread_worker, kzalloc(kthread_worker.size, GFP_KERNEL));
  if (!worker) return ERR_PTR(-ENOMEM);
  // A worker that is forgotten is reported once, as its thread.
  disown(worker);
  kthread_init_worker(worker);
  const task = createThread(name, kthread_worker_fn, worker, "kthread_destroy_worker");
  if (IS_ERR(task)) {
    kfree(worker);
    return ERR_PTR(PTR_ERR(task));
  }
  if (cpu !== -1) kthread_bind(task, cpu);
  worker.task = task;
  wake_up_process(task);
  return worker;
}

/** Starts a worker, named as by printk. Fails with ERR_PTR(-ENOMEM) or ERR_PTR(-EAGAIN). May sleep. */
export function kthread_create_worker(
  flags: number,
  nameFormat: CString,
  ...args: unknown[]
): kthread_worker | ErrPtr {
  return kthread_create_worker_on_cpu(-1, flags, nameFormat, ...args);
}

function flushWorker(worker: kthread_worker): Blocking<void> {
  might_sleep();
  const state = workerOf(worker);
  return state.flush(state.tickets);
}

/** Waits for all the work that is queued now. May sleep. */
export const kthread_flush_worker = exportSymbol(flushWorker);

/** Runs what is queued, stops the thread and frees the worker. Cancel delayed work first. May sleep. */
export const kthread_destroy_worker = exportSymbol(function* (
  worker: kthread_worker,
): Blocking<void> {
  const { queued, delayed } = workerOf(worker);
  yield* flushWorker(worker);
  yield* stopThread(worker.task);
  for (const item of [...delayed, ...queued.keys()]) {
    warn(`a kthread_worker was destroyed while ${item.what} was pending`);
    item.cancel();
  }
  kfree(worker);
});

function setUp(work: kthread_work, callback: kthread_work_func_t, timer?: timer_list): void {
  const handle = requireStruct(kthread_work, work);
  const item = handle.$state?.reuseFor(handle) ? handle.$state : new Item(handle);
  item.setTimer(timer);
  handle.$state = item;
  handle.func = callback;
}

/** Sets up work that will call `callback(work)`. */
export function kthread_init_work(work: kthread_work, callback: kthread_work_func_t): void {
  setUp(work, callback);
}

/** Sets up delayed work. Its function is given the `work` field. */
export function kthread_init_delayed_work(
  delayed: kthread_delayed_work,
  callback: kthread_work_func_t,
): void {
  const { work, timer } = requireStruct(kthread_delayed_work, delayed);
  setUp(work, callback, timer);
}

/** Declares work that is ready to queue: `const work = DEFINE_KTHREAD_WORK(callback)`. */
export function DEFINE_KTHREAD_WORK(...args: Named<[callback: kthread_work_func_t]>): kthread_work {
  const work = staticVariable(kthread_work);
  kthread_init_work(work, args.at(-1) as kthread_work_func_t);
  return work;
}

/** Queues work after `delay` jiffies. False if it was pending already. Never sleeps. */
export function kthread_queue_delayed_work(
  worker: kthread_worker,
  delayed: kthread_delayed_work,
  delay: number | bigint,
): boolean {
  return itemOf(workIn(delayed)).queue(workerOf(worker), delay);
}

/** Queues work, which must always go to the same worker. False if it was pending. Never sleeps. */
export function kthread_queue_work(worker: kthread_worker, work: kthread_work): boolean {
  return itemOf(work).queue(workerOf(worker), 0);
}

/** Queues delayed work, or gives it a new delay. True if it was pending. Never sleeps. */
export function kthread_mod_delayed_work(
  worker: kthread_worker,
  delayed: kthread_delayed_work,
  delay: number | bigint,
): boolean {
  const wasPending = itemOf(workIn(delayed)).cancel();
  kthread_queue_delayed_work(worker, delayed, delay);
  return wasPending;
}

/** Waits for work that is queued or running. May sleep. */
export const kthread_flush_work = exportSymbol((work: kthread_work) => {
  might_sleep();
  return itemOf(work).flush();
});

function* cancelAndWait(work: kthread_work): Blocking<boolean> {
  might_sleep();
  const item = stateIfInitialized(kthread_work, work, "kthread_init_work");
  const wasPending = item?.pending ?? false;
  if (item) yield* item.stop();
  return wasPending;
}

/** Cancels work, and waits for it if it is running. True if it was pending. May sleep. */
export const kthread_cancel_work_sync = exportSymbol(cancelAndWait);
/** `kthread_cancel_work_sync` for delayed work. May sleep. */
export const kthread_cancel_delayed_work_sync = exportSymbol((delayed: kthread_delayed_work) =>
  cancelAndWait(workIn(delayed)),
);
