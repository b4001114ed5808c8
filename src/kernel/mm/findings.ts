import { defineFinding } from "../core/finding.ts";

export const DOUBLE_FREE = defineFinding({
  kind: "double-free",
  severity: "error",
  summary: "Memory was freed a second time.",
  linux: "Linux would corrupt its free list, and later give the same memory to two owners.",
  help: "Free it in one place only, or set the pointer to null afterwards: freeing null is fine.",
  wrong: "kfree(buffer);\nreturn -EFAULT; // and exit frees buffer too",
  right: "kfree(buffer);\nbuffer = null;\nreturn -EFAULT;",
  c: {
    wrong: "kfree(buffer);\nreturn -EFAULT; // and exit frees buffer too",
    right: "kfree(buffer);\nbuffer = NULL;\nreturn -EFAULT;",
  },
});

export const INVALID_FREE = defineFinding({
  kind: "invalid-free",
  severity: "error",
  summary: "What was freed is not the start of an allocation.",
  linux: "Linux would oops, or put memory that is still in use on a free list.",
  help: "Free exactly the pointer that the allocator returned.",
  wrong: "text = text.add(1);\nkfree(text);",
  right: "const rest = text.add(1);\nkfree(text);",
  c: {
    wrong: "text++;\nkfree(text);",
    right: "char *rest = text + 1;\nkfree(text);",
  },
});

export const MISMATCHED_FREE = defineFinding({
  kind: "mismatched-free",
  severity: "error",
  summary: "Memory went back to the wrong allocator or cache, or with the wrong page order.",
  linux: "Linux would warn and lose the memory, or free pages that belong to someone else.",
  help: "Pair kmalloc with kfree, vmalloc with vfree, and pages with the order that they came in.",
  wrong: "const table = vmalloc(size);\nkfree(table);",
  right: "const table = vmalloc(size);\nvfree(table);",
  c: {
    wrong: "void *table = vmalloc(size);\nkfree(table);",
    right: "void *table = vmalloc(size);\nvfree(table);",
  },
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
  c: {
    wrong: "void *table = kmalloc(size, GFP_KERNEL | __GFP_NOFAIL);",
    right: "void *table = kmalloc(size, GFP_KERNEL);\nif (!table) return -ENOMEM;",
  },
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
  c: {
    wrong: "vmf->page = vmalloc_to_page(at);",
    right: "vmf->page = vmalloc_to_page(at);\nget_page(vmf->page);",
  },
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
  c: {
    wrong: "struct page *first = virt_to_page(vmalloc(size));",
    right: "struct page *first = vmalloc_to_page(vmalloc(size));",
  },
});
