// Set far above what a real driver needs, so that a wrong file is refused quickly.

/** Bytes of source in one module, over all of its files. */
export const MAX_SOURCE_BYTES = 2 * 1024 * 1024;
export const MAX_SOURCE_FILES = 256;
/** The depth of the syntax tree. Each `else if` is one level, and a function with its body two. */
export const MAX_NESTING = 400;
/** Calls, accesses, branches and the like. V8 needs some kilobytes to compile each. */
export const MAX_SITES = 200_000;
/** Some syntax, such as `<T>(<T>(...))`, takes the parser twice as long at each level. */
export const MAX_COMPILE_SECONDS = 10;

/** Files that include one another. It is gcc's limit too. */
export const MAX_INCLUDE_DEPTH = 200;
/** Macros that are being expanded inside one another, or in one another's arguments. */
export const MAX_MACRO_DEPTH = 1000;
/** What one C file may read from its headers and make with its macros, in all. */
export const MAX_TOKENS = 3_000_000;
/** The values in one C initializer, once its ranges are written out. */
export const MAX_INITIALIZER_ENTRIES = 1_000_000;
