// What a kernel may be booted with. A command can check these without loading a kernel.

export const MAX_CPUS = 64;
export const MIN_MEMORY = 1024 * 1024;
export const MAX_MEMORY = 16 * 1024 ** 3;
