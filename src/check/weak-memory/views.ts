// What each task is sure to see, and how barriers and synchronisation add to that.
//
// Stores take effect in the order that they run, and only a read can be out of order: it may see any
// store that is no older than its task's view. Wherever this departs from Linux's model, it orders
// more, so that it never gives an outcome which that forbids.
import type { Barrier } from "../../kernel/core/memory-model.ts";
import type { Site } from "../../kernel/core/site.ts";
import { join, NOTHING } from "../../kernel/races/timeline.ts";
import { perTask } from "../../kernel/sched/task.ts";
import type { Location, Store, View } from "./location.ts";

/** An access that a later read of the same task may overtake. */
export interface EarlierAccess {
  readonly site: Site | undefined;
  /** The number of the newest store at that moment. */
  readonly after: number;
  /** What it read, if it is a read. */
  readonly saw?: Store;
}

export class TaskViews {
  /** What its reads cannot go behind. */
  current: View = NOTHING;
  /** What the stores that it has read carry. A read barrier makes that current. */
  pending: View = NOTHING;
  /** What its stores carry: all that it knew at its last write barrier. */
  published: View = NOTHING;
  /** What it knew at its last unlock. An unlock and then a lock are a write barrier. */
  unlocked: View = NOTHING;
  /** Its latest write since a full barrier, and its latest read since a read barrier. */
  unorderedWrite: EarlierAccess | undefined;
  unorderedRead: EarlierAccess | undefined;
  /** The read in which it saw the newest of other tasks' stores. */
  newestRead: EarlierAccess | undefined;
  /** The number of the newest store at its latest access. */
  activeAfter = 0;
  /** Whether it has passed a full barrier that need not take effect until its next access. */
  owesBarrier = false;

  get known(): View {
    return join(this.current, this.pending);
  }

  /** No later read of the location sees an older store than this. */
  see({ index }: Location, { number, carried }: Store): void {
    this.current = join(this.current, NOTHING, index, number);
    this.pending = join(this.pending, carried);
  }

  orderReads(): void {
    this.current = this.known;
    this.unorderedRead = undefined;
  }
}

export const viewsOf = perTask(() => new TaskViews());

/** The views that belong to no one task. */
export class SharedViews {
  /** What full barriers have pushed out to every CPU. Each later store carries it. */
  propagated: View = NOTHING;
  /** All that any store may carry: for a read of one that is not on record. */
  anyCarried: View = NOTHING;
  private readonly tokens = new WeakMap<object, View>();
  /** The tokens that were released behind a barrier that was still owed. */
  private readonly owing = new WeakSet<object>();

  barrier(task: TaskViews, kind: Barrier): void {
    if (kind !== "write") task.orderReads();
    if (kind === "full") {
      this.propagated = join(task.current, this.propagated);
      task.current = this.propagated;
      task.unorderedWrite = undefined;
      task.owesBarrier = false;
    }
    if (kind !== "read") this.publish(task, task.known);
  }

  /** Call this before each access. */
  catchUp(task: TaskViews): TaskViews {
    if (task.owesBarrier) this.barrier(task, "full");
    return task;
  }

  publish(task: TaskViews, view: View): void {
    task.published = join(view, task.published);
    this.anyCarried = join(task.published, this.anyCarried);
  }

  release(task: TaskViews, token: object): void {
    this.tokens.set(token, join(task.known, this.releasedTo(token)));
  }

  /** A release behind a full barrier, which takes effect once either side makes an access. */
  releaseLazily(task: TaskViews, token: object): void {
    if (join(this.propagated, task.known) === this.propagated) this.barrier(task, "full");
    else {
      task.owesBarrier = true;
      this.owing.add(token);
    }
    this.release(task, token);
  }

  acquire(task: TaskViews, token: object): void {
    task.owesBarrier ||= this.owing.has(token);
    task.orderReads();
    task.current = join(task.current, this.releasedTo(token));
  }

  unlock(task: TaskViews, lock: object): void {
    this.release(task, lock);
    task.unlocked = task.known;
  }

  lock(task: TaskViews, lock: object): void {
    this.acquire(task, lock);
    task.current = join(task.current, this.propagated);
    this.publish(task, join(task.unlocked, this.releasedTo(lock)));
  }

  private releasedTo(token: object): View {
    return this.tokens.get(token) ?? NOTHING;
  }
}
