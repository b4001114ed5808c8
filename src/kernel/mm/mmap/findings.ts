import { defineFinding } from "../../core/finding.ts";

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
  c: {
    wrong: "return remap_pfn_range(vma, vma->vm_start, pfn, size, vma->vm_page_prot);",
    right:
      "if (size > BUFFER_SIZE) return -EINVAL;\nreturn remap_pfn_range(vma, vma->vm_start, pfn, size, vma->vm_page_prot);",
  },
});
