export { type Allocator, Kmalloc, KVmalloc, type Layout, Vmalloc } from "./allocator.ts";
export * from "./box.ts";
export * from "./vec.ts";
