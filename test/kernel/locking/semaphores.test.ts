import { table } from "../../support/table.ts";

table(
  "downgrades a writer to a reader",
  `const sem = DECLARE_RWSEM();
  [rwsem_is_locked(sem), down_write_killable(sem), rwsem_is_locked(sem), down_read_trylock(sem)] ⇒ 0 0 1 0
  downgrade_write(sem);
  [down_write_trylock(sem), down_read_trylock(sem)] ⇒ 0 1
  up_read(sem); up_read(sem); barrier();
  rwsem_is_locked(sem) ⇒ 0`,
);

table(
  "gives up on a lock at a timeout or a signal",
  `const sem = variable(semaphore), lock = DEFINE_MUTEX(), done = DECLARE_COMPLETION(), results = []; sema_init(sem, 2);
  [down_interruptible(sem), down_timeout(sem, 3), down_timeout(sem, 3), mutex_lock_interruptible(lock)] ⇒ 0 0 -62 0
  kthread_run(() => { allow_signal(SIGINT); send_sig(SIGINT, current, 1); results.push(down_interruptible(sem), mutex_lock_interruptible(lock)); kthread_complete_and_exit(done, 0); }, null, "t");
  wait_for_completion(done); mutex_unlock(lock); up(sem); up(sem);
  results ⇒ -4 -4`,
);
