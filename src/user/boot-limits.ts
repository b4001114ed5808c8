// What a kernel may be booted with. A command can check these without loading a kernel.

export const MAX_CPUS = 64;
export const MIN_MEMORY = 1024 * 1024;
/** For `kmod boot`, and so for a saved kernel. */
export const MAX_MEMORY = 16 * 1024 ** 3;
/** For `boot` and `scenario` in "kmod/testing". */
export const MAX_TEST_MEMORY = 64 * 1024 ** 3;
