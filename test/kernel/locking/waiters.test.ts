// Tasks that wait for a sleeping lock. Linux: semaphore.c, mutex.c and rwsem.c in kernel/locking/.
import { describe } from "vitest";
import { EINTR } from "../../../src/index.ts";
import { table } from "../../support/table.ts";

table(
  "hands a semaphore to the task that has waited longest, past any newcomer",
  `for (const id of [1, 2, 3]) { kthread_run(waiter, id, "t"); msleep(5); }
  [serveOne(), serveOne(), serveOne()] ⇒ 1 2 3`,
  `const sem = DEFINE_SEMAPHORE(0), served = ATOMIC_INIT(0);
  function waiter(id) { down(sem); atomic_set(served, id); return 0; }
  function serveOne() {
    up(sem);
    if (down_trylock(sem) === 0) return "stolen";
    msleep(5);
    return atomic_read(served);
  }`,
);

const WAITING = 1;
const MUTEX = ["DEFINE_MUTEX()", "mutex_lock", "mutex_unlock"];
const SEMAPHORE = ["DEFINE_SEMAPHORE(1)", "down", "up"];
const RWSEM = ["DECLARE_RWSEM()", "down_write", "up_write"];

describe.each([
  ["mutex_lock_interruptible", -EINTR, MUTEX],
  ["mutex_lock_killable", WAITING, MUTEX],
  ["down_interruptible", -EINTR, SEMAPHORE],
  ["down_killable", WAITING, SEMAPHORE],
  ["down_read_interruptible", -EINTR, RWSEM],
  ["down_read_killable", WAITING, RWSEM],
  ["down_write_killable", WAITING, RWSEM],
])("%s", (wait, afterSigint, [definition, take, drop]) => {
  table(
    afterSigint === WAITING ? "gives up at a fatal signal only" : "gives up at any signal",
    `${take}(lock);
    const thread = kthread_create(waiter, null, "t");
    get_task_struct(thread); wake_up_process(thread); msleep(5);
    send_sig(SIGINT, thread, 1); msleep(5);
    atomic_read(result) ⇒ ${afterSigint}
    send_sig(SIGKILL, thread, 1); msleep(5);
    atomic_read(result) ⇒ ${-EINTR}
    ${drop}(lock); kthread_stop_put(thread);`,
    `const lock = ${definition}, result = ATOMIC_INIT(${WAITING});
    function waiter() {
      allow_signal(SIGINT); allow_signal(SIGKILL);
      atomic_set(result, ${wait}(lock));
      return 0;
    }`,
  );
});
