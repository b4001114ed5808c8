// The queue under every sleep: locks, completions, poll and a module's own wait_queue_head_t.
import { type Blocking, running } from "../core/context.ts";
import { ERESTARTSYS, ETIME } from "../core/errno.ts";
import type { Site } from "../core/site.ts";
import { call } from "../core/symbol.ts";
import { block } from "./sleep.ts";
import { TASK_NORMAL, TASK_RUNNING, TASK_UNINTERRUPTIBLE, type WaitReason } from "./task.ts";

export interface Waiter {
  /** A wake-up stops after its quota of exclusive waiters. */
  readonly exclusive: boolean;
  /** Whether it stays queued after it is woken, as poll's entries do. */
  readonly persistent?: boolean;
  /** Wakes the waiter if it sleeps in one of `states`, and says whether it did. */
  wake(states: number, key?: number): boolean;
}

export interface WaitOptions {
  /** Uninterruptible by default. */
  state?: number;
  exclusive?: boolean;
  /** In nanoseconds since boot. */
  deadline?: number;
}

export class WaitQueue {
  /** Where the latest waiter joined. */
  joinedAt: Site | undefined;
  // Ordinary waiters all wake, newest first. Exclusive ones take turns in order of arrival.
  private ordinary: Set<Waiter> | undefined;
  private exclusive: Set<Waiter> | undefined;

  get active(): boolean {
    return (this.ordinary?.size ?? 0) + (this.exclusive?.size ?? 0) > 0;
  }

  add(waiter: Waiter): void {
    const { memoryModel } = running.kernel;
    memoryModel?.storeState(this, this.active, "release");
    memoryModel?.barrier("full");
    this.joinedAt = running.site;
    if (waiter.exclusive) this.exclusive = (this.exclusive ?? new Set()).add(waiter);
    else this.ordinary = (this.ordinary ?? new Set()).add(waiter);
  }

  remove(waiter: Waiter): void {
    (waiter.exclusive ? this.exclusive : this.ordinary)?.delete(waiter);
  }

  /** Wakes every ordinary waiter and up to `quota` exclusive ones. */
  wake(quota = 1, states = TASK_NORMAL, key?: number): void {
    if (this.ordinary?.size) {
      for (const waiter of [...this.ordinary].reverse()) this.wakeOne(waiter, states, key);
    }
    let left = quota;
    for (const waiter of this.exclusive ?? []) {
      if (this.wakeOne(waiter, states, key) && --left === 0) return;
    }
  }

  wakeAll(states = TASK_NORMAL): void {
    this.wake(Infinity, states);
  }

  /** Sleeps once, if `ready` is false after the task has joined the queue. */
  private *sleepUnless(
    ready: () => Blocking<unknown>,
    reason: WaitReason,
    waiter: Waiter,
    { state = TASK_UNINTERRUPTIBLE, deadline = Infinity }: WaitOptions,
  ): Blocking<number | undefined> {
    const { task, kernel } = running;
    this.add(waiter);
    task.state = state;
    if (yield* ready()) return 0;
    if (task.signalEnds(state)) return -ERESTARTSYS;
    if (kernel.clock.now >= deadline) return -ETIME;
    yield* block(reason, deadline);
    return undefined;
  }

  /** Sleeps until `ready`, which may run module code. Gives 0, -ERESTARTSYS or -ETIME. */
  *waitFor(
    ready: () => Blocking<unknown>,
    reason: WaitReason,
    options: WaitOptions = {},
  ): Blocking<number> {
    if (yield* ready()) return 0;
    const { task, kernel } = running;
    const exclusive = options.exclusive ?? false;
    const waiter: Waiter = { exclusive, wake: (states) => kernel.scheduler.wake(task, states) };
    try {
      for (;;) {
        const result = yield* this.sleepUnless(ready, reason, waiter, options);
        if (result !== undefined) return result;
      }
    } finally {
      task.state = TASK_RUNNING;
      this.remove(waiter);
    }
  }

  /** As `waitFor`, for a condition of the kernel's own. It still holds when this returns 0. */
  *waitUntil(ready: () => boolean, reason: WaitReason, options?: WaitOptions): Blocking<number> {
    if (ready()) return 0;
    return yield* this.waitFor(() => call(ready), reason, options);
  }

  private wakeOne(waiter: Waiter, states: number, key?: number): boolean {
    const woken = waiter.wake(states, key);
    if (woken && !waiter.persistent) this.remove(waiter);
    return woken;
  }
}
