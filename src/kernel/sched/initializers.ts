// C's initialisers for a field: `variable(mailbox, { readers: __WAIT_QUEUE_HEAD_INITIALIZER() })`.
import { initializer } from "../mm/variable.ts";
import { completion, init_completion } from "./completion.ts";
import { delayed_work, INIT_DELAYED_WORK } from "./delayed-work.ts";
import { init_waitqueue_head, wait_queue_head_t } from "./wait.ts";
import { INIT_WORK } from "./work.ts";
import { type work_func_t, work_struct } from "./work-item.ts";

/** An empty wait queue, as the initial value of a field. */
export function __WAIT_QUEUE_HEAD_INITIALIZER(_name?: unknown): wait_queue_head_t {
  return initializer(wait_queue_head_t, init_waitqueue_head);
}

/** A completion that is not done, as the initial value of a field. */
export function COMPLETION_INITIALIZER(_name?: unknown): completion {
  return initializer(completion, init_completion);
}

type Arguments = [work_func_t] | [name: unknown, work_func_t];

/** A work item that will call this function, as the initial value of a field. */
export function __WORK_INITIALIZER(...args: Arguments): work_struct {
  return initializer(work_struct, (work) => INIT_WORK(work, args.at(-1) as work_func_t));
}

/** Delayed work that will call this function, as the initial value of a field. */
export function __DELAYED_WORK_INITIALIZER(
  ...args: Arguments | [name: unknown, work_func_t, timerFlags: number]
): delayed_work {
  const callback = args.find((argument) => typeof argument === "function") as work_func_t;
  return initializer(delayed_work, (delayed) => INIT_DELAYED_WORK(delayed, callback));
}
