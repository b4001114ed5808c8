export {
  do_exit,
  kthread_bind,
  kthread_complete_and_exit,
  kthread_create,
  kthread_create_on_cpu,
  kthread_data,
  kthread_exit,
  kthread_park,
  kthread_parkme,
  kthread_run,
  kthread_run_on_cpu,
  kthread_should_park,
  kthread_should_stop,
  kthread_stop,
  kthread_stop_put,
  kthread_unpark,
} from "./kthread.ts";
export * from "./wait-woken.ts";
