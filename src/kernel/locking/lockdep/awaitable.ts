// Waiting for a callback to finish is like taking a lock that the callback holds while it runs. So
// `cancel_work_sync` under a lock that the work takes is a cycle like any other.
import { running } from "../../core/context.ts";
import type { Pointer } from "../../data/pointer.ts";
import { holdsOf } from "../../sched/held-locks.ts";
import { classOf, LockClass } from "./lock-class.ts";
import { callbackOf, depend } from "./lock-order.ts";

export interface Awaitable {
  /** For a report: `work item "flush"`. */
  readonly what: string;
  /** The memory that it lives in, if the module has any of it. */
  readonly handle?: Pointer;
  lockClass?: LockClass;
}

function classFor(awaitable: Awaitable): LockClass {
  awaitable.lockClass ??= new LockClass(
    () => awaitable.what,
    () => awaitable.handle?.$block.freed ?? false,
    true,
  );
  return awaitable.lockClass;
}

/** The current task is about to run the callback, and will end when that returns. */
export function runningCallback(awaitable: Awaitable): void {
  callbackOf(running.task).lockClass = () => classFor(awaitable);
}

/** The current task has returned from its callback, and goes on to other things. */
export function leftCallback(): void {
  callbackOf(running.task).lockClass = undefined;
}

/** The current task is about to wait until the callback is not running, whether or not it is. */
export function awaitingCallback(awaitable: Awaitable): void {
  const wanted = { site: running.site, shared: false };
  for (const held of holdsOf(running.task))
    depend(classOf(held), held, classFor(awaitable), wanted);
}
