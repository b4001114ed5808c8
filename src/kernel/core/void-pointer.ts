/** C's `void *`: data that the kernel keeps for a module, and never looks into. */
// biome-ignore lint/suspicious/noExplicitAny: a void pointer converts to anything, as in C
export type VoidPointer = any;
