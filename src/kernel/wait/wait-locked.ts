// The forms of `wait_event` for a caller that holds a spinlock.

import { type Blocking, running } from "../core/context.ts";
import { ERESTARTSYS } from "../core/errno.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { spin_lock_irq, spin_unlock_irq, type spinlock_t } from "../locking/spinlock.ts";
import { schedule_timeout } from "../process/schedule.ts";
import { TASK_INTERRUPTIBLE, TASK_RUNNING, TASK_UNINTERRUPTIBLE } from "../sched/task.ts";
import type { Waiter } from "../sched/wait-queue.ts";
import { MAX_SCHEDULE_TIMEOUT, Timeout } from "../time/jiffies.ts";
import { type Condition, markedTest, queueOf, type wait_queue_head_t } from "./wait.ts";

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
  const wake = (states: number) => running.kernel.scheduler.wake(task, states);
  const waiter: Waiter = { exclusive: false, persistent: true, wake };
  queue.add(waiter);
  try {
    for (let left = new Timeout(jiffies).length; ; ) {
      task.state = state;
      if (yield* holds()) return left || 1;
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
    return Math.min(
      0,
      Number(yield* waitUnlocked(head, condition, lock, state, MAX_SCHEDULE_TIMEOUT)),
    );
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
