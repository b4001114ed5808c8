// C's initialisers for a field: `variable(mailbox, { readers: __WAIT_QUEUE_HEAD_INITIALIZER() })`.

import { initializer } from "../data/variable.ts";
import { completion, init_completion } from "./completion.ts";
import { init_waitqueue_head, wait_queue_head_t } from "./wait.ts";

/** An empty wait queue, as the initial value of a field. */
export function __WAIT_QUEUE_HEAD_INITIALIZER(_name?: unknown): wait_queue_head_t {
  return initializer(wait_queue_head_t, init_waitqueue_head);
}

/** A completion that is not done, as the initial value of a field. */
export function COMPLETION_INITIALIZER(_name?: unknown): completion {
  return initializer(completion, init_completion);
}
