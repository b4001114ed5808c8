// Set far above what a real driver needs, so that a wrong file is refused quickly.

/** Bytes of source in one module, over all of its files. */
export const MAX_SOURCE_BYTES = 2 * 1024 * 1024;
export const MAX_SOURCE_FILES = 256;
/** How deep statements and expressions may nest. Each `else if` is one level. */
export const MAX_NESTING = 400;
