// Which locks each task holds.

import { running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import type { Site } from "../core/site.ts";
import type { Lock } from "../locking/lock.ts";
import { perTask, type Task } from "./task.ts";

/** How a lock is asked for. */
export interface LockMode {
  /** As one of several readers. */
  readonly shared?: boolean;
  /** The nesting level of a `_nested` form. */
  readonly subclass?: number;
  /** Whether an outer lock keeps all who take several of this class apart, in whatever order. */
  readonly serialized?: boolean;
  /** The state to sleep in, which says which signals end the wait. Uninterruptible by default. */
  readonly state?: number;
}

/** One task's hold on a lock, or its claim while it waits. */
export class Hold {
  readonly task: Task = running.task;
  readonly site: Site | undefined = running.site;
  readonly subclass: number;
  readonly serialized: boolean;
  shared: boolean;
  granted = false;
  /** Another task has tried to release it, and that has been reported. */
  disputed = false;
  /** What its unlock function would have done besides, should the kernel have to release it. */
  finish: (() => void) | undefined;
  /** The state that the task goes back to when its wait ends. */
  resumeState = 0;

  constructor(
    readonly lock: Lock,
    mode: LockMode,
  ) {
    this.shared = mode.shared ?? false;
    this.serialized = mode.serialized ?? false;
    this.subclass = mode.subclass ?? 0;
  }

  /** A hold is a user of the memory that its lock is in. */
  memoryFreed(): void {
    this.lock.lostWhileHeld("freed");
  }
}

/** A task's holds, oldest first. */
export const holdsOf = perTask((): Hold[] => []);

/** How many seqlock read sections a task is in. What it reads there may be torn, and is no data race. */
export const seqReadsOf = perTask(() => ({ depth: 0 }));

/** Takes one item out of a short list, in which it is most likely the last. */
export function removeFrom<Item>(list: Item[], item: Item): void {
  const at = list.lastIndexOf(item);
  if (at < 0) return;
  if (at === list.length - 1) list.pop();
  else list.splice(at, 1);
}

/** A read under a seqlock has begun, or has been tested for a write that overlapped it. */
export const seqRead = new Notifier<[outcome: "begun" | "sound" | "torn"]>();
