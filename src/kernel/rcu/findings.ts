import { defineFinding } from "../core/finding.ts";

export const RCU_CALLBACK_AFTER_UNLOAD = defineFinding({
  kind: "rcu-callback-after-unload",
  severity: "error",
  summary: "A module went away while one of its call_rcu callbacks still waited to run.",
  linux: "Linux would call into the unloaded module after the grace period, and panic.",
  help: "Call rcu_barrier in exit. synchronize_rcu does not wait for callbacks.",
  wrong: "exit() {\n  call_rcu(old.rcu, retire);\n},",
  right: "exit() {\n  call_rcu(old.rcu, retire);\n  rcu_barrier();\n},",
  c: {
    wrong: "call_rcu(&old->rcu, retire); // in exit",
    right: "call_rcu(&old->rcu, retire);\nrcu_barrier();",
  },
});

export const DOUBLE_CALL_RCU = defineFinding({
  kind: "double-call-rcu",
  severity: "error",
  summary: "An rcu_head was queued again before its callback had run.",
  linux: "Linux would corrupt its list of callbacks, and then free the object twice or never.",
  help: "Let only the task that unlinked the object, under the update lock, retire it.",
  wrong: 'kfree_rcu(old, "rcu");\nkfree_rcu(old, "rcu");',
  right: 'kfree_rcu(old, "rcu");',
  c: {
    wrong: "kfree_rcu(old, rcu);\nkfree_rcu(old, rcu);",
    right: "kfree_rcu(old, rcu);",
  },
});
