import { defineFinding } from "../debug/finding.ts";

export const LOCK_ORDER = defineFinding({
  kind: "lock-order",
  severity: "error",
  summary: "Locks were taken in one order here and in the opposite order there, so can deadlock.",
  linux: "Linux would work until two tasks took them at the same moment, and then hang both.",
  help: "Choose one order for these locks, and take them in that order everywhere.",
  wrong: "mutex_lock(a);\nmutex_lock(b);\n// elsewhere\nmutex_lock(b);\nmutex_lock(a);",
  right: "mutex_lock(a);\nmutex_lock(b);\n// elsewhere\nmutex_lock(a);\nmutex_lock(b);",
});

export const DOUBLE_LOCK = defineFinding({
  kind: "double-lock",
  severity: "error",
  summary: "A task took a lock that it already held. The kernel's locks are not recursive.",
  linux: "Linux would leave the task waiting for itself for ever.",
  help: "Take the lock once: give the inner function a form that expects it to be held.",
  wrong: "mutex_lock(lock);\nreset(); // takes the lock too",
  right: "mutex_lock(lock);\nreset_locked();",
});

export const BAD_UNLOCK = defineFinding({
  kind: "bad-unlock",
  severity: "error",
  summary: "A task released a lock that it did not hold, or ended a section that it never began.",
  linux: "Linux would let a second task into the critical section, or corrupt its preempt count.",
  help: "Release each lock once, in the task that took it, with the matching function.",
  wrong: "mutex_lock_interruptible(lock);\nmutex_unlock(lock);",
  right: "if (mutex_lock_interruptible(lock)) return -ERESTARTSYS;\nmutex_unlock(lock);",
});

export const UNINITIALIZED_LOCK = defineFinding({
  kind: "uninitialized-lock",
  severity: "error",
  summary: "A lock was used before its init function had run, or after it was wiped or destroyed.",
  linux: "Linux might seem to work, and then oops the first time that a task had to wait for it.",
  help: "Initialise the lock once, after its memory is allocated and before anything can reach it.",
  wrong: "const pad = cast(device, kzalloc(sizeof(device), GFP_KERNEL));\nmutex_lock(pad.lock);",
  right:
    "const pad = cast(device, kzalloc(sizeof(device), GFP_KERNEL));\nmutex_init(pad.lock);\nmutex_lock(pad.lock);",
});

export const HELD_LOCK_FREED = defineFinding({
  kind: "held-lock-freed",
  severity: "error",
  summary: "A lock was freed, destroyed or initialised again while a task held it.",
  linux: "Linux would write to freed memory at the unlock, or never wake the tasks that wait.",
  help: "Release the lock first, and make sure that no other task can still reach it.",
  wrong: "mutex_lock(pad.lock);\nkfree(pad);",
  right: "mutex_lock(pad.lock);\nmutex_unlock(pad.lock);\nkfree(pad);",
});

export const LOCK_HELD_ON_RETURN = defineFinding({
  kind: "lock-held-on-return",
  severity: "error",
  summary:
    "A system call, thread, work item or handler ended with a lock still held, or with " +
    "interrupts, softirqs or preemption still off.",
  linux: "Linux would leave it held, and hang the next task that wanted it.",
  help: "Release it on every path out, or let a guard do so: `using _ = guard(mutex, lock)`.",
  wrong: "mutex_lock(lock);\nif (count > MAX) return -ENOSPC;\nmutex_unlock(lock);",
  right: "using _ = guard(mutex, lock);\nif (count > MAX) return -ENOSPC;",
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
});

export const LOCK_NOT_HELD = defineFinding({
  kind: "lock-not-held",
  severity: "error",
  summary: "Code that needs a lock or an RCU read section ran without it.",
  linux: "Linux would warn if it was built with lockdep, and otherwise run the code unprotected.",
  help: "Take the lock, or call rcu_read_lock, on every path that leads here.",
  wrong: "const limit = rcu_dereference(config).limit;",
  right: "rcu_read_lock();\nconst limit = rcu_dereference(config).limit;\nrcu_read_unlock();",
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
});

export const HUNG_TASK = defineFinding({
  kind: "hung-task",
  severity: "error",
  summary: "A task is in an uninterruptible wait that nothing is going to end.",
  linux: "Linux would log the task after 120 seconds, and not even SIGKILL would end it.",
  help: "Signal the event on every path, or wait with a timeout or in an interruptible form.",
  wrong: 'if (start() < 0) pr_err("no transfer\\n");\nwait_for_completion(done);',
  right: "if (start() < 0) return -EIO;\nwait_for_completion(done);",
});

export const PREEMPTIBLE_PER_CPU = defineFinding({
  kind: "preemptible-per-cpu",
  severity: "error",
  summary: "A task relied on the CPU that it was on, while it could be moved to another.",
  linux: "Linux would now and then let two tasks use one CPU's data at once.",
  help: "Use get_cpu or get_cpu_ptr, which turn preemption off, or this_cpu_inc and its kin.",
  wrong: "this_cpu_ptr(hits).value++;",
  right: "get_cpu_ptr(hits).value++;\nput_cpu_ptr(hits);",
});

export const RCU_CALLBACK_AFTER_UNLOAD = defineFinding({
  kind: "rcu-callback-after-unload",
  severity: "error",
  summary: "A module went away while one of its call_rcu callbacks still waited to run.",
  linux: "Linux would call into the unloaded module after the grace period, and panic.",
  help: "Call rcu_barrier in exit. synchronize_rcu does not wait for callbacks.",
  wrong: "exit() {\n  call_rcu(old.rcu, retire);\n},",
  right: "exit() {\n  call_rcu(old.rcu, retire);\n  rcu_barrier();\n},",
});

export const DOUBLE_CALL_RCU = defineFinding({
  kind: "double-call-rcu",
  severity: "error",
  summary: "An rcu_head was queued again before its callback had run.",
  linux: "Linux would corrupt its list of callbacks, and then free the object twice or never.",
  help: "Let only the task that unlinked the object, under the update lock, retire it.",
  wrong: 'kfree_rcu(old, "rcu");\nkfree_rcu(old, "rcu");',
  right: 'kfree_rcu(old, "rcu");',
});

export const NESTED_SLEEP = defineFinding({
  kind: "nested-sleep",
  severity: "warning",
  summary:
    "A function that may sleep was called by a task that had already set itself up to sleep.",
  linux: "Linux would put the task back to running if the call slept, and could miss a wake-up.",
  help: "Take locks and allocate before setting the task's state, and not in a wait_event condition.",
  wrong: "wait_event(queue, () => scoped_guard(mutex, lock, () => count > 0));",
  right: "wait_event(queue, () => count > 0);\nmutex_lock(lock);",
});
