import { type Blocking, running } from "../core/context.ts";
import { acquire, release } from "../data/accesses.ts";
import type { Task, WaitReason } from "./task.ts";
import { WaitQueue } from "./wait-queue.ts";

/**
 * A mutex for the kernel's own serialisation. It orders its holders for the race detector and
 * shows in a deadlock, but an oops does not release it: unlock it in a `finally`.
 */
export class SleepLock {
  owner: Task | undefined;
  private readonly waiters = new WaitQueue();

  /** `what` follows "waiting for" in `kmod ps` and in reports. */
  constructor(private readonly what = "a lock of the kernel's") {}

  /** Gives 0, or -ERESTARTSYS without the lock if `state` lets a signal end the wait. */
  *lock(state?: number): Blocking<number> {
    if (this.owner) {
      const reason: WaitReason = {
        what: this.what,
        blockers: () => (this.owner ? [this.owner] : []),
      };
      const error = yield* this.waiters.waitUntil(() => !this.owner, reason, { state });
      if (error) return error;
    }
    this.owner = running.task;
    acquire(this);
    return 0;
  }

  unlock(): void {
    release(this);
    this.owner = undefined;
    this.waiters.wakeAll();
  }

  /** Runs `work` with the lock held. */
  *holding<Result>(work: Blocking<Result>): Blocking<Result> {
    yield* this.lock();
    try {
      return yield* work;
    } finally {
      this.unlock();
    }
  }
}
