// Workqueues: the system's, and a module's own.

import { type Blocking, perKernel, running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { LOGLEVEL_WARNING, logLine } from "../core/log.ts";
import { here, oops, report } from "../core/report.ts";
import { exportSymbol, liveValue } from "../core/symbol.ts";
import type { CString } from "../data/cstring.ts";
import { kernelStruct } from "../data/kernel-struct.ts";
import { requireInstance, requireInteger } from "../objects/arguments.ts";
import { register } from "../objects/registration.ts";
import { warn } from "../printk/bug.ts";
import { formatText } from "../printk/vsprintf.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import { STALE_WORKQUEUE } from "./findings.ts";
import { Workqueue } from "./worker-pool.ts";

/** Its work may run on any CPU, and items queued together run side by side. */
export const WQ_UNBOUND: number = 1 << 1;
/** It stops while the machine suspends, which this one never does. */
export const WQ_FREEZABLE: number = 1 << 2;
/** It makes progress even when memory is short, as every workqueue here does. */
export const WQ_MEM_RECLAIM: number = 1 << 3;
/** Its work does not wait behind that of other workqueues. */
export const WQ_HIGHPRI: number = 1 << 4;
/** Its work may run for long, so other work does not wait behind it. */
export const WQ_CPU_INTENSIVE: number = 1 << 5;
/** Asks for settings in sysfs. There are none here. */
export const WQ_SYSFS: number = 1 << 6;
/** It is unbound on a machine that saves power, which this one does not. */
export const WQ_POWER_EFFICIENT: number = 1 << 7;
/** Its work runs on the CPU that queued it, which is the default. */
export const WQ_PERCPU: number = 1 << 8;
/** The most items that a workqueue can run at a time. */
export const WQ_MAX_ACTIVE: number = 512;
/** How many items a workqueue runs at a time when `max_active` is 0. */
export const WQ_DFL_ACTIVE: number = WQ_MAX_ACTIVE / 2;

/** A queue of work for worker threads. A field that points to one is `ptr(workqueue_struct)`. */
export const workqueue_struct = kernelStruct<Workqueue>(
  "workqueue_struct",
  320,
  {},
  { values: "objects" },
);
export type workqueue_struct = Workqueue;

const systemQueue = perKernel(() => new Workqueue("events", false, WQ_DFL_ACTIVE));

export function systemWorkqueue(): Workqueue {
  return systemQueue();
}

function sharedQueue(name: string, unbound: boolean): workqueue_struct {
  return liveValue(perKernel(() => new Workqueue(name, unbound, WQ_DFL_ACTIVE)));
}

/** The queue that `schedule_work` uses. */
export const system_wq = liveValue<workqueue_struct>(systemQueue);
/** The system's queue for urgent work. */
export const system_highpri_wq = sharedQueue("events_highpri", true);
/** The system's queue for work that takes long. */
export const system_long_wq = sharedQueue("events_long", false);
/** The system's queue for work that may run on any CPU. */
export const system_unbound_wq = sharedQueue("events_unbound", true);
/** The system's queue for work that stops while the machine suspends. */
export const system_freezable_wq = sharedQueue("events_freezable", false);
/** The system's queue for work that may move to save power. */
export const system_power_efficient_wq = sharedQueue("events_power_efficient", false);

/** The workqueue behind a module's pointer, which must not have been destroyed. */
export function workqueueOf(pointer: workqueue_struct | null): Workqueue {
  const queue = requireInstance(Workqueue, pointer, "workqueue_struct");
  if (!queue.destroyedAt) return queue;
  oops(STALE_WORKQUEUE, {
    message: `${queue.what} was used after it had been destroyed`,
    sites: [here("used here"), ["destroyed here", queue.destroyedAt.site]],
    headline: "BUG: KASAN: slab-use-after-free in __queue_work",
  });
}

function clampLimit(name: string, wanted: number): number {
  const limit = Math.max(1, Math.min(wanted, WQ_MAX_ACTIVE));
  if (limit !== wanted) {
    logLine(
      LOGLEVEL_WARNING,
      `workqueue: max_active ${wanted} requested for ${name} is out of range, clamping between 1 and ${WQ_MAX_ACTIVE}`,
    );
  }
  return limit;
}

function shutDown(queue: Workqueue): void {
  queue.destroyedAt = { site: running.site };
  for (const item of [...queue.delayed]) item.cancel();
  for (const { item } of [...queue.jobs].reverse()) item.cancel();
}

/**
 * Creates a workqueue that runs up to `maxActive` items at a time (0 for the default). Its name is
 * formatted as by printk. Gives null if there is no memory. May sleep.
 */
export function alloc_workqueue(
  nameFormat: CString,
  flags: number,
  maxActive: number,
  ...args: unknown[]
): workqueue_struct | null {
  might_sleep();
  const sideBySide = (flags & (WQ_UNBOUND | WQ_HIGHPRI | WQ_CPU_INTENSIVE)) !== 0;
  const name = formatText(nameFormat, args);
  const limit = clampLimit(name, requireInteger(maxActive, "max_active") || WQ_DFL_ACTIVE);
  const queue = new Workqueue(name, sideBySide, limit);
  if (shouldFail("allocation")) return null;
  queue.registration = register({
    what: queue.what,
    undo: "destroy_workqueue",
    revoke: () => shutDown(queue),
  });
  return queue;
}

/** Creates a workqueue that runs one item at a time, in order. Null if there is no memory. May sleep. */
export function alloc_ordered_workqueue(
  nameFormat: CString,
  flags: number,
  ...args: unknown[]
): workqueue_struct | null {
  const queue = alloc_workqueue(nameFormat, flags | WQ_UNBOUND, 1, ...args);
  if (queue) queue.ordered = true;
  return queue;
}

/** The older form of `alloc_ordered_workqueue`. May sleep. */
export function create_singlethread_workqueue(name: CString): workqueue_struct | null {
  return alloc_ordered_workqueue("%s", WQ_MEM_RECLAIM, name);
}

/** The older form of `alloc_workqueue`, with a `max_active` of 1. May sleep. */
export function create_workqueue(name: CString): workqueue_struct | null {
  return alloc_workqueue("%s", WQ_MEM_RECLAIM, 1, name);
}

/** As `create_singlethread_workqueue`, for work that stops in suspend. May sleep. */
export const create_freezable_workqueue = create_singlethread_workqueue;

/** Changes how many items a workqueue runs at a time, from 1 up. Not for an ordered one. */
export function workqueue_set_max_active(workqueue: workqueue_struct, maxActive: number): void {
  const queue = workqueueOf(workqueue);
  if (queue.ordered) {
    warn(`${queue.what} is ordered, so its max_active cannot be changed`);
    return;
  }
  queue.maxActive = clampLimit(queue.name, requireInteger(maxActive, "max_active"));
  queue.activate();
}

/** Waits for the work that is queued now. Delayed work that is not yet due is left. May sleep. */
export const flush_workqueue = exportSymbol(function* (
  workqueue: workqueue_struct | null,
): Blocking<void> {
  might_sleep();
  yield* workqueueOf(workqueue).flush();
});

/** Flushes `system_wq`. Prefer `flush_work` or `cancel_work_sync` on your own items. May sleep. */
export const flush_scheduled_work = exportSymbol(function* (): Blocking<void> {
  might_sleep();
  yield* systemQueue().flush();
});

/** Flushes after which work that is still queueing itself is taken never to stop. */
const MAX_DRAIN_ROUNDS = 10_000;

function* drain(workqueue: workqueue_struct | null): Blocking<void> {
  might_sleep();
  const queue = workqueueOf(workqueue);
  queue.drainers++;
  try {
    for (let round = 0; (yield* queue.flush()) && queue.jobs.size > 0; round++) {
      if (round < MAX_DRAIN_ROUNDS) continue;
      const [job] = queue.jobs;
      report(STALE_WORKQUEUE, {
        message: `${queue.what} never empties, because its work keeps queueing more`,
        sites: [here("waits for ever here"), ["queued again here", job?.item.armedAt]],
        help: "Call cancel_work_sync() on work that queues itself, before this.",
        headline: `workqueue ${queue.name}: drain_workqueue() isn't complete after 1000 tries`,
      });
      for (const { item } of [...queue.jobs]) yield* item.stop();
      return;
    }
  } finally {
    queue.drainers--;
  }
}

/** Waits until a workqueue is empty. Meanwhile only its own work may queue more. May sleep. */
export const drain_workqueue = exportSymbol(drain);

/** Runs what is queued, then frees a workqueue. Cancel its delayed work first. May sleep. */
export const destroy_workqueue = exportSymbol(function* (
  workqueue: workqueue_struct | null,
): Blocking<void> {
  const queue = workqueueOf(workqueue);
  if (!queue.registration) badArgument(`${queue.what} is the system's, and cannot be destroyed`);
  yield* drain(queue);
  for (const { what, armedAt } of queue.delayed) {
    report(STALE_WORKQUEUE, {
      message: `${queue.what} was destroyed while ${what} was still to be queued on it`,
      sites: [here("destroyed here"), ["made pending here", armedAt]],
    });
  }
  queue.registration.end();
  shutDown(queue);
});
