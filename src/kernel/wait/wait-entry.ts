// Waiting by hand: what `wait_event` does, one step at a time.

import { running } from "../core/context.ts";
import { FREED_WHILE_IN_USE } from "../core/findings.ts";
import type { Named } from "../core/macro.ts";
import { report } from "../core/report.ts";
import type { Site } from "../core/site.ts";
import { acquire, marked, release } from "../data/accesses.ts";
import type { Block, BlockUser } from "../data/block.ts";
import { cast, requireStruct } from "../data/cast.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { objectAt } from "../data/mirror.ts";
import { isPointer, type Pointer } from "../data/pointer.ts";
import { hidden, ptr } from "../data/reference.ts";
import { uint } from "../data/scalar.ts";
import { variable } from "../data/variable.ts";
import { requireFunction, requireInstance } from "../objects/arguments.ts";
import { stateOf } from "../objects/state.ts";
import { warn } from "../printk/bug.ts";
import { set_current_state } from "../process/schedule.ts";
import { TaskStruct, task_struct, taskOf, taskStructOf } from "../process/task-struct.ts";
import { local_irq_restore, local_irq_save } from "../sched/preempt.ts";
import { TASK_RUNNING } from "../sched/task.ts";
import type { Waiter, WaitQueue } from "../sched/wait-queue.ts";
import { queueOf, type wait_queue_head_t } from "./wait.ts";

/** The bit in an entry's `flags` of an exclusive waiter. */
export const WQ_FLAG_EXCLUSIVE: number = 1;
/** The bit in an entry's `flags` that `woken_wake_function` sets. */
export const WQ_FLAG_WOKEN: number = 2;

/**
 * What `wake_up` calls for each entry, with interrupts off. It gives 1 if it woke a task, or 0.
 * `key` is the events of a `wake_up_poll`, and otherwise null.
 */
export type wait_queue_func_t = (
  entry: wait_queue_entry_t,
  mode: number,
  flags: number,
  key: number | null,
) => number;

class Entry implements Waiter, BlockUser {
  exclusive = false;
  /** It is for the entry's function to take it off the queue. */
  readonly persistent = true;
  queued: { queue: WaitQueue; memory: Block; site: Site | undefined } | undefined;
  private task = running.task;

  constructor(private readonly handle: wait_queue_entry_t) {}

  wake(states: number, key?: number): boolean {
    const { handle } = this;
    acquire(this);
    const callback = requireFunction(handle.func, "the function of a wait queue entry");
    const flags = local_irq_save();
    const woken = callback(handle, states, 0, key ?? null);
    local_irq_restore(flags);
    release(this);
    return woken > 0;
  }

  join(head: wait_queue_head_t, exclusive: boolean): void {
    const { handle } = this;
    const queue = queueOf(head);
    this.exclusive = exclusive;
    this.task = running.task;
    this.queued = { queue, memory: handle.$block, site: running.site };
    this.flag(WQ_FLAG_EXCLUSIVE, exclusive);
    handle.$block.addUser(this);
    release(this);
    queue.add(this);
  }

  /** Sets or clears a bit of `flags`, and says whether it was set. */
  flag(bit: number, on: boolean): boolean {
    return marked(() => {
      const { flags } = this.handle;
      this.handle.flags = on ? flags | bit : flags & ~bit;
      return (flags & bit) !== 0;
    });
  }

  leave(): void {
    acquire(this);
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
        help: "Call finish_wait() or remove_wait_queue() on every path out.",
      });
    }
    this.leave();
  }
}

export interface wait_queue_entry_t extends Pointer {
  flags: number;
  /** The task to wake, unless `func` has another use for it. */
  private: task_struct | null;
  func: wait_queue_func_t | null;
  $state: Entry | null;
}
/** One task's place in a wait queue. It must have left the queue before it goes out of scope. */
export const wait_queue_entry_t = kernelStruct("wait_queue_entry_t", 40, {
  flags: uint,
  private: ptr<task_struct | null>(),
  func: ptr<wait_queue_func_t | null>(),
  $state: hidden<Entry>(),
});
/** `wait_queue_entry_t`, under its struct's name. */
export const wait_queue_entry = wait_queue_entry_t;
export type wait_queue_entry = wait_queue_entry_t;

export function entryOf(entry: wait_queue_entry_t): Entry {
  return stateOf(wait_queue_entry_t, entry, "init_wait");
}

/** Wakes the entry's task if it sleeps in `mode`, and gives 1 if it did. The entry stays queued. */
export const default_wake_function: wait_queue_func_t = (entry, mode) => {
  const target = isPointer(entry.private)
    ? objectAt(cast(task_struct, entry.private) as never)
    : entry.private;
  const { task } = requireInstance(TaskStruct, target, "task_struct").$state;
  release(task);
  return Number(running.kernel.scheduler.wake(task, mode));
};

/** As `default_wake_function`, and takes the entry off its queue if it woke the task. */
export const autoremove_wake_function: wait_queue_func_t = (entry, ...event) => {
  const woken = default_wake_function(entry, ...event);
  if (woken) entryOf(entry).leave();
  return woken;
};

/** As `default_wake_function`, and notes the wake-up for `wait_woken`. */
export const woken_wake_function: wait_queue_func_t = (entry, ...event) => {
  entryOf(entry).flag(WQ_FLAG_WOKEN, true);
  return default_wake_function(entry, ...event);
};

function setUp(
  pointer: wait_queue_entry_t,
  task: task_struct | null,
  callback: wait_queue_func_t,
): wait_queue_entry_t {
  const entry = requireStruct(wait_queue_entry_t, pointer);
  entry.flags = 0;
  entry.private = task && taskStructOf(taskOf(task));
  entry.func = requireFunction(callback, "the wake function");
  entry.$state = new Entry(entry);
  return entry;
}

/** Sets up an entry for the current task, for use with `prepare_to_wait`. */
export function init_wait(
  entry: wait_queue_entry_t,
  callback: wait_queue_func_t = autoremove_wake_function,
): void {
  setUp(entry, taskStructOf(running.task), callback);
}

/** Sets up an entry for a task, for use with `add_wait_queue`. */
export function init_waitqueue_entry(entry: wait_queue_entry_t, task: task_struct): void {
  setUp(entry, task, default_wake_function);
}

/** Sets up an entry that belongs to no task: each wake-up of its queue calls `callback`. */
export function init_waitqueue_func_entry(
  entry: wait_queue_entry_t,
  callback: wait_queue_func_t,
): void {
  setUp(entry, null, callback);
}

/** As `DEFINE_WAIT`, with another wake function: `DEFINE_WAIT_FUNC(woken_wake_function)`. */
export function DEFINE_WAIT_FUNC(
  ...args: Named<[callback: wait_queue_func_t]>
): wait_queue_entry_t {
  const callback = args.at(-1) as wait_queue_func_t;
  return setUp(variable(wait_queue_entry_t, {}), taskStructOf(running.task), callback);
}

/** Declares an entry for the current task, for `prepare_to_wait`: `const wait = DEFINE_WAIT()`. */
export function DEFINE_WAIT(_name?: string): wait_queue_entry_t {
  return DEFINE_WAIT_FUNC(autoremove_wake_function);
}

/** Declares an entry for `add_wait_queue`: `const wait = DECLARE_WAITQUEUE(current)`. */
export function DECLARE_WAITQUEUE(...args: Named<[task: task_struct]>): wait_queue_entry_t {
  return setUp(variable(wait_queue_entry_t, {}), args.at(-1) as task_struct, default_wake_function);
}

function adding(exclusive: boolean) {
  return (head: wait_queue_head_t, entry: wait_queue_entry_t): void => {
    const state = entryOf(entry);
    if (state.queued) warn("a wait queue entry was added while it was on a queue");
    else state.join(head, exclusive);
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
    if (!entryOf(entry).queued) entryOf(entry).join(head, exclusive);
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
