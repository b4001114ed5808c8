// Waiting by hand: what `wait_event` does, one step at a time.
import { type Blocking, running } from "../core/context.ts";
import { ERESTARTSYS } from "../core/errno.ts";
import type { Site } from "../core/site.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire } from "../debug/accesses.ts";
import { FREED_WHILE_IN_USE } from "../debug/findings.ts";
import { report } from "../debug/report.ts";
import { warn } from "../lib/bug.ts";
import { spin_lock_irq, spin_unlock_irq, type spinlock_t } from "../locking/spinlock.ts";
import type { Block, BlockUser } from "../mm/block.ts";
import { requireStruct } from "../mm/cast.ts";
import type { Ptr } from "../mm/pointer.ts";
import { hidden } from "../mm/reference.ts";
import { kernelStruct } from "../mm/struct.ts";
import { variable } from "../mm/variable.ts";
import { MAX_SCHEDULE_TIMEOUT } from "../time/jiffies.ts";
import { stateOf } from "./kernel-object.ts";
import { schedule_timeout, set_current_state } from "./schedule.ts";
import { TASK_INTERRUPTIBLE, TASK_RUNNING, TASK_UNINTERRUPTIBLE, type Task } from "./task.ts";
import { type task_struct, taskOf } from "./task-struct.ts";
import { type Condition, markedTest, queueOf, type wait_queue_head_t } from "./wait.ts";
import type { Waiter, WaitQueue } from "./wait-queue.ts";

class Entry implements Waiter, BlockUser {
  exclusive = false;
  queued: { queue: WaitQueue; memory: Block; site: Site | undefined } | undefined;

  /** One that is not `persistent` leaves its queue when it is woken. */
  constructor(
    private readonly task: Task,
    readonly persistent: boolean,
  ) {}

  wake(states: number): boolean {
    const woken = running.kernel.scheduler.wake(this.task, states);
    if (woken && !this.persistent) this.leave();
    return woken;
  }

  join(head: wait_queue_head_t, entry: wait_queue_entry_t, exclusive: boolean): void {
    const queue = queueOf(head);
    this.exclusive = exclusive;
    this.queued = { queue, memory: entry.$block, site: running.site };
    entry.$block.addUser(this);
    queue.add(this);
  }

  leave(): void {
    this.queued?.queue.remove(this);
    this.queued?.memory.removeUser(this);
    this.queued = undefined;
  }

  memoryFreed(block: Block): void {
    if (!this.task.oopsed) {
      report(FREED_WHILE_IN_USE, {
        message: `${block.describe()} ended while it was still on a wait queue`,
        sites: [
          ["ends here", block.freedAt],
          ["queued here", this.queued?.site],
        ],
        help: `Call ${this.persistent ? "remove_wait_queue" : "finish_wait"}() on every path out.`,
      });
    }
    this.leave();
  }
}

/** One task's place in a wait queue. It must have left the queue before it goes out of scope. */
export const wait_queue_entry_t = kernelStruct("wait_queue_entry_t", 40, {
  $state: hidden<Entry>(),
});
export type wait_queue_entry_t = Ptr<typeof wait_queue_entry_t>;
/** `wait_queue_entry_t`, under its struct's name. */
export const wait_queue_entry = wait_queue_entry_t;
export type wait_queue_entry = wait_queue_entry_t;

function entryOf(entry: wait_queue_entry_t): Entry {
  return stateOf(wait_queue_entry_t, entry, "init_wait");
}

/** Sets up an entry for the current task, for use with `prepare_to_wait`. */
export function init_wait(entry: wait_queue_entry_t): void {
  requireStruct(wait_queue_entry_t, entry).$state = new Entry(running.task, false);
}

/** Sets up an entry for a task, for use with `add_wait_queue`. */
export function init_waitqueue_entry(entry: wait_queue_entry_t, task: task_struct): void {
  requireStruct(wait_queue_entry_t, entry).$state = new Entry(taskOf(task), true);
}

/** Declares an entry for the current task, for `prepare_to_wait`: `const wait = DEFINE_WAIT()`. */
export function DEFINE_WAIT(_name?: string): wait_queue_entry_t {
  return variable(wait_queue_entry_t, { $state: new Entry(running.task, false) });
}

/** Declares an entry for `add_wait_queue`: `const wait = DECLARE_WAITQUEUE(current)`. */
export function DECLARE_WAITQUEUE(
  ...args: [task_struct] | [name: string, task_struct]
): wait_queue_entry_t {
  return variable(wait_queue_entry_t, {
    $state: new Entry(taskOf(args.at(-1) as task_struct), true),
  });
}

function adding(exclusive: boolean) {
  return (head: wait_queue_head_t, entry: wait_queue_entry_t): void => {
    const state = entryOf(entry);
    if (state.queued) warn("a wait queue entry was added while it was on a queue");
    else state.join(head, entry, exclusive);
  };
}

/** Puts an entry on a queue, where it stays until `remove_wait_queue`. */
export const add_wait_queue = adding(false);
/** As `add_wait_queue`, but each `wake_up` wakes only the longest such waiter. */
export const add_wait_queue_exclusive = adding(true);

/** Takes an entry off its queue. */
export function remove_wait_queue(head: wait_queue_head_t, entry: wait_queue_entry_t): void {
  acquire(queueOf(head));
  entryOf(entry).leave();
}

function preparing(exclusive: boolean) {
  return (head: wait_queue_head_t, entry: wait_queue_entry_t, state: number): void => {
    if (!entryOf(entry).queued) entryOf(entry).join(head, entry, exclusive);
    acquire(queueOf(head));
    set_current_state(state);
  };
}

/** Joins the queue and sets the task's state. Test the condition after this, then `schedule`. */
export const prepare_to_wait = preparing(false);
/** As `prepare_to_wait`, but each `wake_up` wakes only the longest such waiter. */
export const prepare_to_wait_exclusive = preparing(true);

/** Leaves the queue and goes back to TASK_RUNNING. Call it on every path after `prepare_to_wait`. */
export function finish_wait(head: wait_queue_head_t, entry: wait_queue_entry_t): void {
  set_current_state(TASK_RUNNING);
  remove_wait_queue(head, entry);
}

/** Gives the jiffies left (at least 1) if the condition holds, 0 if they ran out, or -ERESTARTSYS. */
function* waitUnlocked(
  head: wait_queue_head_t,
  condition: Condition,
  lock: spinlock_t,
  state: number,
  jiffies: number | bigint,
): Blocking<number> {
  const { task } = running;
  const queue = queueOf(head);
  const holds = markedTest(queue, condition);
  const waiter = new Entry(task, true);
  queue.add(waiter);
  try {
    for (let left = Number(jiffies); ; ) {
      task.state = state;
      if (yield* holds()) return Math.max(1, left);
      if (left <= 0) return 0;
      if (task.signalEnds(state)) return -ERESTARTSYS;
      yield* call(spin_unlock_irq, lock);
      left = yield* call(schedule_timeout, left);
      yield* call(spin_lock_irq, lock);
    }
  } finally {
    task.state = TASK_RUNNING;
    queue.remove(waiter);
  }
}

function untimed(state: number) {
  return exportSymbol(function* (
    head: wait_queue_head_t,
    condition: Condition,
    lock: spinlock_t,
  ): Blocking<number> {
    return Math.min(0, yield* waitUnlocked(head, condition, lock, state, MAX_SCHEDULE_TIMEOUT));
  });
}

function timed(state: number) {
  return exportSymbol(
    (head: wait_queue_head_t, condition: Condition, lock: spinlock_t, jiffies: number | bigint) =>
      waitUnlocked(head, condition, lock, state, jiffies),
  );
}

/** `wait_event` for a caller under `spin_lock_irq(lock)`, which it drops only to sleep. May sleep. */
export const wait_event_lock_irq = untimed(TASK_UNINTERRUPTIBLE);
/** As `wait_event_lock_irq`. Gives 0, or -ERESTARTSYS at a signal. May sleep. */
export const wait_event_interruptible_lock_irq = untimed(TASK_INTERRUPTIBLE);
/** As `wait_event_lock_irq`, with the results of `wait_event_timeout`. May sleep. */
export const wait_event_lock_irq_timeout = timed(TASK_UNINTERRUPTIBLE);
/** As `wait_event_lock_irq_timeout`, or gives -ERESTARTSYS at a signal. May sleep. */
export const wait_event_interruptible_lock_irq_timeout = timed(TASK_INTERRUPTIBLE);
