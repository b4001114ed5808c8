export * from "./ctype.ts";
export {
  ESCAPE_ANY,
  ESCAPE_ANY_NP,
  ESCAPE_APPEND,
  ESCAPE_HEX,
  ESCAPE_NA,
  ESCAPE_NAP,
  ESCAPE_NP,
  ESCAPE_NULL,
  ESCAPE_OCTAL,
  ESCAPE_SPACE,
  ESCAPE_SPECIAL,
  string_escape_mem,
  string_unescape,
  UNESCAPE_ANY,
  UNESCAPE_HEX,
  UNESCAPE_OCTAL,
  UNESCAPE_SPACE,
  UNESCAPE_SPECIAL,
} from "./escape.ts";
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
export * from "./options.ts";
export * from "./string.ts";
export * from "./string-search.ts";
export * from "./string-size.ts";
export * from "./uuid.ts";
