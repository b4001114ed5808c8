// Tells the memory model of all that orders accesses, other than a module's own barriers.
import { running } from "../../kernel/core/context.ts";
import {
  acquired,
  memberAccessed,
  memoryAccessed,
  released,
  variableAccessed,
} from "../../kernel/data/accesses.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { Kthread } from "../../kernel/kthread/kthread.ts";
import { Lock, ReadSide } from "../../kernel/locking/lock.ts";
import { GracePeriods } from "../../kernel/rcu/grace-period.ts";
import { taskSpawned, taskWoken, wentIdle } from "../../kernel/sched/scheduler.ts";
import { taskBlocking } from "../../kernel/sched/sleep.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { Completion } from "../../kernel/wait/completion.ts";
import { ITSELF, WeakMemory } from "./model.ts";
import type { StaleReads } from "./stale-reads.ts";
import { viewsOf } from "./views.ts";

/** Lets marked reads in this kernel see older stores, wherever `reads` chooses one. */
export function weakenMemory(kernel: Kernel, reads: StaleReads): void {
  if (kernel.options.cpus === 1) return;
  kernel.memoryModel = new WeakMemory(reads);
  kernel.watching = true;
}

/** The model, if it has anything to order. What happens between tasks comes after everything. */
function unsettled(): WeakMemory | undefined {
  const { memoryModel: model, idleTask } = running.kernel;
  if (!(model instanceof WeakMemory) || model.settled) return undefined;
  if (running.task !== idleTask) return model;
  model.propagateAll();
  return undefined;
}

function onAccess(holder: object, key: PropertyKey, size: number, write: boolean): void {
  const model = running.kernel.memoryModel;
  if (model instanceof WeakMemory && model.intercept) model.intercept({ holder, key, size });
  else unsettled()?.accessed({ holder, key, size }, write);
}

/** A pointer from a table may have been picked by a number that the task has read. */
function onLookup(): void {
  if (!unsettled()) return;
  const task = viewsOf(running.task);
  task.current = task.known;
}

function isLock(token: object): boolean {
  return token instanceof Lock || token instanceof ReadSide;
}

/** But for unlocking, whatever the kernel does to hand something over counts as a full barrier. */
function onRelease(token: object): void {
  const model = unsettled();
  if (!model || token instanceof GracePeriods) return;
  const task = viewsOf(running.task);
  if (isLock(token)) {
    model.shared.unlock(task, token);
    return;
  }
  // Nobody can tell of these but by acquiring them, so the barrier may as well come late.
  if (token instanceof Completion || token instanceof Kthread) {
    model.shared.releaseLazily(task, token);
    return;
  }
  model.barrier("full");
  model.shared.release(task, token);
}

function onAcquire(token: object): void {
  const model = unsettled();
  if (!model) return;
  const task = viewsOf(running.task);
  if (token instanceof GracePeriods) model.propagateAll();
  else if (isLock(token)) model.shared.lock(task, token);
  else {
    if (task.unorderedWrite || task.unorderedRead) model.barrier("full");
    model.shared.acquire(task, token);
  }
}

function orderAfterCurrent(task: Task): void {
  const model = unsettled();
  if (!model) return;
  model.shared.releaseLazily(viewsOf(running.task), task);
  model.shared.acquire(viewsOf(task), task);
}

variableAccessed.subscribe((cell, write) => onAccess(cell, ITSELF, 0, write));
memberAccessed.subscribe((holder, key, write) => {
  if (!write) onLookup();
  onAccess(holder, key, 0, write);
});
memoryAccessed.subscribe((block, offset, size, write) => {
  if (!write && size >= 8 && block.size > 8 && block.references) onLookup();
  if (block.region !== "literal") onAccess(block, offset, size, write);
});
released.subscribe(onRelease);
acquired.subscribe(onAcquire);
taskSpawned.subscribe(orderAfterCurrent);
taskWoken.subscribe(orderAfterCurrent);
taskBlocking.subscribe((task) => {
  if (unsettled()) viewsOf(task).owesBarrier = true;
});
wentIdle.subscribe(() => running.kernel.memoryModel?.propagateAll());
