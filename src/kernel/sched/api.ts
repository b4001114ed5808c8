export {
  cpu_online,
  cpu_online as cpu_possible,
  for_each_online_cpu,
  for_each_online_cpu as for_each_possible_cpu,
  for_each_online_cpu as for_each_present_cpu,
  get_cpu,
  NR_CPUS,
  nr_cpu_ids,
  num_online_cpus,
  num_online_cpus as num_possible_cpus,
  num_online_cpus as num_present_cpus,
  put_cpu,
  raw_smp_processor_id,
  smp_processor_id,
} from "./cpus.ts";
export * from "./might-sleep.ts";
export * from "./preempt.ts";
export {
  in_hardirq as in_irq,
  preempt_disable as rcu_read_lock_sched,
  preempt_enable as rcu_read_unlock_sched,
  preempt_enable as preempt_enable_no_resched,
} from "./preempt.ts";
export {
  TASK_IDLE,
  TASK_INTERRUPTIBLE,
  TASK_KILLABLE,
  TASK_NOLOAD,
  TASK_NORMAL,
  TASK_RUNNING,
  TASK_UNINTERRUPTIBLE,
  TASK_WAKEKILL,
} from "./task.ts";
