export * from "./delayed-work.ts";
export * from "./initializers.ts";
export * from "./kthread-worker.ts";
export * from "./work.ts";
export { WORK_CPU_UNBOUND, type work_func_t, work_struct } from "./work-item.ts";
export {
  alloc_ordered_workqueue,
  alloc_workqueue,
  create_freezable_workqueue,
  create_singlethread_workqueue,
  create_workqueue,
  destroy_workqueue,
  drain_workqueue,
  flush_scheduled_work,
  flush_workqueue,
  system_freezable_wq,
  system_highpri_wq,
  system_long_wq,
  system_power_efficient_wq,
  system_unbound_wq,
  system_wq,
  WQ_CPU_INTENSIVE,
  WQ_DFL_ACTIVE,
  WQ_FREEZABLE,
  WQ_HIGHPRI,
  WQ_MAX_ACTIVE,
  WQ_MEM_RECLAIM,
  WQ_PERCPU,
  WQ_POWER_EFFICIENT,
  WQ_SYSFS,
  WQ_UNBOUND,
  workqueue_set_max_active,
  workqueue_struct,
} from "./workqueue.ts";
