import { describe } from "vitest";
import { table } from "../../support/table.ts";

table(
  "stays complete for everyone until it is reinitialised",
  `const done = DECLARE_COMPLETION(); complete(done);
  [completion_done(done), try_wait_for_completion(done), try_wait_for_completion(done), completion_done(done)] ⇒ 1 1 0 0
  complete_all(done);
  [try_wait_for_completion(done), wait_for_completion_timeout(done, 7), wait_for_completion_timeout(done, 0)] ⇒ 1 7 1
  reinit_completion(done);
  wait_for_completion_timeout(done, 2) ⇒ 0`,
);

describe.each([
  ["wake_up", 1],
  ["wake_up_all", 3],
  ["wake_up_interruptible_all", 3],
])("%s", (wake, woken) => {
  table(
    `wakes ${woken} of 3 exclusive waiters`,
    `const queue = DECLARE_WAIT_QUEUE_HEAD(), open = ATOMIC_INIT(0), passed = ATOMIC_INIT(0);
    function waiter() { if (wait_event_interruptible_exclusive(queue, () => atomic_read(open)) === 0) atomic_inc(passed); return 0; }
    const threads = [1, 2, 3].map(() => get_task_struct(kthread_run(waiter, null, "t")));
    msleep(10); atomic_set(open, 1); ${wake}(queue); msleep(10);
    atomic_read(passed) ⇒ ${woken}
    for (const thread of threads) { kthread_stop(thread); put_task_struct(thread); }`,
  );
});

table(
  "marks an entry as woken, even when its task is awake",
  `const entry = DEFINE_WAIT_FUNC(woken_wake_function);
  [entry.flags, woken_wake_function(entry, TASK_NORMAL, 0, null), entry.flags] ⇒ 0 0 2`,
);

table(
  "lets another thread run when it yields",
  `const ran = ATOMIC_INIT(0), thread = get_task_struct(kthread_run(() => atomic_inc_return(ran), null, "t"));
  while (!atomic_read(ran)) yieldCpu();
  kthread_stop(thread) ⇒ 1
  put_task_struct(thread);`,
  "import { yield as yieldCpu } from 'kmod';",
);

table(
  "has work pending until it starts",
  `const later = DECLARE_DELAYED_WORK(() => {});
  [delayed_work_pending(later), schedule_delayed_work(later, 100), delayed_work_pending(later), work_pending(later.work)] ⇒ 0 1 1 1
  flush_delayed_work(later);
  [delayed_work_pending(later), work_pending(later.work)] ⇒ 0 0`,
);
