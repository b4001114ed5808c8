export * from "./assertions.ts";
export {
  lockdep_assert_held as assert_spin_locked,
  lockdep_assert_held as lockdep_assert_held_once,
  lockdep_assert_held as rwsem_assert_held,
  lockdep_assert_held_write as rwsem_assert_held_write,
} from "./assertions.ts";
export * from "./dec-and-lock.ts";
export * from "./kref.ts";
export * from "./mutex.ts";
export { DEFINE_MUTEX as __MUTEX_INITIALIZER, mutex_lock as mutex_lock_io } from "./mutex.ts";
export * from "./rwlock.ts";
export { DEFINE_RWLOCK as __RW_LOCK_UNLOCKED } from "./rwlock.ts";
export * from "./rwsem.ts";
export { DECLARE_RWSEM as __RWSEM_INITIALIZER } from "./rwsem.ts";
export {
  DEFINE_SEMAPHORE,
  DEFINE_SEMAPHORE as __SEMAPHORE_INITIALIZER,
  down,
  down_interruptible,
  down_killable,
  down_timeout,
  down_trylock,
  sema_init,
  semaphore,
  up,
} from "./semaphore.ts";
export * from "./seqlock.ts";
export {
  DEFINE_SEQLOCK as __SEQLOCK_UNLOCKED,
  write_seqcount_begin as raw_write_seqcount_begin,
  write_seqcount_end as raw_write_seqcount_end,
} from "./seqlock.ts";
export * from "./spinlock.ts";
export {
  DEFINE_SPINLOCK as __SPIN_LOCK_UNLOCKED,
  DEFINE_SPINLOCK as DEFINE_RAW_SPINLOCK,
  DEFINE_SPINLOCK as __RAW_SPIN_LOCK_UNLOCKED,
  spin_is_locked as raw_spin_is_locked,
  spin_lock as raw_spin_lock,
  spin_lock_bh as raw_spin_lock_bh,
  spin_lock_init as raw_spin_lock_init,
  spin_lock_irq as raw_spin_lock_irq,
  spin_lock_irqsave as raw_spin_lock_irqsave,
  spin_lock_nested as raw_spin_lock_nested,
  spin_trylock as raw_spin_trylock,
  spin_trylock_irqsave as raw_spin_trylock_irqsave,
  spin_unlock as raw_spin_unlock,
  spin_unlock_bh as raw_spin_unlock_bh,
  spin_unlock_irq as raw_spin_unlock_irq,
  spin_unlock_irqrestore as raw_spin_unlock_irqrestore,
  spinlock_t as raw_spinlock_t,
} from "./spinlock.ts";
