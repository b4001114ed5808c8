// The forms that every spinning lock comes in: plain, _bh, _irq and _irqsave.
import { type Blocking, running } from "../core/context.ts";
import { exportSymbol } from "../core/symbol.ts";
import { enterAtomic, leaveAtomic, letPendingRun } from "../sched/atomic-sections.ts";
import type { Hold } from "../sched/held-locks.ts";
import { local_irq_restore, local_irq_save } from "../sched/preempt.ts";
import type { Lock } from "./lock.ts";

export interface SpinningSide<Struct> {
  lockOf(struct: Struct): Lock;
  shared?: boolean;
  /** These run just inside the lock. */
  entered?(struct: Struct): void;
  leaving?(struct: Struct): void;
}

export function spinningForms<Struct>({
  lockOf,
  shared = false,
  entered,
  leaving,
}: SpinningSide<Struct>) {
  function* take(struct: Struct, mask?: "softirq" | "irq", subclass = 0): Blocking<void> {
    const lock = lockOf(struct);
    if (mask) enterAtomic(mask);
    yield* lock.lock({ shared, subclass });
    if (!entered) return;
    entered(struct);
    (lock.holdOf(running.task) as Hold).finish = () => leaving?.(struct);
  }

  function* takeSaving(struct: Struct, subclass = 0): Blocking<number> {
    const flags = local_irq_save();
    yield* take(struct, undefined, subclass);
    return flags;
  }

  function attempt(struct: Struct, mask?: "softirq" | "irq"): number {
    if (mask) enterAtomic(mask);
    const taken = lockOf(struct).tryLock({ shared });
    if (mask && !taken) leaveAtomic(mask);
    return Number(taken);
  }

  function drop(struct: Struct, mask?: "softirq" | "irq"): void {
    const lock = lockOf(struct);
    if (leaving && lock.holdOf(running.task)) leaving(struct);
    if (!lock.unlock(shared)) return;
    if (mask) leaveAtomic(mask);
    else letPendingRun();
  }

  return {
    lock: exportSymbol((lock: Struct) => take(lock)),
    lock_bh: exportSymbol((lock: Struct) => take(lock, "softirq")),
    lock_irq: exportSymbol((lock: Struct) => take(lock, "irq")),
    lock_irqsave: exportSymbol((lock: Struct) => takeSaving(lock)),
    lock_nested: exportSymbol((lock: Struct, subclass: number) => take(lock, undefined, subclass)),
    lock_irqsave_nested: exportSymbol(takeSaving),
    trylock: (lock: Struct) => attempt(lock),
    trylock_bh: (lock: Struct) => attempt(lock, "softirq"),
    trylock_irq: (lock: Struct) => attempt(lock, "irq"),
    trylock_irqsave(lock: Struct): number {
      const flags = local_irq_save();
      if (attempt(lock)) return flags;
      local_irq_restore(flags);
      return 0;
    },
    unlock: (lock: Struct) => drop(lock),
    unlock_bh: (lock: Struct) => drop(lock, "softirq"),
    unlock_irq: (lock: Struct) => drop(lock, "irq"),
    unlock_irqrestore(lock: Struct, flags: number): void {
      drop(lock);
      local_irq_restore(flags);
    },
  };
}
