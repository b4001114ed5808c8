import { defineFinding } from "../core/finding.ts";

export const DOUBLE_LOCK = defineFinding({
  kind: "double-lock",
  severity: "error",
  summary: "A task took a lock that it already held. The kernel's locks are not recursive.",
  linux: "Linux would leave the task waiting for itself for ever.",
  help: "Take the lock once: give the inner function a form that expects it to be held.",
  wrong: "mutex_lock(lock);\nreset(); // takes the lock too",
  right: "mutex_lock(lock);\nreset_locked();",
  c: {
    wrong: "mutex_lock(&lock);\nreset(); // takes the lock too",
    right: "mutex_lock(&lock);\nreset_locked();",
  },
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
  c: {
    wrong: "pad = kzalloc(sizeof(*pad), GFP_KERNEL);\nmutex_lock(&pad->lock);",
    right:
      "pad = kzalloc(sizeof(*pad), GFP_KERNEL);\nmutex_init(&pad->lock);\nmutex_lock(&pad->lock);",
  },
});

export const HELD_LOCK_FREED = defineFinding({
  kind: "held-lock-freed",
  severity: "error",
  summary: "A lock was freed, destroyed or initialised again while a task held it.",
  linux: "Linux would write to freed memory at the unlock, or never wake the tasks that wait.",
  help: "Release the lock first, and make sure that no other task can still reach it.",
  wrong: "mutex_lock(pad.lock);\nkfree(pad);",
  right: "mutex_lock(pad.lock);\nmutex_unlock(pad.lock);\nkfree(pad);",
  c: {
    wrong: "mutex_lock(&pad->lock);\nkfree(pad);",
    right: "mutex_lock(&pad->lock);\nmutex_unlock(&pad->lock);\nkfree(pad);",
  },
});

export const LOCK_NOT_HELD = defineFinding({
  kind: "lock-not-held",
  severity: "error",
  summary: "Code that needs a lock or an RCU read section ran without it.",
  linux: "Linux would warn if it was built with lockdep, and otherwise run the code unprotected.",
  help: "Take the lock, or call rcu_read_lock, on every path that leads here.",
  wrong: "const limit = rcu_dereference(config).limit;",
  right: "rcu_read_lock();\nconst limit = rcu_dereference(config).limit;\nrcu_read_unlock();",
  c: {
    wrong: "limit = rcu_dereference(config)->limit;",
    right: "rcu_read_lock();\nlimit = rcu_dereference(config)->limit;\nrcu_read_unlock();",
  },
});
