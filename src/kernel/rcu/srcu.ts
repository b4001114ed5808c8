// Sleepable RCU. Each srcu_struct has grace periods of its own, so its readers may sleep without
// holding up anyone else's.
import { type Blocking, running } from "../core/context.ts";
import { ENOMEM } from "../core/errno.ts";
import { shouldFail } from "../core/fault-injection.ts";
import { macro, type Place } from "../core/macro.ts";
import { here, report } from "../core/report.ts";
import { exportSymbol } from "../core/symbol.ts";
import type { Ptr } from "../data/pointer.ts";
import { load } from "../locking/atomic/once.ts";
import { HELD_LOCK_FREED } from "../locking/findings.ts";
import { Lock, lockRequested } from "../locking/lock.ts";
import { LockStruct } from "../locking/lock-identity.ts";
import { named } from "../objects/place.ts";
import { Hold } from "../sched/held-locks.ts";
import { GracePeriods } from "./grace-period.ts";
import { type Dereference, reportUnprotected } from "./rcu.ts";
import { queueCallback, type rcu_callback_t, type rcu_head } from "./rcu-head.ts";

/** A lock that only ever has readers, which gives them all the checks that any holder gets. */
class Domain extends Lock {
  readonly periods = new GracePeriods(() => new Map(this.holds.map((hold) => [hold, hold.task])));

  override drop(hold: Hold): void {
    super.drop(hold);
    this.periods.readerFinished(hold);
  }
}

const domains = new LockStruct(
  "struct srcu_struct",
  24,
  "init_srcu_struct",
  (at) => new Domain("srcu", at),
);

/** An SRCU domain. Embed it and call `init_srcu_struct`, or see `DEFINE_SRCU`. */
export const srcu_struct = domains.type;
export type srcu_struct = Ptr<typeof srcu_struct>;

/** Declares an SRCU domain that is ready for use. */
export function DEFINE_SRCU(name?: string): srcu_struct {
  return domains.define(name);
}

/** Makes a domain ready for use. Returns 0 or -ENOMEM. Undo it with `cleanup_srcu_struct`. */
export function init_srcu_struct(domain: srcu_struct): number {
  if (shouldFail("allocation")) return -ENOMEM;
  domains.init(domain);
  return 0;
}

/** Ends a domain, which must have no readers and, after `srcu_barrier`, no callbacks. */
export function cleanup_srcu_struct(domain: srcu_struct): void {
  const state = domains.stateOf(domain);
  state.lostWhileHeld("destroyed");
  if (!state.periods.idle) {
    report(HELD_LOCK_FREED, {
      message: `${state.describe()} was destroyed while callbacks were still queued on it`,
      sites: [here("destroyed here")],
      help: "Call srcu_barrier() first.",
    });
  }
  domain.$state = null;
}

/** Begins a read section, in which the task may sleep. Give the result to `srcu_read_unlock`. */
export function srcu_read_lock(domain: srcu_struct): number {
  domains.stateOf(domain).tryLock({ shared: true });
  return 0;
}

/** Ends the read section that `srcu_read_lock` returned `index` for. */
export function srcu_read_unlock(domain: srcu_struct, _index: number): void {
  domains.stateOf(domain).unlock(true);
}

/** Whether this task is in a read section of the domain. */
export function srcu_read_lock_held(domain: srcu_struct): boolean {
  return domains.stateOf(domain).holdOf(running.task) !== undefined;
}

/** Reads a pointer that the domain protects, in one of its read sections. */
export const srcu_dereference = macro<Dereference<[domain: srcu_struct]>>(
  ["place", "value"],
  (place: Place, domain: srcu_struct) => {
    if (!srcu_read_lock_held(domain)) reportUnprotected("outside any read section of its domain");
    return load(named(place));
  },
);

/** Waits until every read section of the domain that is under way has ended. May sleep. */
export const synchronize_srcu = exportSymbol(function* (domain: srcu_struct): Blocking<void> {
  const state = domains.stateOf(domain);
  // To the order of locks, waiting for the readers is the same as wanting to be the writer.
  if (!srcu_read_lock_held(domain)) lockRequested.notify(new Hold(state, {}), true);
  yield* state.periods.synchronize();
});

/** Calls `callback(head)` in softirq context after a grace period of the domain. */
export function call_srcu(domain: srcu_struct, head: rcu_head, callback: rcu_callback_t): void {
  queueCallback(domains.stateOf(domain).periods, head, callback, "srcu_barrier");
}

/** Waits until every callback that has been queued on the domain has run. May sleep. */
export const srcu_barrier = exportSymbol((domain: srcu_struct) =>
  domains.stateOf(domain).periods.barrier(),
);
