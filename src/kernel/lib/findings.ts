import { defineFinding } from "../debug/finding.ts";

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
});

export const OVERLAPPING_COPY = defineFinding({
  kind: "overlapping-copy",
  severity: "error",
  summary: "memcpy() was given a source and a destination that overlap.",
  linux: "The result would depend on the processor and the length, with no message.",
  help: "Use memmove(), which allows the two to overlap.",
  wrong: "memcpy(buffer, buffer.add(used), length - used);",
  right: "memmove(buffer, buffer.add(used), length - used);",
});

export const LIST_CORRUPTION = defineFinding({
  kind: "list-corruption",
  severity: "error",
  summary:
    "A list's links do not agree: an entry was added or deleted twice, or a head never set up.",
  linux: "Linux would warn with CONFIG_DEBUG_LIST, and otherwise lose entries or crash later.",
  help: "Set up each head with INIT_LIST_HEAD(), add and delete each entry once, and hold one lock for every change.",
  wrong: 'for (const item of list_for_each_entry(head, entry, "node")) list_del(item.node);',
  right: 'for (const item of list_for_each_entry_safe(head, entry, "node")) list_del(item.node);',
});

export const DIVIDE_ERROR = defineFinding({
  kind: "divide-error",
  severity: "error",
  summary: "An integer was divided by zero.",
  linux: "The processor would trap, and Linux would oops and kill the task.",
  help: "Test the divisor first, above all if a user can choose it.",
  wrong: "return div_u64(total, count);",
  right: "return count === 0 ? 0 : div_u64(total, count);",
});

export const BAD_REFCOUNT = defineFinding({
  kind: "refcount-underflow",
  severity: "error",
  summary: "A reference count went below zero, came back from zero, or overflowed.",
  linux:
    "Linux would warn once and pin the count, so that the object leaks, if it is not freed already.",
  help: "Start the count at 1, and pair each get with exactly one put, on error paths too.",
  wrong: "kref_put(item.ref, release);\nif (err) kref_put(item.ref, release);",
  right: "kref_put(item.ref, release);",
});

export const RBTREE_CORRUPTION = defineFinding({
  kind: "rbtree-corruption",
  severity: "error",
  summary: "A red-black tree was given a node that is not in it, or a link that is taken.",
  linux: "Linux would say nothing, and lose part of the tree or crash later.",
  help: "Insert each node with rb_link_node() at an empty link, then rb_insert_color(), and erase it once.",
  wrong: "rb_erase(item.node, tree);\nrb_erase(item.node, tree);",
  right: "rb_erase(item.node, tree);\nRB_CLEAR_NODE(item.node);",
});

export const BAD_ID = defineFinding({
  kind: "id-not-allocated",
  severity: "error",
  summary: "ida_free() was given a number that the IDA had not handed out.",
  linux: "Linux would warn. Had the number been handed out again, two owners would now share it.",
  help: "Free each number once, and only after ida_alloc() has succeeded.",
  wrong: "ida_free(minors, id);\nida_free(minors, id);",
  right: "ida_free(minors, id);",
});

export const UNINITIALIZED_KFIFO = defineFinding({
  kind: "uninitialized-kfifo",
  severity: "error",
  summary: "A kfifo was used while it had no buffer.",
  linux: "Linux would lose the data without a word, or oops on a null pointer.",
  help: "Call INIT_KFIFO(), or kfifo_alloc() and test its result, before anything can use the fifo.",
  wrong: "const fifo = DECLARE_KFIFO(u8, 16);",
  right: "const fifo = DEFINE_KFIFO(u8, 16);",
});

export const KFIFO_UNDERFLOW = defineFinding({
  kind: "kfifo-underflow",
  severity: "error",
  summary: "More was skipped in a kfifo than it held.",
  linux: "Linux would not check, and the fifo would then seem to hold four billion stale elements.",
  help: "Skip only what kfifo_peek() or kfifo_len() has shown to be there.",
  wrong: "kfifo_skip(fifo);",
  right: "if (!kfifo_is_empty(fifo)) kfifo_skip(fifo);",
});
