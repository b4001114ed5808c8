export * from "./ctype.ts";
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
export * from "./string.ts";
export * from "./string-search.ts";
