import "../debug/races/detector.ts";
import "./context-exit.ts";
import "./deadlock.ts";
import "./lock-order.ts";

export * from "./assertions.ts";
export * from "./atomic.ts";
export * from "./atomic-long.ts";
export * from "./atomic64.ts";
export * from "./barriers.ts";
export * from "./class-key.ts";
export {
  cpu_online,
  for_each_online_cpu,
  get_cpu,
  NR_CPUS,
  nr_cpu_ids,
  num_online_cpus,
  put_cpu,
  raw_smp_processor_id,
  smp_processor_id,
} from "./cpus.ts";
export * from "./dec-and-lock.ts";
export * from "./guard.ts";
export * from "./mutex.ts";
export {
  cmpxchg,
  data_race,
  READ_ONCE,
  smp_load_acquire,
  smp_store_release,
  try_cmpxchg,
  WRITE_ONCE,
  xchg,
} from "./once.ts";
export * from "./orderings.ts";
export * from "./percpu.ts";
export * from "./preempt.ts";
export {
  call_rcu,
  kfree_rcu,
  kfree_rcu_mightsleep,
  rcu_access_pointer,
  rcu_assign_pointer,
  rcu_barrier,
  rcu_dereference,
  rcu_dereference_check,
  rcu_dereference_protected,
  rcu_read_lock,
  rcu_read_lock_bh,
  rcu_read_lock_held,
  rcu_read_unlock,
  rcu_read_unlock_bh,
  rcu_replace_pointer,
  synchronize_rcu,
} from "./rcu.ts";
export { type rcu_callback_t, rcu_head } from "./rcu-head.ts";
export * from "./rcu-hlist.ts";
export * from "./rculist.ts";
export * from "./rwlock.ts";
export * from "./rwsem.ts";
export {
  DEFINE_SEMAPHORE,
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
export * from "./spinlock.ts";
export * from "./srcu.ts";
export * from "./synonyms.ts";
