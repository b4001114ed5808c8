import { defineFinding } from "../core/finding.ts";

export const BAD_FORMAT = defineFinding({
  kind: "bad-format",
  severity: "warning",
  summary: "A printf or scanf format does not match its arguments.",
  linux: "The C compiler would have warned, and the kernel would have printed rubbish or crashed.",
  help: "Give each conversion one argument of its type. The kernel has no floating point, so no %f.",
  wrong: 'pr_info("%s has %d\\n", count);',
  right: 'pr_info("%s has %d\\n", name, count);',
});

export const KERNEL_BUG = defineFinding({
  kind: "kernel-bug",
  severity: "error",
  summary: "The module ran into its own BUG() or BUG_ON().",
  linux: "Linux would oops and kill the task, leaving its locks held.",
  help: "Find out why the condition held. If the driver can carry on, return an errno instead.",
  wrong: "BUG_ON(count > MAX);",
  right: "if (count > MAX) return -EINVAL;",
});

export const KERNEL_WARNING = defineFinding({
  kind: "kernel-warning",
  severity: "error",
  summary: "A WARN() or WARN_ON() fired: something that should never happen did.",
  linux: "Linux would log a stack trace, taint itself and carry on, or panic under panic_on_warn.",
  help: "Find out why the condition held. For what a user can cause, return an errno with no WARN.",
  wrong: "if (WARN_ON(count > MAX)) return -EINVAL;",
  right: "if (count > MAX) return -EINVAL;",
});

export const KERNEL_PANIC = defineFinding({
  kind: "kernel-panic",
  severity: "error",
  summary: "The module called panic().",
  linux: "Linux would stop the whole machine.",
  help: "A driver's trouble is no reason to stop the machine: log it, and return an errno.",
  wrong: 'if (!buffer) panic("no memory");',
  right: "if (!buffer) return -ENOMEM;",
});

export const BUILD_BUG = defineFinding({
  kind: "build-bug",
  severity: "error",
  summary: "A condition that C checks when it compiles does not hold.",
  linux: "The module would not have compiled.",
  help: "Change the size or constant that the condition is about.",
  wrong: "const SLOTS = 12;\nBUILD_BUG_ON(!is_power_of_2(SLOTS));",
  right: "const SLOTS = 16;\nBUILD_BUG_ON(!is_power_of_2(SLOTS));",
  language: "TypeScript",
});
