// Read-copy update: readers take no lock, and an updater frees the old version only once no reader
// can still have it.
import { perKernel, running } from "../core/context.ts";
import { macro, type Place } from "../core/macro.ts";
import { Notifier } from "../core/notifier.ts";
import { here, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { Pointer } from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { load, type Narrowed, type Store, store, storeOnce } from "../locking/atomic/once.ts";
import { LOCK_NOT_HELD } from "../locking/findings.ts";
import { nodeIn } from "../objects/embedded.ts";
import { assignable, named } from "../objects/place.ts";
import { enterAtomic, leaveAtomic, quiescent } from "../sched/atomic-sections.ts";
import { holdsOf } from "../sched/held-locks.ts";
import { might_sleep } from "../sched/might-sleep.ts";
import type { Task } from "../sched/task.ts";
import { GracePeriods } from "./grace-period.ts";
import { queueCallback, queueFree, type rcu_callback_t, rcu_head } from "./rcu-head.ts";

/** Any stretch of atomic context is a read section too. */
function isReading(task: Task): boolean {
  return task.rcuDepth > 0 || (task.atomic && (!task.inInterrupt || task.callers.length > 0));
}

const periods = perKernel(
  () =>
    new GracePeriods(() => {
      const readers = [...running.kernel.scheduler.tasks].filter(isReading);
      return new Map(readers.map((task) => [task, task]));
    }),
);

/** Begins a read section: what it finds stays allocated until it ends. It nests. Do not sleep in it. */
export function rcu_read_lock(): void {
  enterAtomic("rcu");
}

/** Ends a read section. Pointers that were read in it must not be used afterwards. */
export function rcu_read_unlock(): void {
  leaveAtomic("rcu");
}

/** As `rcu_read_lock`, with softirqs off as well. */
export function rcu_read_lock_bh(): void {
  enterAtomic("softirq");
}

/** Undoes `rcu_read_lock_bh`. */
export function rcu_read_unlock_bh(): void {
  leaveAtomic("softirq");
}

/** Whether this task is inside `rcu_read_lock`. */
export function rcu_read_lock_held(): boolean {
  return running.task.rcuDepth > 0;
}

/** Waits until every read section that is under way has ended. Callbacks may still wait. May sleep. */
export const synchronize_rcu = exportSymbol(() => periods().synchronize());

/** Calls `callback(head)` in softirq context after a grace period. Call `rcu_barrier` in exit. */
export function call_rcu(head: rcu_head, callback: rcu_callback_t): void {
  queueCallback(periods(), head, callback, "rcu_barrier");
}

/** Waits until every callback that has been queued so far has run. May sleep. */
export const rcu_barrier = exportSymbol(() => periods().barrier());

/** Frees a struct after a grace period: `kfree_rcu(old, "rcu")` names its `rcu_head`. Null is fine. */
export function kfree_rcu<Struct extends Pointer>(
  object: Struct | null,
  member: keyof Struct & string,
): void {
  if (object) queueFree(periods(), object, nodeIn(object, member, rcu_head));
}

/** Frees memory that has no `rcu_head` after a grace period. May sleep. */
export function kfree_rcu_mightsleep(object: Pointer | null): void {
  might_sleep();
  if (object) queueFree(periods(), object);
}

export function reportUnprotected(problem: string): void {
  const { site, task } = running;
  report(LOCK_NOT_HELD, {
    message: `${site?.callee ?? "rcu_dereference"}() was called ${problem}`,
    sites: [here("called here")],
    headline: "WARNING: suspicious RCU usage",
    // Init and exit usually have the data to themselves.
    severity: task.kind === "user" && task.module?.state !== "live" ? "warning" : "error",
  });
}

/** Any lock that is held may be the updaters' own, so only a task with none at all is reported. */
export function requireReadSection(condition: unknown = false): void {
  const { task } = running;
  if (condition || isReading(task) || holdsOf(task).length > 0) return;
  reportUnprotected("outside any read section, so what it gives could be freed at any moment");
}

/** Fires with each pointer that a reader is given, in a kernel that is being watched. */
export const rcuDereferenced = new Notifier<[pointer: unknown]>();

export function protectedByRcu<Value>(pointer: Value): Value {
  if (running.watching) rcuDereferenced.notify(pointer);
  return pointer;
}

interface DereferenceOf<Rest extends unknown[]> {
  <Value>(
    variable: ValuePointer<Value | null> & { value: object | null },
    ...rest: Rest
  ): Value | null;
  <Value>(pointer: Value, ...rest: Rest): Value;
}
export type Dereference<Rest extends unknown[] = []> = Narrowed & DereferenceOf<Rest>;

/** Reads an RCU-protected pointer, in a read section. The result is good until that ends. */
export const rcu_dereference = macro<Dereference>(["place"], (place: Place) => {
  requireReadSection();
  return protectedByRcu(load(named(place)));
});

/** As `rcu_dereference`, also allowed outside a read section if `condition` holds. */
export const rcu_dereference_check = macro<Dereference<[condition: unknown]>>(
  ["place", "value"],
  (place: Place, condition: unknown) => {
    requireReadSection(condition);
    return load(named(place));
  },
);

function loadProtected(place: Place, condition: unknown): unknown {
  if (!condition) reportUnprotected("without the protection that its condition names");
  return load(named(place));
}

/** Reads the pointer in an updater. `condition` says why it cannot change: `lockdep_is_held(lock)`. */
export const rcu_dereference_protected = macro<Dereference<[condition: unknown]>>(
  ["place", "value"],
  loadProtected,
);

/** Reads the pointer with no protection: to test it for null, or once no reader is left. */
export const rcu_access_pointer = macro<Dereference>(["place"], (place: Place) =>
  load(named(place)),
);

/** Publishes a pointer: a reader that finds it sees all that was written before. */
export const rcu_assign_pointer = macro<Store>(["place", "value"], (place: Place, value: unknown) =>
  storeOnce(assignable(place), value, "release"),
);

/** Publishes `value`, and returns the old pointer. `condition` is as in `rcu_dereference_protected`. */
export const rcu_replace_pointer = macro<Dereference<[value: unknown, condition: unknown]>>(
  ["place", "value", "value"],
  (place: Place, value: unknown, condition: unknown) => {
    const old = loadProtected(place, condition);
    store(assignable(place), value);
    return old;
  },
);

/** Lets a grace period hear of each reader that finishes. */
export function initRcu(): void {
  quiescent.subscribe((task) => periods().readerFinished(task));
}
