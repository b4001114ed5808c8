// An xarray's own spinlock, and the changes that take it themselves.
import type { Blocking } from "../../core/context.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { requireStruct } from "../../data/cast.ts";
import type { Integer } from "../../data/integer.ts";
import { exactSize } from "../../data/sizes.ts";
import * as spin from "../../locking/spinlock.ts";
import { type gfp_t, might_alloc } from "../../mm/gfp.ts";
import {
  __xa_alloc,
  __xa_alloc_cyclic,
  __xa_cmpxchg,
  __xa_erase,
  __xa_insert,
  __xa_store,
  slotsOf,
  xarray,
} from "./xarray.ts";

const lockOf = (xa: xarray) => requireStruct(xarray, xa).xa_lock;

function onLock<Args extends unknown[], Result>(
  operation: (lock: spin.spinlock_t, ...args: Args) => Result,
) {
  return exportSymbol((xa: xarray, ...args: Args) => call(operation, lockOf(xa), ...args));
}

/** Takes the xarray's spinlock: to use an entry before anyone can erase it. Never sleeps. */
export const xa_lock = onLock(spin.spin_lock);
/** Undoes `xa_lock`. Never sleeps. */
export const xa_unlock = onLock(spin.spin_unlock);
/** `xa_lock`, with softirqs off. Never sleeps. */
export const xa_lock_bh = onLock(spin.spin_lock_bh);
/** Undoes `xa_lock_bh`. Never sleeps. */
export const xa_unlock_bh = onLock(spin.spin_unlock_bh);
/** `xa_lock`, with interrupts off. Never sleeps. */
export const xa_lock_irq = onLock(spin.spin_lock_irq);
/** Undoes `xa_lock_irq`. Never sleeps. */
export const xa_unlock_irq = onLock(spin.spin_unlock_irq);
/** `xa_lock`, with interrupts off. Returns the flags for `xa_unlock_irqrestore`. Never sleeps. */
export const xa_lock_irqsave = onLock(spin.spin_lock_irqsave);
/** Undoes `xa_lock_irqsave`. Never sleeps. */
export const xa_unlock_irqrestore = onLock(spin.spin_unlock_irqrestore);

const LOCKING = {
  plain: [xa_lock, xa_unlock],
  bh: [xa_lock_bh, xa_unlock_bh],
  irq: [xa_lock_irq, xa_unlock_irq],
} as const;

type Form = keyof typeof LOCKING;
type Operation<Args extends unknown[], Result> = (xa: xarray, ...args: Args) => Result;

function* underLock<Result>(xa: xarray, form: Form, work: () => Result): Blocking<Result> {
  const [lock, unlock] = LOCKING[form];
  yield* call(lock, xa);
  const result = work();
  yield* call(unlock, xa);
  return result;
}

function locked<Args extends unknown[], Result>(
  operation: Operation<Args, Result>,
  form: Form = "plain",
) {
  return exportSymbol((xa: xarray, ...args: Args) =>
    underLock(xa, form, () => operation(xa, ...args)),
  );
}

/** As `locked`, for an operation whose last argument is GFP flags, which must suit the caller. */
function allocating<Args extends unknown[], Result>(
  operation: Operation<Args, Result>,
  form: Form = "plain",
) {
  return exportSymbol((xa: xarray, ...args: Args) => {
    might_alloc(args.at(-1) as gfp_t);
    return underLock(xa, form, () => operation(xa, ...args));
  });
}

/** Stores an entry and returns the old one, or a failure: see `xa_err`. May sleep, depending on the flags. */
export const xa_store = allocating(__xa_store);
/** `xa_store`, with softirqs off. May sleep, depending on the flags. */
export const xa_store_bh = allocating(__xa_store, "bh");
/** `xa_store`, with interrupts off. May sleep, depending on the flags. */
export const xa_store_irq = allocating(__xa_store, "irq");
/** Frees an index, and returns the entry that was there, or null. Never sleeps. */
export const xa_erase = locked(__xa_erase);
/** `xa_erase`, with softirqs off. Never sleeps. */
export const xa_erase_bh = locked(__xa_erase, "bh");
/** `xa_erase`, with interrupts off. Never sleeps. */
export const xa_erase_irq = locked(__xa_erase, "irq");
/** Stores an entry at a free index. Returns 0, -EBUSY or -ENOMEM. May sleep, depending on the flags. */
export const xa_insert = allocating(__xa_insert);
/** Stores `entry` if the index holds `old`. Returns what it held. May sleep, depending on the flags. */
export const xa_cmpxchg = allocating(__xa_cmpxchg);
/**
 * Stores an entry at the lowest free index within the limit, and puts that in `id`. Returns 0,
 * -EBUSY if there is none, or -ENOMEM. May sleep, depending on the flags.
 */
export const xa_alloc = allocating(__xa_alloc);
/**
 * `xa_alloc`, which starts at `next` and moves that on. Returns 1 if it had to wrap around. May
 * sleep, depending on the flags.
 */
export const xa_alloc_cyclic = allocating(__xa_alloc_cyclic);

function marking(on: boolean) {
  return locked((xa: xarray, index: Integer, mark: number): void => {
    const slot = slotsOf(xa).slot(exactSize(index));
    if (slot) slot.marks = on ? slot.marks | (1 << mark) : slot.marks & ~(1 << mark);
  });
}

/** Marks the entry at an index, if there is one. Never sleeps. */
export const xa_set_mark = marking(true);
/** Takes a mark off the entry at an index. Never sleeps. */
export const xa_clear_mark = marking(false);
