import { defineFinding } from "../../core/finding.ts";

export const LOCK_ORDER = defineFinding({
  kind: "lock-order",
  severity: "error",
  summary: "Locks were taken in one order here and in the opposite order there, so can deadlock.",
  linux: "Linux would work until two tasks took them at the same moment, and then hang both.",
  help: "Choose one order for these locks, and take them in that order everywhere.",
  wrong: "mutex_lock(a);\nmutex_lock(b);\n// elsewhere\nmutex_lock(b);\nmutex_lock(a);",
  right: "mutex_lock(a);\nmutex_lock(b);\n// elsewhere\nmutex_lock(a);\nmutex_lock(b);",
  c: {
    wrong: "mutex_lock(&a);\nmutex_lock(&b);\n// elsewhere\nmutex_lock(&b);\nmutex_lock(&a);",
    right: "mutex_lock(&a);\nmutex_lock(&b);\n// elsewhere\nmutex_lock(&a);\nmutex_lock(&b);",
  },
});

export const LOCK_HELD_ON_RETURN = defineFinding({
  kind: "lock-held-on-return",
  severity: "error",
  summary:
    "A system call, thread, work item or handler ended with a lock still held, or with " +
    "interrupts, softirqs or preemption still off.",
  linux: "Linux would leave it held, and hang the next task that wanted it.",
  help: "Release it on every path out, or let a `guard` do so.",
  wrong: "mutex_lock(lock);\nif (count > MAX) return -ENOSPC;\nmutex_unlock(lock);",
  right: "using _ = guard(mutex, lock);\nif (count > MAX) return -ENOSPC;",
  c: {
    wrong: "mutex_lock(&lock);\nif (count > MAX) return -ENOSPC;\nmutex_unlock(&lock);",
    right: "guard(mutex)(&lock);\nif (count > MAX) return -ENOSPC;",
  },
});

export const IRQ_UNSAFE_LOCK = defineFinding({
  kind: "irq-unsafe-lock",
  severity: "error",
  summary:
    "A lock that an interrupt handler, timer or tasklet takes was also held without masking it.",
  linux:
    "Linux would work until the interrupt arrived on the holder's CPU, and then spin for ever.",
  help: "Use spin_lock_bh against timers and tasklets, and spin_lock_irqsave against interrupts.",
  wrong: "spin_lock(lock); // a timer takes it too\nlevel += count;\nspin_unlock(lock);",
  right: "spin_lock_bh(lock);\nlevel += count;\nspin_unlock_bh(lock);",
  c: {
    wrong: "spin_lock(&lock); // a timer takes it too\nlevel += count;\nspin_unlock(&lock);",
    right: "spin_lock_bh(&lock);\nlevel += count;\nspin_unlock_bh(&lock);",
  },
});

export const DEADLOCK = defineFinding({
  kind: "deadlock",
  severity: "error",
  summary: "Tasks wait for each other in a circle, so that none of them can go on.",
  linux: "Linux would leave them all stuck until the machine was rebooted.",
  help: "Do not wait for a task, a work item or a timer while holding a lock that it needs.",
  wrong:
    "mutex_lock(lock);\ncancel_work_sync(work); // the work takes the lock\nmutex_unlock(lock);",
  right: "cancel_work_sync(work);\nmutex_lock(lock);\nmutex_unlock(lock);",
  c: {
    wrong:
      "mutex_lock(&lock);\ncancel_work_sync(&work); // the work takes the lock\nmutex_unlock(&lock);",
    right: "cancel_work_sync(&work);\nmutex_lock(&lock);\nmutex_unlock(&lock);",
  },
});

export const HUNG_TASK = defineFinding({
  kind: "hung-task",
  severity: "error",
  summary: "A task is in an uninterruptible wait that nothing is going to end.",
  linux: "Linux would log the task after 120 seconds, and not even SIGKILL would end it.",
  help: "Signal the event on every path, or wait with a timeout or in an interruptible form.",
  wrong: 'if (start() < 0) pr_err("no transfer\\n");\nwait_for_completion(done);',
  right: "if (start() < 0) return -EIO;\nwait_for_completion(done);",
  c: {
    wrong: 'if (start() < 0) pr_err("no transfer\\n");\nwait_for_completion(&done);',
    right: "if (start() < 0) return -EIO;\nwait_for_completion(&done);",
  },
});
