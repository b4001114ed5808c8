// A sleep that also ends when its kernel thread is asked to stop or to park.

import type { Blocking } from "../core/context.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { acquire } from "../data/accesses.ts";
import { schedule_timeout, set_current_state } from "../process/schedule.ts";
import { TASK_RUNNING } from "../sched/task.ts";
import { Timeout } from "../time/jiffies.ts";
import { entryOf, WQ_FLAG_WOKEN, type wait_queue_entry_t } from "../wait/wait-entry.ts";
import { askedToStopOrPark } from "./kthread.ts";

/**
 * Sleeps in `state`, unless the entry's `woken_wake_function` has run since the last call. So the
 * condition can be tested in TASK_RUNNING, under a mutex. Gives the jiffies left. May sleep.
 */
export const wait_woken = exportSymbol(function* (
  entry: wait_queue_entry_t,
  state: number,
  timeout: number | bigint,
): Blocking<number> {
  const waiter = entryOf(entry);
  let left = new Timeout(timeout).length;
  if (!waiter.flag(WQ_FLAG_WOKEN, false) && !askedToStopOrPark()) {
    set_current_state(state);
    left = yield* call(schedule_timeout, left);
    waiter.flag(WQ_FLAG_WOKEN, false);
  }
  set_current_state(TASK_RUNNING);
  acquire(waiter);
  return left;
});
