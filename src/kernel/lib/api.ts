export { stringOf as string_of } from "../mm/cstring.ts";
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
export * from "./list.ts";
export * from "./list-entries.ts";
export { list_head } from "./list-links.ts";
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
