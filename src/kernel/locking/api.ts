import "../debug/races/detector.ts";
import "./context-exit.ts";
import "./deadlock.ts";
import "./lock-order.ts";

export * from "./atomic.ts";
export * from "./atomic-long.ts";
export * from "./atomic64.ts";
export * from "./barriers.ts";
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
export * from "./preempt.ts";
export * from "./rwlock.ts";
export * from "./rwsem.ts";
export * from "./semaphore.ts";
export * from "./seqlock.ts";
export * from "./spinlock.ts";
