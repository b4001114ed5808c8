// Guards: a lock that is released as its block ends, by whatever path.
import type { Blocking } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { call, exportSymbol } from "../core/symbol.ts";
import { describeValue } from "../data/cast.ts";
import type { Pointer } from "../data/pointer.ts";
import * as mutexes from "../locking/mutex.ts";
import * as rw from "../locking/rwlock.ts";
import * as rwsem from "../locking/rwsem.ts";
import * as spin from "../locking/spinlock.ts";
import { rcu_read_lock, rcu_read_unlock } from "../rcu/rcu.ts";
import { srcu_read_lock, srcu_read_unlock } from "../rcu/srcu.ts";
import * as local from "../sched/preempt.ts";

type Pair = readonly [
  take: (lock: never) => unknown,
  drop: (lock: never, taken: never) => void,
  success?: number,
];

const CERTAIN = {
  mutex: [mutexes.mutex_lock, mutexes.mutex_unlock],
  spinlock: [spin.spin_lock, spin.spin_unlock],
  spinlock_bh: [spin.spin_lock_bh, spin.spin_unlock_bh],
  spinlock_irq: [spin.spin_lock_irq, spin.spin_unlock_irq],
  spinlock_irqsave: [spin.spin_lock_irqsave, spin.spin_unlock_irqrestore],
  read_lock: [rw.read_lock, rw.read_unlock],
  read_lock_irq: [rw.read_lock_irq, rw.read_unlock_irq],
  read_lock_irqsave: [rw.read_lock_irqsave, rw.read_unlock_irqrestore],
  write_lock: [rw.write_lock, rw.write_unlock],
  write_lock_irq: [rw.write_lock_irq, rw.write_unlock_irq],
  write_lock_irqsave: [rw.write_lock_irqsave, rw.write_unlock_irqrestore],
  rwsem_read: [rwsem.down_read, rwsem.up_read],
  rwsem_write: [rwsem.down_write, rwsem.up_write],
  srcu: [srcu_read_lock, srcu_read_unlock],
} satisfies Record<string, Pair>;

const CONDITIONAL = {
  mutex_intr: [mutexes.mutex_lock_interruptible, mutexes.mutex_unlock, 0],
  mutex_try: [mutexes.mutex_trylock, mutexes.mutex_unlock, 1],
  spinlock_try: [spin.spin_trylock, spin.spin_unlock, 1],
  rwsem_read_intr: [rwsem.down_read_interruptible, rwsem.up_read, 0],
  rwsem_read_try: [rwsem.down_read_trylock, rwsem.up_read, 1],
  rwsem_write_try: [rwsem.down_write_trylock, rwsem.up_write, 1],
} satisfies Record<string, Pair>;

const LOCKLESS = {
  rcu: [rcu_read_lock, rcu_read_unlock],
  preempt: [local.preempt_disable, local.preempt_enable],
  irq: [local.local_irq_disable, local.local_irq_enable],
  irqsave: [local.local_irq_save, (_: never, flags: number) => local.local_irq_restore(flags)],
} satisfies Record<string, Pair>;

/** A kind is given by its name, by the lock's type, or by the function that takes the lock. */
const KINDS = new Map<unknown, Pair>([
  [mutexes.mutex, CERTAIN.mutex],
  [spin.spinlock_t, CERTAIN.spinlock],
  ...Object.values(CERTAIN).map((pair): [unknown, Pair] => [pair[0], pair]),
  ...Object.entries<Pair>({ ...CERTAIN, ...CONDITIONAL, ...LOCKLESS }),
]);

type Kind =
  keyof typeof CERTAIN | typeof mutexes.mutex | typeof spin.spinlock_t | ((lock: never) => unknown);

function* hold(kind: unknown, lock: unknown): Blocking<Disposable | null> {
  const pair = KINDS.get(typeof kind === "string" ? kind.replace(/^raw_/, "") : kind);
  if (!pair) {
    badArgument(
      `${describeValue(kind)} is no kind of guard: try mutex, "spinlock_irqsave" or "rcu"`,
    );
  }
  const [take, drop, success] = pair;
  const taken = yield* call(take, lock as never);
  if (success !== undefined && taken !== success) return null;
  return { [Symbol.dispose]: () => drop(lock as never, taken as never) };
}

interface Guard {
  (kind: Kind, lock: Pointer): Disposable;
  (kind: keyof typeof CONDITIONAL, lock: Pointer): Disposable | null;
  (kind: keyof typeof LOCKLESS): Disposable & (() => Disposable);
  (kind: Kind): (lock: Pointer) => Disposable;
}

/**
 * Takes a lock until the end of the block: `using _ = guard(mutex, lock)`. Other kinds have Linux's
 * names: `"spinlock_irqsave"`, `"rwsem_read"`, `"rcu"`. Those that end in `_intr` or `_try` give
 * null if they did not get the lock. May sleep, if the lock may.
 */
export const guard = exportSymbol(function* (kind: unknown, ...lock: unknown[]): Blocking<unknown> {
  const lockless = typeof kind === "string" && kind in LOCKLESS;
  // C writes guard(mutex)(&lock) and guard(rcu)(), and so may a module.
  if (lock.length === 0 && !lockless) return exportSymbol((later: unknown) => hold(kind, later));
  const held = yield* hold(kind, lock[0]);
  return lockless ? Object.assign(() => held, held) : held;
}) as Guard;

interface ScopedGuard {
  <Result>(kind: Kind, lock: Pointer, body: () => Result): Result;
  <Result>(kind: keyof typeof CONDITIONAL, lock: Pointer, body: () => Result): Result | undefined;
  <Result>(kind: keyof typeof LOCKLESS, body: () => Result): Result;
}

/**
 * Runs `body` with the lock held, and returns its result: `scoped_guard(mutex, lock, () => n++)`.
 * If a conditional kind does not get the lock, the body does not run. May sleep, if the lock may.
 */
export const scoped_guard = exportSymbol(function* (
  kind: unknown,
  ...args: unknown[]
): Blocking<unknown> {
  const body = args.at(-1);
  if (typeof body !== "function") badArgument("the last argument must be the body, as a function");
  const held = yield* hold(kind, args[0]);
  if (!held) return undefined;
  const result = yield* call(body as () => unknown);
  held[Symbol.dispose]();
  return result;
}) as ScopedGuard;

/** The kind of guard that calls `spin_lock`. */
export const spinlock = "spinlock";
/** The kind of guard that calls `spin_lock_bh`. */
export const spinlock_bh = "spinlock_bh";
/** The kind of guard that calls `spin_lock_irq`. */
export const spinlock_irq = "spinlock_irq";
/** The kind of guard that calls `spin_lock_irqsave`. */
export const spinlock_irqsave = "spinlock_irqsave";
/** The kind of guard that calls `down_read`. */
export const rwsem_read = "rwsem_read";
/** The kind of guard that calls `down_write`. */
export const rwsem_write = "rwsem_write";
/** The kind of guard that calls `rcu_read_lock`. */
export const rcu = "rcu";
