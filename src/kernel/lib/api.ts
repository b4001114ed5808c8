export { stringOf as string_of } from "../mm/cstring.ts";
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
export * from "./crc.ts";
export * from "./ctype.ts";
export * from "./duplicate.ts";
export * from "./hexdump.ts";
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
export * from "./random.ts";
export * from "./refcount.ts";
export * from "./size-names.ts";
export * from "./sprintf.ts";
export * from "./sscanf.ts";
export * from "./string.ts";
export * from "./string-search.ts";
export * from "./version.ts";
