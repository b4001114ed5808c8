export * from "./atomic.ts";
export * from "./atomic-long.ts";
export * from "./atomic64.ts";
export * from "./barriers.ts";
export * from "./bitops.ts";
export {
  cmpxchg,
  data_race,
  READ_ONCE,
  smp_load_acquire,
  smp_store_mb,
  smp_store_release,
  try_cmpxchg,
  WRITE_ONCE,
  xchg,
} from "./once.ts";
export * from "./orderings.ts";
export * from "./refcount.ts";
export * from "./static-key.ts";
