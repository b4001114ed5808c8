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
export * from "./byte-order.ts";
export * from "./circ-buf.ts";
export * from "./crc.ts";
export * from "./hash.ts";
export * from "./math.ts";
export * from "./minmax.ts";
export * from "./overflow.ts";
export * from "./random.ts";
export * from "./rational.ts";
export * from "./size-names.ts";
