export { stringOf as string_of } from "../mm/cstring.ts";
export * from "./bitmap.ts";
export * from "./bitmap-parse.ts";
export * from "./bitops.ts";
export {
  __ffs,
  __fls,
  BIT,
  BIT_MASK,
  BIT_ULL,
  BIT_WORD,
  BITS_PER_TYPE,
  BITS_TO_BYTES,
  BITS_TO_LONGS,
  FIELD_FIT,
  FIELD_GET,
  FIELD_MAX,
  FIELD_PREP,
  ffs,
  ffz,
  fls,
  fls_long,
  fls64,
  GENMASK,
  GENMASK_ULL,
  hweight_long,
  hweight8,
  hweight16,
  hweight32,
  hweight64,
  ilog2,
  is_power_of_2,
  lower_32_bits,
  order_base_2,
  rol32,
  ror32,
  rounddown_pow_of_two,
  roundup_pow_of_two,
  sign_extend32,
  upper_32_bits,
} from "./bits.ts";
export * from "./branch-hints.ts";
export {
  BUG,
  BUG_ON,
  BUILD_BUG_ON,
  BUILD_BUG_ON_MSG,
  panic,
  static_assert,
  WARN,
  WARN_ON,
  WARN_ON_ONCE,
  WARN_ONCE,
} from "./bug.ts";
export * from "./circ-buf.ts";
export * from "./cpumask.ts";
export * from "./crc.ts";
export * from "./ctype.ts";
export * from "./duplicate.ts";
export * from "./hash.ts";
export {
  DECLARE_HASHTABLE,
  DEFINE_HASHTABLE,
  HASH_BITS,
  HASH_SIZE,
  hash_add,
  hash_del,
  hash_empty,
  hash_for_each,
  hash_for_each_possible,
  hash_for_each_possible_safe,
  hash_for_each_safe,
  hash_hashed,
  hash_init,
} from "./hashtable.ts";
export * from "./hexdump.ts";
export {
  HLIST_HEAD,
  hlist_add_before,
  hlist_add_behind,
  hlist_add_head,
  hlist_count_nodes,
  hlist_del,
  hlist_del_init,
  hlist_empty,
  hlist_entry,
  hlist_entry_safe,
  hlist_for_each,
  hlist_for_each_entry,
  hlist_for_each_entry_safe,
  hlist_for_each_safe,
  hlist_head,
  hlist_move_list,
  hlist_node,
  hlist_unhashed,
  INIT_HLIST_HEAD,
  INIT_HLIST_NODE,
} from "./hlist.ts";
export * from "./idr.ts";
export * from "./kfifo.ts";
export {
  DECLARE_KFIFO,
  DECLARE_KFIFO_PTR,
  DEFINE_KFIFO,
  INIT_KFIFO,
  kfifo,
  kfifo_alloc,
  kfifo_esize,
  kfifo_free,
  kfifo_init,
  kfifo_initialized,
  kfifo_rec_ptr_1,
  kfifo_rec_ptr_2,
  kfifo_recsize,
  kfifo_size,
  STRUCT_KFIFO,
  STRUCT_KFIFO_PTR,
  STRUCT_KFIFO_REC_1,
  STRUCT_KFIFO_REC_2,
} from "./kfifo-types.ts";
export * from "./kref.ts";
export {
  kstrtobool,
  kstrtoint,
  kstrtol,
  kstrtoll,
  kstrtos8,
  kstrtos16,
  kstrtos32,
  kstrtos64,
  kstrtou8,
  kstrtou16,
  kstrtou32,
  kstrtou64,
  kstrtouint,
  kstrtoul,
  kstrtoull,
  memparse,
  simple_strtol,
  simple_strtoll,
  simple_strtoul,
  simple_strtoull,
} from "./kstrtox.ts";
export * from "./limits.ts";
export * from "./list.ts";
export * from "./list-entries.ts";
export { list_head } from "./list-links.ts";
export * from "./llist.ts";
export * from "./math.ts";
export {
  memchr,
  memchr_inv,
  memcmp,
  memcpy,
  memcpy_and_pad,
  memmove,
  memscan,
  memset,
  memset16,
  memset32,
  memset64,
  memzero_explicit,
} from "./memory.ts";
export * from "./minmax.ts";
export * from "./notifier-chain.ts";
export * from "./random.ts";
export * from "./rbtree.ts";
export { rb_node, rb_root } from "./rbtree-balance.ts";
export * from "./refcount.ts";
export * from "./size-names.ts";
export * from "./sort.ts";
export * from "./sprintf.ts";
export * from "./sscanf.ts";
export * from "./static-key.ts";
export * from "./string.ts";
export * from "./string-search.ts";
export * from "./user-strings.ts";
export * from "./version.ts";
export {
  __xa_alloc,
  __xa_alloc_cyclic,
  __xa_cmpxchg,
  __xa_erase,
  __xa_insert,
  __xa_store,
  DEFINE_XARRAY,
  DEFINE_XARRAY_ALLOC,
  DEFINE_XARRAY_ALLOC1,
  DEFINE_XARRAY_FLAGS,
  XA_FLAGS_ALLOC,
  XA_FLAGS_ALLOC1,
  XA_FLAGS_LOCK_BH,
  XA_FLAGS_LOCK_IRQ,
  XA_LIMIT,
  xa_destroy,
  xa_empty,
  xa_err,
  xa_init,
  xa_init_flags,
  xa_is_err,
  xa_is_value,
  type xa_limit,
  xa_limit_16b,
  xa_limit_31b,
  xa_limit_32b,
  xa_load,
  xa_mk_value,
  xa_to_value,
  xarray,
} from "./xarray.ts";
export * from "./xarray-lock.ts";
export {
  XA_MARK_0,
  XA_MARK_1,
  XA_MARK_2,
  XA_PRESENT,
  xa_find,
  xa_find_after,
  xa_for_each,
  xa_for_each_marked,
  xa_for_each_range,
  xa_for_each_start,
  xa_get_mark,
  xa_marked,
} from "./xarray-search.ts";
