import { defineFinding } from "../debug/finding.ts";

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
});

export const USER_DEREFERENCE = defineFinding({
  kind: "user-dereference",
  severity: "error",
  summary: "A pointer into user space was used directly.",
  linux: "Linux would oops, since SMAP keeps the kernel out of user memory.",
  help: "Reach user memory only through copy_from_user, copy_to_user, get_user and put_user.",
  wrong: "const command = buf[0];",
  right: "const command = variable(u8);\nif (get_user(command, buf)) return -EFAULT;",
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
});

export const ERROR_POINTER_DEREFERENCE = defineFinding({
  kind: "error-pointer-dereference",
  severity: "error",
  summary: "An error pointer was used as if it were the object that was asked for.",
  linux: "Linux would oops on a page fault at the very top of the address space.",
  help: "This function fails with an error pointer, never with null: test it with IS_ERR.",
  wrong: "const text = memdup_user_nul(buf, count);\nif (!text) return -ENOMEM;",
  right: "const text = memdup_user_nul(buf, count);\nif (IS_ERR(text)) return PTR_ERR(text);",
});

export const WILD_POINTER = defineFinding({
  kind: "wild-pointer",
  severity: "error",
  summary: "A pointer that leads to no object was followed, or a constant string was written to.",
  linux: "Linux would oops on a page fault or a general protection fault.",
  help: "Set the pointer before using it, and take any tag bits off an address first.",
  wrong: "const node = cast(item, u64_to_ptr(word));",
  right: "const node = cast(item, u64_to_ptr(word & ~1n));",
});

export const UNINITIALIZED = defineFinding({
  kind: "uninitialized-value",
  severity: "error",
  summary: "A value was read before anything had set it.",
  linux: "Linux would use whatever the memory last held, unless built with KMSAN.",
  help: "Set it first, or start from zeros with kzalloc or memset.",
  wrong: "const stats = cast(tally, kmalloc(sizeof(tally), GFP_KERNEL))!;\nstats.writes++;",
  right: "const stats = cast(tally, kzalloc(sizeof(tally), GFP_KERNEL))!;\nstats.writes++;",
});

export const DOUBLE_FREE = defineFinding({
  kind: "double-free",
  severity: "error",
  summary: "Memory was freed a second time.",
  linux: "Linux would corrupt its free list, and later give the same memory to two owners.",
  help: "Free it in one place only, or set the pointer to null afterwards: freeing null is fine.",
  wrong: "kfree(buffer);\nreturn -EFAULT; // and exit frees buffer too",
  right: "kfree(buffer);\nbuffer = null;\nreturn -EFAULT;",
});

export const INVALID_FREE = defineFinding({
  kind: "invalid-free",
  severity: "error",
  summary: "What was freed is not the start of an allocation.",
  linux: "Linux would oops, or put memory that is still in use on a free list.",
  help: "Free exactly the pointer that the allocator returned.",
  wrong: "text = text.add(1);\nkfree(text);",
  right: "const rest = text.add(1);\nkfree(text);",
});

export const MISMATCHED_FREE = defineFinding({
  kind: "mismatched-free",
  severity: "error",
  summary: "Memory went back to the wrong allocator or cache, or with the wrong page order.",
  linux: "Linux would warn and lose the memory, or free pages that belong to someone else.",
  help: "Pair kmalloc with kfree, vmalloc with vfree, and pages with the order that they came in.",
  wrong: "const table = vmalloc(size);\nkfree(table);",
  right: "const table = vmalloc(size);\nvfree(table);",
});

export const MEMORY_LEAK = defineFinding({
  kind: "memory-leak",
  severity: "error",
  summary: "A module went away without freeing memory that it had allocated.",
  linux: "Linux would say nothing, and the memory would be lost until the next boot.",
  help: "Free it on every path: after its use, when a later step fails, and in exit.",
  wrong: "if (copy_from_user(copy, buf, count)) return -EFAULT;",
  right: "if (copy_from_user(copy, buf, count)) {\n  kfree(copy);\n  return -EFAULT;\n}",
});

export const OUT_OF_MEMORY = defineFinding({
  kind: "out-of-memory",
  severity: "error",
  summary: "An allocation that is not allowed to fail found no memory.",
  linux: "Linux would kill processes to make room, and retry for ever.",
  help: "Drop __GFP_NOFAIL, and handle null.",
  wrong: "const table = kmalloc(size, GFP_KERNEL | __GFP_NOFAIL)!;",
  right: "const table = kmalloc(size, GFP_KERNEL);\nif (!table) return -ENOMEM;",
});

export const CACHE_NOT_EMPTY = defineFinding({
  kind: "cache-not-empty",
  severity: "error",
  summary: "A slab cache was destroyed while some of its objects were still allocated.",
  linux: "Linux would warn, and keep the cache and its pages until the next boot.",
  help: "Free every object with kmem_cache_free, and destroy the cache last.",
  wrong: "kmem_cache_destroy(cache);",
  right: "kmem_cache_free(cache, spare);\nkmem_cache_destroy(cache);",
});

export const PAGE_COUNT_UNDERFLOW = defineFinding({
  kind: "page-count-underflow",
  severity: "error",
  summary: "A page lost more references than had been taken.",
  linux: "Linux would free the page while it was in use, and later log a bad page state.",
  help: "Pair each put_page with a get_page. A fault handler takes one for the page it returns.",
  wrong: "vmf.page = vmalloc_to_page(at);",
  right: "vmf.page = vmalloc_to_page(at);\nget_page(vmf.page);",
});

export const NOT_DIRECT_MAPPED = defineFinding({
  kind: "not-direct-mapped",
  severity: "error",
  summary: "virt_to_phys or virt_to_page was given vmalloc memory or a variable.",
  linux:
    "Linux would give a meaningless address, and whatever is there would be mapped or written.",
  help: "They work only on memory from kmalloc or pages. For vmalloc memory use vmalloc_to_page.",
  wrong: "const first = virt_to_page(vmalloc(size));",
  right: "const first = vmalloc_to_page(vmalloc(size)!);",
});

export const BAD_MAPPING = defineFinding({
  kind: "bad-mapping",
  severity: "error",
  summary:
    "Memory was freed while it was mapped, or a process touched a page that was not allocated.",
  linux: "Linux would let the process read and write whatever else the kernel keeps there.",
  help: "Check the mapping's size and vm_pgoff against the buffer, and free that only after close.",
  wrong: "return remap_pfn_range(vma, vma.vm_start, pfn, size, vma.vm_page_prot);",
  right:
    "if (size > BUFFER_SIZE) return -EINVAL;\nreturn remap_pfn_range(vma, vma.vm_start, pfn, size, vma.vm_page_prot);",
});
