import { defineFinding } from "../core/finding.ts";

export const WRITE_PROTECTED = defineFinding({
  kind: "write-protected",
  severity: "error",
  summary: "The system-call table was written to while the processor's write protection was on.",
  linux: "The table is in read-only memory, so Linux would oops with a page fault.",
  help: "Clear X86_CR0_WP with write_cr0() around the write, and set it again afterwards.",
  wrong: "table[__NR_openat] = hook;",
  right:
    "write_cr0(read_cr0() & ~X86_CR0_WP);\ntable[__NR_openat] = hook;\nwrite_cr0(read_cr0() | X86_CR0_WP);",
});

export const MISSING_JPROBE_RETURN = defineFinding({
  kind: "missing-jprobe-return",
  severity: "error",
  summary: "A jprobe's handler returned without calling jprobe_return().",
  linux: "Linux would skip the probed function, and leave preemption off for good.",
  help: "End every path of the handler with jprobe_return().",
  wrong: 'pr_info("execve: %s\\n", file.name);',
  right: 'pr_info("execve: %s\\n", file.name);\njprobe_return();',
  c: {
    wrong: 'pr_info("execve: %s\\n", file->name);',
    right: 'pr_info("execve: %s\\n", file->name);\njprobe_return();',
  },
});
