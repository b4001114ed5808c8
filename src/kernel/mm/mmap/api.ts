export * from "./vm-flags.ts";
export {
  io_remap_pfn_range,
  pgprot_noncached,
  pgprot_writecombine,
  remap_pfn_range,
  remap_vmalloc_range,
  vm_area_struct,
  type vm_fault,
  vm_flags_clear,
  vm_flags_set,
  vm_insert_page,
  vm_iomap_memory,
  vm_operations_struct,
  vma_pages,
  vmf_insert_page,
  vmf_insert_pfn,
} from "./vma.ts";
