import "./leaks.ts";
import "./proc.ts";

export {
  ALIGN,
  ALIGN_DOWN,
  IS_ALIGNED,
  offset_in_page,
  PAGE_ALIGN,
  PAGE_ALIGN_DOWN,
  PAGE_ALIGNED,
  PFN_DOWN,
  PFN_PHYS,
  PFN_UP,
  PHYS_PFN,
  PTR_ALIGN,
  PTR_ALIGN_DOWN,
  ptr_diff,
  ptr_to_u64,
  ptr_to_ulong,
  u64_to_ptr,
  ulong_to_ptr,
} from "./alignment.ts";
export { type Allocator, Kmalloc, KVmalloc, type Layout, Vmalloc } from "./allocator.ts";
export * from "./box.ts";
export * from "./byte-order.ts";
export {
  ARRAY_SIZE,
  address_of,
  alignof,
  cast,
  container_of,
  offsetof,
  sizeof,
  sizeof_field,
  type UserPtr,
} from "./cast.ts";
export type { CString } from "./cstring.ts";
export * from "./error-pointer.ts";
export {
  __GFP_ACCOUNT,
  __GFP_COMP,
  __GFP_DIRECT_RECLAIM,
  __GFP_DMA,
  __GFP_DMA32,
  __GFP_FS,
  __GFP_HARDWALL,
  __GFP_HIGH,
  __GFP_HIGHMEM,
  __GFP_IO,
  __GFP_KSWAPD_RECLAIM,
  __GFP_MEMALLOC,
  __GFP_MOVABLE,
  __GFP_NOFAIL,
  __GFP_NOMEMALLOC,
  __GFP_NORETRY,
  __GFP_NOWARN,
  __GFP_RECLAIM,
  __GFP_RECLAIMABLE,
  __GFP_RETRY_MAYFAIL,
  __GFP_ZERO,
  GFP_ATOMIC,
  GFP_DMA,
  GFP_DMA32,
  GFP_HIGHUSER,
  GFP_KERNEL,
  GFP_KERNEL_ACCOUNT,
  GFP_NOFS,
  GFP_NOIO,
  GFP_NOWAIT,
  GFP_USER,
  gfp_t,
  gfpflags_allow_blocking,
  might_alloc,
} from "./gfp.ts";
export { kmemleak_ignore, kmemleak_not_leak, ZERO_OR_NULL_PTR } from "./heap.ts";
export * from "./highmem.ts";
export * from "./io.ts";
export {
  type register_block,
  register_mmio_block,
  register_port_block,
  release_mem_region,
  release_region,
  request_mem_region,
  request_region,
  resource_size,
  unregister_mmio_block,
  unregister_port_block,
} from "./io-space.ts";
export * from "./kmem-cache.ts";
export * from "./mempool.ts";
export * from "./overflow.ts";
export {
  __pa,
  __va,
  ClearPageReserved,
  kmap,
  kmap_local_page,
  kunmap,
  kunmap_local,
  nth_page,
  PageReserved,
  page,
  page_address,
  page_to_pfn,
  page_to_phys,
  page_to_virt,
  pfn_to_page,
  pfn_valid,
  phys_to_virt,
  SetPageReserved,
  virt_addr_valid,
  virt_to_page,
  virt_to_pfn,
  virt_to_phys,
} from "./page.ts";
export {
  __free_page,
  __free_pages,
  __get_free_page,
  __get_free_pages,
  alloc_page,
  alloc_pages,
  alloc_pages_exact,
  free_page,
  free_pages,
  free_pages_exact,
  get_page,
  get_zeroed_page,
  page_count,
  page_ref_count,
  put_page,
} from "./page-alloc.ts";
export type { CType, Pointer, Ptr } from "./pointer.ts";
export { charp, ptr } from "./reference.ts";
export * from "./regset.ts";
export {
  bool,
  char,
  dev_t,
  int,
  llong,
  loff_t,
  long,
  pid_t,
  s8,
  s16,
  s32,
  s64,
  short,
  size_t,
  ssize_t,
  u8,
  u16,
  u32,
  u64,
  uint,
  ullong,
  ulong,
  umode_t,
  ushort,
  type ValuePointer,
} from "./scalar.ts";
export {
  get_order,
  L1_CACHE_BYTES,
  MAX_PAGE_ORDER,
  PAGE_MASK,
  PAGE_SHIFT,
  PAGE_SIZE,
} from "./sizes.ts";
export {
  ARCH_KMALLOC_MINALIGN,
  KMALLOC_MAX_CACHE_SIZE,
  KMALLOC_MAX_SIZE,
  kcalloc,
  kfree,
  kfree_sensitive,
  kmalloc,
  kmalloc_array,
  kmalloc_size_roundup,
  krealloc,
  krealloc_array,
  ksize,
  kzalloc,
  ZERO_SIZE_PTR,
} from "./slab.ts";
export { mem_stat, totalram_pages } from "./statistics.ts";
export { array, struct, union } from "./struct.ts";
export * from "./type-names.ts";
export { variable } from "./variable.ts";
export * from "./vec.ts";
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
export {
  __vmalloc,
  is_vmalloc_addr,
  kvcalloc,
  kvfree,
  kvmalloc,
  kvmalloc_array,
  kvrealloc,
  kvzalloc,
  vcalloc,
  vfree,
  vmalloc,
  vmalloc_array,
  vmalloc_to_page,
  vmalloc_to_pfn,
  vmalloc_user,
  vzalloc,
} from "./vmalloc.ts";
