import "./leaks.ts";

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
  type gfp_t,
  gfpflags_allow_blocking,
  might_alloc,
} from "./gfp.ts";
export { ZERO_OR_NULL_PTR } from "./heap.ts";
export type { CType, Pointer, Ptr } from "./pointer.ts";
export { charp, ptr } from "./reference.ts";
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
export * from "./slab.ts";
export { array, struct, union } from "./struct.ts";
export { variable } from "./variable.ts";
