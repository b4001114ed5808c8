export {
  call_rcu,
  kfree_rcu,
  kfree_rcu as kvfree_rcu,
  kfree_rcu_mightsleep,
  kfree_rcu_mightsleep as kvfree_rcu_mightsleep,
  rcu_access_pointer,
  rcu_access_pointer as rcu_dereference_raw,
  rcu_assign_pointer,
  rcu_assign_pointer as RCU_INIT_POINTER,
  rcu_barrier,
  rcu_dereference,
  rcu_dereference as rcu_dereference_bh,
  rcu_dereference as rcu_dereference_sched,
  rcu_dereference_check,
  rcu_dereference_protected,
  rcu_read_lock,
  rcu_read_lock_bh,
  rcu_read_lock_held,
  rcu_read_unlock,
  rcu_read_unlock_bh,
  rcu_replace_pointer,
  synchronize_rcu,
  synchronize_rcu as synchronize_rcu_expedited,
} from "./rcu.ts";
export { type rcu_callback_t, rcu_head } from "./rcu-head.ts";
export * from "./rcu-hlist.ts";
export * from "./rculist.ts";
export * from "./srcu.ts";
export {
  DEFINE_SRCU as DEFINE_STATIC_SRCU,
  synchronize_srcu as synchronize_srcu_expedited,
} from "./srcu.ts";
