import { defineFinding } from "../core/finding.ts";

export const SOFT_LOCKUP = defineFinding({
  kind: "soft-lockup",
  severity: "error",
  summary: "A loop ran for 20 seconds of kernel time without sleeping or offering its CPU.",
  linux: "Linux would spin on that CPU for ever, and the process could not even be killed.",
  help: "Give the loop an end, or sleep on a wait queue instead of spinning.",
  wrong: "while (!READ_ONCE(ready)) cpu_relax();",
  right: "if (wait_event_interruptible(queue, () => ready)) return -ERESTARTSYS;",
  c: {
    wrong: "while (!READ_ONCE(ready)) cpu_relax();",
    right: "if (wait_event_interruptible(queue, READ_ONCE(ready))) return -ERESTARTSYS;",
  },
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
  language: "TypeScript",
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
  c: {
    wrong: "spin_lock(&lock);\nitem = kmalloc(64, GFP_KERNEL);",
    right: "item = kmalloc(64, GFP_KERNEL);\nspin_lock(&lock);",
  },
});

export const WAITS_FOR_ITSELF = defineFinding({
  kind: "waits-for-itself",
  severity: "error",
  summary: "A timer, tasklet, work item, thread or handler made a call that waits for it to end.",
  linux: "Linux would wait for ever, and in an interrupt would take the CPU with it.",
  help: "From inside, use the form that does not wait, or simply do not re-arm it.",
  wrong: "function tick(timer: timer_list) {\n  del_timer_sync(timer);\n}",
  right: "function tick(timer: timer_list) {\n  del_timer(timer);\n}",
  c: {
    wrong: "static void tick(struct timer_list *timer) { del_timer_sync(timer); }",
    right: "static void tick(struct timer_list *timer) { del_timer(timer); }",
  },
});

export const BAD_UNLOCK = defineFinding({
  kind: "bad-unlock",
  severity: "error",
  summary: "A task released a lock that it did not hold, or ended a section that it never began.",
  linux: "Linux would let a second task into the critical section, or corrupt its preempt count.",
  help: "Release each lock once, in the task that took it, with the matching function.",
  wrong: "mutex_lock_interruptible(lock);\nmutex_unlock(lock);",
  right: "if (mutex_lock_interruptible(lock)) return -ERESTARTSYS;\nmutex_unlock(lock);",
  c: {
    wrong: "mutex_lock_interruptible(&lock);\nmutex_unlock(&lock);",
    right: "if (mutex_lock_interruptible(&lock)) return -ERESTARTSYS;\nmutex_unlock(&lock);",
  },
});

export const PREEMPTIBLE_PER_CPU = defineFinding({
  kind: "preemptible-per-cpu",
  severity: "error",
  summary: "A task relied on the CPU that it was on, while it could be moved to another.",
  linux: "Linux would now and then let two tasks use one CPU's data at once.",
  help: "Use get_cpu or get_cpu_ptr, which turn preemption off, or this_cpu_inc and its kin.",
  wrong: "this_cpu_ptr(hits).value++;",
  right: "get_cpu_ptr(hits).value++;\nput_cpu_ptr(hits);",
  c: {
    wrong: "(*this_cpu_ptr(&hits))++;",
    right: "this_cpu_inc(hits);",
  },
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
  c: {
    wrong: "wait_event(queue, count_under_mutex() > 0);",
    right: "wait_event(queue, READ_ONCE(count) > 0);\nmutex_lock(&lock);",
  },
});

export const CALL_AFTER_UNLOAD = defineFinding({
  kind: "call-after-unload",
  severity: "error",
  summary: "A function of a module was called after the module had been unloaded.",
  linux: "Linux would jump into unmapped memory and oops.",
  help: "Set `owner` to THIS_MODULE in file operations, and take back every callback in exit.",
  wrong: "const fops: file_operations = { read };",
  right: "const fops: file_operations = { owner: THIS_MODULE, read };",
  c: {
    wrong: "static const struct file_operations fops = { .read = pad_read };",
    right: "static const struct file_operations fops = { .owner = THIS_MODULE, .read = pad_read };",
  },
});
