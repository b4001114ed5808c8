import { defineFinding } from "../core/finding.ts";

export const OUT_OF_BOUNDS = defineFinding({
  kind: "out-of-bounds",
  severity: "error",
  summary: "An access went past the end, or before the start, of an allocation or an array.",
  linux: "Linux would silently corrupt or leak the neighbouring memory, unless built with KASAN.",
  help: "Check the length against the size of the buffer, and leave room for a string's NUL.",
  wrong: "copy_from_user(name, buf, count);",
  right: "if (count > sizeof(name)) return -EINVAL;\ncopy_from_user(name, buf, count);",
});

export const USE_AFTER_FREE = defineFinding({
  kind: "use-after-free",
  severity: "error",
  summary: "Memory was used after it was freed, or after its function or its module had gone.",
  linux: "Linux would use whatever had been allocated there since, unless built with KASAN.",
  help: "Take what you need from an object before freeing it, and clear the pointers to it.",
  wrong: "kfree(msg);\nreturn msg.length;",
  right: "const length = msg.length;\nkfree(msg);\nreturn length;",
  c: {
    wrong: "kfree(msg);\nreturn msg->length;",
    right: "size_t length = msg->length;\nkfree(msg);\nreturn length;",
  },
});

export const USER_DEREFERENCE = defineFinding({
  kind: "user-dereference",
  severity: "error",
  summary: "A pointer into user space was used directly.",
  linux: "Linux would oops, since SMAP keeps the kernel out of user memory.",
  help: "Reach user memory only through copy_from_user, copy_to_user, get_user and put_user.",
  wrong: "const command = buf[0];",
  right: "const command = variable(u8);\nif (get_user(command, buf)) return -EFAULT;",
  c: {
    wrong: "char command = buf[0];",
    right: "char command;\nif (get_user(command, buf)) return -EFAULT;",
  },
});

export const IOMEM_DEREFERENCE = defineFinding({
  kind: "iomem-dereference",
  severity: "error",
  summary: "A pointer to device registers was used directly.",
  linux:
    "Linux would let the compiler merge, reorder or drop the access, and some CPUs would fault.",
  help: "Reach registers only through readl, writel and their kin.",
  wrong: "const status = cast(u32, registers).value;",
  right: "const status = readl(registers);",
  c: {
    wrong: "u32 status = *(u32 *)registers;",
    right: "u32 status = readl(registers);",
  },
});

export const ERROR_POINTER_DEREFERENCE = defineFinding({
  kind: "error-pointer-dereference",
  severity: "error",
  summary: "An error pointer was used as if it were the object that was asked for.",
  linux: "Linux would oops on a page fault at the very top of the address space.",
  help: "This function fails with an error pointer, never with null: test it with IS_ERR.",
  wrong: "const text = memdup_user_nul(buf, count);\nif (!text) return -ENOMEM;",
  right: "const text = memdup_user_nul(buf, count);\nif (IS_ERR(text)) return PTR_ERR(text);",
  c: {
    wrong: "char *text = memdup_user_nul(buf, count);\nif (!text) return -ENOMEM;",
    right: "char *text = memdup_user_nul(buf, count);\nif (IS_ERR(text)) return PTR_ERR(text);",
  },
});

export const WILD_POINTER = defineFinding({
  kind: "wild-pointer",
  severity: "error",
  summary: "A pointer that leads to no object was followed, or a constant string was written to.",
  linux: "Linux would oops on a page fault or a general protection fault.",
  help: "Set the pointer before using it, and take any tag bits off an address first.",
  wrong: "const node = cast(item, u64_to_ptr(word));",
  right: "const node = cast(item, u64_to_ptr(word & ~1n));",
  c: {
    wrong: "char *name = \"pad\";\nname[0] = 'P';",
    right: "char name[] = \"pad\";\nname[0] = 'P';",
  },
});

export const UNINITIALIZED = defineFinding({
  kind: "uninitialized-value",
  severity: "error",
  summary: "A value was read before anything had set it.",
  linux: "Linux would use whatever the memory last held, unless built with KMSAN.",
  help: "Set it first, or start from zeros with kzalloc or memset.",
  wrong: "const stats = cast(tally, kmalloc(sizeof(tally), GFP_KERNEL))!;\nstats.writes++;",
  right: "const stats = cast(tally, kzalloc(sizeof(tally), GFP_KERNEL))!;\nstats.writes++;",
  c: {
    wrong: "int err;\nif (count > MAX) err = -EINVAL;\nreturn err;",
    right: "int err = 0;\nif (count > MAX) err = -EINVAL;\nreturn err;",
  },
});

export const UNKNOWN_MEMBER = defineFinding({
  kind: "unknown-member",
  severity: "warning",
  summary: "A table has a member that its struct does not have, and so the kernel never uses it.",
  linux: "The C compiler would have refused the initialiser.",
  help: "Check the member's spelling, and that the table is of the kind that the function takes.",
  wrong: 'register_chrdev(0, "pad", { owner: THIS_MODULE, ioctl: pad_ioctl });',
  right: 'register_chrdev(0, "pad", { owner: THIS_MODULE, unlocked_ioctl: pad_ioctl });',
  language: "TypeScript",
});

export const INIT_SECTION_GONE = defineFinding({
  kind: "init-section-gone",
  severity: "error",
  summary: "Code marked `__init` or data marked `__initdata` was used after its module had loaded.",
  linux: "Linux frees both once init returns, so this would oops or run whatever came after.",
  help: "Remove the mark from whatever is needed after init.",
  wrong: "static int __init my_open(struct inode *inode, struct file *file)",
  right: "static int my_open(struct inode *inode, struct file *file)",
  language: "C",
});

export const MISSING_VALUE = defineFinding({
  kind: "missing-value",
  severity: "error",
  summary: "A variable, a parameter or a file position was used without its `.value`.",
  linux: "C names a variable's value. Here the name is its address, which is never 0.",
  help: "Read and set it through `.value`, which is C's `*`: `ppos.value += count`.",
  wrong: 'if (debug) pr_info("opened\\n");',
  right: 'if (debug.value) pr_info("opened\\n");',
  language: "TypeScript",
});
