export * from "./atomic.ts";
export * from "./atomic-long.ts";
export * from "./atomic64.ts";
export {
  DEFINE_MUTEX,
  mutex,
  mutex_destroy,
  mutex_init,
  mutex_is_locked,
  mutex_lock,
  mutex_lock_interruptible,
  mutex_lock_interruptible_nested,
  mutex_lock_killable,
  mutex_lock_killable_nested,
  mutex_lock_nested,
  mutex_trylock,
  mutex_unlock,
  SINGLE_DEPTH_NESTING,
} from "./mutex.ts";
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
