// The flags of a mapping, and the results of a fault. The values are Linux's.

/** The mapping can be read. */
export const VM_READ: number = 0x1;
/** The mapping can be written. */
export const VM_WRITE: number = 0x2;
/** The mapping can be executed. */
export const VM_EXEC: number = 0x4;
/** Stores reach the file. A shared mapping of a read-only file has only `VM_MAYSHARE`. */
export const VM_SHARED: number = 0x8;
/** The mapping may be made readable. */
export const VM_MAYREAD: number = 0x10;
/** The mapping may be made writable. */
export const VM_MAYWRITE: number = 0x20;
/** The mapping may be made executable. */
export const VM_MAYEXEC: number = 0x40;
/** The caller asked for MAP_SHARED. */
export const VM_MAYSHARE: number = 0x80;
/** The mapping holds bare frames, from `remap_pfn_range`. */
export const VM_PFNMAP: number = 0x400;
/** The mapping's pages stay in memory. */
export const VM_LOCKED: number = 0x2000;
/** The mapping is of a device, so touching it may have effects. */
export const VM_IO: number = 0x4000;
/** A child process does not inherit the mapping. */
export const VM_DONTCOPY: number = 0x20000;
/** The mapping cannot be made longer. */
export const VM_DONTEXPAND: number = 0x40000;
/** The mapping is left out of core dumps. */
export const VM_DONTDUMP: number = 0x4000000;
/** The mapping holds pages from `vm_insert_page`. */
export const VM_MIXEDMAP: number = 0x10000000;
/** A fault handler found no memory. */
export const VM_FAULT_OOM: number = 0x1;
/** A fault handler has no page there: the process gets SIGBUS. */
export const VM_FAULT_SIGBUS: number = 0x2;
/** A fault handler refuses the access: the process gets SIGSEGV. */
export const VM_FAULT_SIGSEGV: number = 0x40;
/** A fault handler has mapped the page itself. */
export const VM_FAULT_NOPAGE: number = 0x100;
/** The fault is a store. */
export const FAULT_FLAG_WRITE: number = 0x1;
