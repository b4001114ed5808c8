// Whom a wake-up reaches, and when. Linux: kernel/sched/wait.c and kernel/workqueue.c.
import { table } from "../../support/table.ts";

table(
  "does not spend a wake-up on an exclusive waiter in another state",
  `for (const state of [TASK_UNINTERRUPTIBLE, TASK_INTERRUPTIBLE, TASK_INTERRUPTIBLE]) {
    kthread_run(sleeper, state, "t"); msleep(5);
  }
  wake_up_interruptible(wq); msleep(5);
  [atomic_read(interruptible), atomic_read(uninterruptible)] ⇒ 1 0
  wake_up(wq); msleep(5);
  [atomic_read(interruptible), atomic_read(uninterruptible)] ⇒ 1 1
  wake_up_all(wq); msleep(5);`,
  `const wq = DECLARE_WAIT_QUEUE_HEAD();
  const interruptible = ATOMIC_INIT(0), uninterruptible = ATOMIC_INIT(0);
  function sleeper(state) {
    const wait = variable(wait_queue_entry_t);
    init_wait(wait); prepare_to_wait_exclusive(wq, wait, state); schedule(); finish_wait(wq, wait);
    atomic_inc(state === TASK_INTERRUPTIBLE ? interruptible : uninterruptible);
    return 0;
  }`,
);

table(
  "flushes delayed work at once, not when its delay is over",
  `const start = get_jiffies_64();
  schedule_delayed_work(work, 10 * HZ);
  [flush_delayed_work(work), atomic_read(runs), get_jiffies_64() - start < HZ] ⇒ 1 1 1
  [delayed_work_pending(work), flush_delayed_work(work)] ⇒ 0 0
  ssleep(11);
  atomic_read(runs) ⇒ 1`,
  `const runs = ATOMIC_INIT(0);
  const work = DECLARE_DELAYED_WORK(() => { msleep(1); atomic_inc(runs); });`,
);
