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
export { stringOf as string_of } from "./cstring.ts";
export * from "./error-pointer.ts";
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
export { array, struct, union } from "./struct.ts";
export * from "./type-names.ts";
export { variable } from "./variable.ts";
