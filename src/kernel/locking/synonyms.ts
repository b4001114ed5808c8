// Linux's other names for things that are the same here: they differ there only in speed, in
// debugging checks, or in what a real-time kernel makes of them.
export {
  lockdep_assert_held as assert_spin_locked,
  lockdep_assert_held as lockdep_assert_held_once,
  lockdep_assert_held as rwsem_assert_held,
  lockdep_assert_held_write as rwsem_assert_held_write,
} from "./assertions.ts";
export {
  cpu_online as cpu_possible,
  for_each_online_cpu as for_each_possible_cpu,
  for_each_online_cpu as for_each_present_cpu,
  num_online_cpus as num_possible_cpus,
  num_online_cpus as num_present_cpus,
} from "./cpus.ts";
export { DEFINE_MUTEX as __MUTEX_INITIALIZER, mutex_lock as mutex_lock_io } from "./mutex.ts";
export {
  get_cpu_ptr as get_cpu_var,
  per_cpu_ptr as per_cpu,
  put_cpu_ptr as put_cpu_var,
  this_cpu_add as this_cpu_add_return,
  this_cpu_add as __this_cpu_add,
  this_cpu_dec as this_cpu_dec_return,
  this_cpu_dec as __this_cpu_dec,
  this_cpu_inc as this_cpu_inc_return,
  this_cpu_inc as __this_cpu_inc,
  this_cpu_read as __this_cpu_read,
  this_cpu_sub as this_cpu_sub_return,
  this_cpu_sub as __this_cpu_sub,
  this_cpu_write as __this_cpu_write,
} from "./percpu.ts";
export {
  in_hardirq as in_irq,
  preempt_disable as rcu_read_lock_sched,
  preempt_enable as rcu_read_unlock_sched,
  preempt_enable as preempt_enable_no_resched,
} from "./preempt.ts";
export {
  kfree_rcu as kvfree_rcu,
  kfree_rcu_mightsleep as kvfree_rcu_mightsleep,
  rcu_access_pointer as rcu_dereference_raw,
  rcu_assign_pointer as RCU_INIT_POINTER,
  rcu_dereference as rcu_dereference_bh,
  rcu_dereference as rcu_dereference_sched,
  synchronize_rcu as synchronize_rcu_expedited,
} from "./rcu.ts";
export { DEFINE_RWLOCK as __RW_LOCK_UNLOCKED } from "./rwlock.ts";
export { DECLARE_RWSEM as __RWSEM_INITIALIZER } from "./rwsem.ts";
export { DEFINE_SEMAPHORE as __SEMAPHORE_INITIALIZER } from "./semaphore.ts";
export {
  DEFINE_SEQLOCK as __SEQLOCK_UNLOCKED,
  write_seqcount_begin as raw_write_seqcount_begin,
  write_seqcount_end as raw_write_seqcount_end,
} from "./seqlock.ts";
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
export {
  DEFINE_SRCU as DEFINE_STATIC_SRCU,
  synchronize_srcu as synchronize_srcu_expedited,
} from "./srcu.ts";
