import { defineFinding } from "../debug/finding.ts";

export const SOFT_LOCKUP = defineFinding({
  kind: "soft-lockup",
  severity: "error",
  summary: "A loop ran for 20 seconds of kernel time without sleeping or offering its CPU.",
  linux: "Linux would spin on that CPU for ever, and the process could not even be killed.",
  help: "Give the loop an end, or sleep on a wait queue instead of spinning.",
  wrong: "while (!READ_ONCE(ready)) cpu_relax();",
  right: "if (wait_event_interruptible(queue, () => ready)) return -ERESTARTSYS;",
});

export const SLEEP_IN_CALLBACK = defineFinding({
  kind: "sleep-in-callback",
  severity: "error",
  summary:
    "Code that JavaScript itself calls (a forEach or sort callback, a getter, a constructor, " +
    "a generator) had to sleep. It runs without switching, so it cannot.",
  linux: "C has no such callbacks; this limit is the emulator's own.",
  help: "Use a for...of loop or a plain function instead of the callback.",
  wrong: "delays.forEach((ms) => msleep(ms));",
  right: "for (const ms of delays) msleep(ms);",
});

export const SLEEP_IN_ATOMIC = defineFinding({
  kind: "sleep-in-atomic",
  severity: "error",
  summary:
    "A function that may sleep was called under a spinlock, with interrupts or preemption off, " +
    "in an interrupt or a timer, or in an RCU read section.",
  linux: "Linux would work until the call really slept, and could then deadlock the CPU.",
  help: "Move the call out of the atomic section, or use a form that never sleeps (GFP_ATOMIC).",
  wrong: "spin_lock(lock);\nconst item = kmalloc(64, GFP_KERNEL);",
  right: "const item = kmalloc(64, GFP_KERNEL);\nspin_lock(lock);",
});

export const USED_BEFORE_INIT = defineFinding({
  kind: "used-before-init",
  severity: "error",
  summary: "A wait queue, completion, timer, tasklet or work item was used but never initialised.",
  linux: "Linux would follow its unset list pointers or call its unset function, and oops.",
  help: "Initialise it first, and before registering anything that lets others reach it.",
  wrong: "misc_register(misc);\ninit_waitqueue_head(dev.readers);",
  right: "init_waitqueue_head(dev.readers);\nmisc_register(misc);",
});

export const REINITIALIZED_WHILE_ACTIVE = defineFinding({
  kind: "reinitialized-while-active",
  severity: "error",
  summary:
    "A pending timer, tasklet or work item, or a queue with sleepers, was initialised again.",
  linux: "Linux would corrupt the list that it is on, and lose the sleepers or crash later.",
  help: "Initialise it once, when its memory is set up, and not at each use.",
  wrong: "write() {\n  INIT_WORK(work, flush);\n  schedule_work(work);\n}",
  right: "init() {\n  INIT_WORK(work, flush);\n}\nwrite() {\n  schedule_work(work);\n}",
});

export const STALE_TASK = defineFinding({
  kind: "stale-task",
  severity: "error",
  summary: "A task_struct was used after its thread had exited and its last reference had gone.",
  linux: "Linux would use the freed task_struct: a refcount warning, then an oops or a hang.",
  help: "Keep the thread alive until kthread_should_stop(), or hold it with get_task_struct().",
  wrong: "function worker() {\n  work();\n  return 0;\n}\nkthread_stop(task);",
  right:
    "function worker() {\n  while (!kthread_should_stop()) work();\n  return 0;\n}\nkthread_stop(task);",
});

export const WAITS_FOR_ITSELF = defineFinding({
  kind: "waits-for-itself",
  severity: "error",
  summary: "A timer, tasklet, work item, thread or handler made a call that waits for it to end.",
  linux: "Linux would wait for ever, and in an interrupt would take the CPU with it.",
  help: "From inside, use the form that does not wait, or simply do not re-arm it.",
  wrong: "function tick(timer: timer_list) {\n  del_timer_sync(timer);\n}",
  right: "function tick(timer: timer_list) {\n  del_timer(timer);\n}",
});

export const STALE_WORKQUEUE = defineFinding({
  kind: "stale-workqueue",
  severity: "error",
  summary: "A workqueue was destroyed while work could still be queued on it.",
  linux: "Linux would warn and drop the work, or queue it on freed memory and oops.",
  help: "Stop whatever queues work, and cancel delayed work, before destroy_workqueue().",
  wrong: "queue_delayed_work(queue, poll, HZ);\ndestroy_workqueue(queue);",
  right: "cancel_delayed_work_sync(poll);\ndestroy_workqueue(queue);",
});
