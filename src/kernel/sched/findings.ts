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
