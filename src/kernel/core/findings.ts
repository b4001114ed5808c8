import { defineFinding } from "./finding.ts";

export const EXCEPTION = defineFinding({
  kind: "exception",
  severity: "error",
  summary: "A JavaScript exception left the module's code.",
  linux: "C has no exceptions; the nearest thing is an oops, which kills the task.",
  help: "Return a negative errno instead of throwing, and run `kmod build` to find type errors.",
  wrong: 'if (count > MAX) throw new Error("too long");',
  right: "if (count > MAX) return -EINVAL;",
  language: "TypeScript",
});

export const BAD_ARGUMENT = defineFinding({
  kind: "bad-argument",
  severity: "error",
  summary: "A kernel function was given an argument of a type or value that it cannot take.",
  linux: "The C compiler would have refused the call, or the kernel would have crashed in it.",
  help: "See what it takes with `kmod explain` on the function. `kmod build` checks a module's types.",
  wrong: "mutex_lock(device);",
  right: "mutex_lock(device.lock);",
  c: {
    wrong: "mutex_lock((struct mutex *)count);",
    right: "mutex_lock(&device->lock);",
  },
});

export const NULL_DEREFERENCE = defineFinding({
  kind: "null-dereference",
  severity: "error",
  summary: "A null pointer was followed.",
  linux: "Linux would oops and kill the task, leaving its locks held.",
  help: "Test the pointer first: allocations can fail, and a field is null until it is set.",
  wrong: "const item = cast(entry, kzalloc(sizeof(entry), GFP_KERNEL))!;\nitem.key = key;",
  right:
    "const item = cast(entry, kzalloc(sizeof(entry), GFP_KERNEL));\nif (!item) return -ENOMEM;\nitem.key = key;",
  c: {
    wrong: "struct entry *item = kzalloc(sizeof(*item), GFP_KERNEL);\nitem->key = key;",
    right:
      "struct entry *item = kzalloc(sizeof(*item), GFP_KERNEL);\nif (!item) return -ENOMEM;\nitem->key = key;",
  },
});

export const STACK_OVERFLOW = defineFinding({
  kind: "stack-overflow",
  severity: "error",
  summary: "Calls and their variables took more than a kernel stack can hold.",
  linux: "Linux would hit the guard page below the task's 16 KiB stack, and panic.",
  help: "Give the recursion an end or turn it into a loop, and allocate large buffers.",
  wrong: "function depth(n: number): number {\n  return depth(n - 1) + 1;\n}",
  right: "function depth(n: number): number {\n  return n === 0 ? 0 : depth(n - 1) + 1;\n}",
  c: {
    wrong: "char text[32768];",
    right: "char *text = kmalloc(32768, GFP_KERNEL);",
  },
});

export const LEFT_REGISTERED = defineFinding({
  kind: "left-registered",
  severity: "error",
  summary: "A module went away while the kernel still held something that it had registered.",
  linux: "Linux would say nothing, then oops in freed module memory at the next use.",
  help: "Undo each registration in exit, and on each path where init fails after it.",
  wrong: "init: () => misc_register(misc),\nexit() {},",
  right: "init: () => misc_register(misc),\nexit() {\n  misc_deregister(misc);\n},",
  c: {
    wrong: "static void __exit pad_exit(void) {}",
    right: "static void __exit pad_exit(void) { misc_deregister(&misc); }",
  },
});

export const FREED_WHILE_IN_USE = defineFinding({
  kind: "freed-while-in-use",
  severity: "error",
  summary: "Memory was freed while the kernel still had a use for it: a device, a file, a timer.",
  linux: "Linux would go on using the freed memory, and corrupt whatever is put there next.",
  help: "Unregister, remove or cancel it first, and free its memory afterwards.",
  wrong: "kfree(pad);",
  right: "cdev_del(pad.cdev);\nkfree(pad);",
  c: {
    wrong: "kfree(pad);",
    right: "cdev_del(&pad->cdev);\nkfree(pad);",
  },
});
