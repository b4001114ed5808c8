// Allocators as values, after Linux's Rust API, so that `Box` and `Vec` work over any of them.
import type { Blocking } from "../../core/context.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call, exportSymbol, type Switchable } from "../../core/symbol.ts";
import { Block } from "../../data/block.ts";
import { describeValue, requirePointer } from "../../data/cast.ts";
import { type Pointer, pointerTo } from "../../data/pointer.ts";
import { u8 } from "../../data/scalar.ts";
import { PAGE_SIZE, sizeArgument } from "../../data/sizes.ts";
import { ALIGN, IS_ALIGNED, requireAlignment } from "../../lib/math/alignment.ts";
import type { gfp_t } from "../gfp.ts";
import { blockToFree, moveTo, ZERO_OR_NULL_PTR } from "../heap.ts";
import { kfree, krealloc } from "../slab.ts";
import { __vmalloc, kvfree, kvrealloc, vfree } from "../vmalloc.ts";

/** The size of some memory, and the power of two that its address is a multiple of. A type is one. */
export interface Layout {
  readonly size: number;
  readonly align: number;
}

/** A source of memory. `Box` and `Vec` never ask one for 0 bytes. */
export interface Allocator {
  /** Gives memory that fits `layout`, or null. */
  alloc(layout: Layout, flags: gfp_t): Pointer | null;
  /** Resizes memory and keeps its contents. On failure it gives null, and leaves it as it was. */
  realloc(pointer: Pointer, layout: Layout, old: Layout, flags: gfp_t): Pointer | null;
  /** Frees memory, given the layout that it has. */
  free(pointer: Pointer, layout: Layout): void;
}

/** Memory of no bytes needs no allocator: any aligned address will do. */
export function dangling(align: number): Pointer {
  return pointerTo(u8, new Block("heap", align, 0));
}

function builtIn(
  maxAlign: number,
  resize: (pointer: Pointer | null, size: number, flags: gfp_t) => Pointer | null,
  free: (pointer: Pointer) => void,
): Allocator {
  function realloc(pointer: Pointer | null, layout: Layout, _old: unknown, flags: gfp_t) {
    if (requireAlignment(layout?.align) > maxAlign) return null;
    const old = pointer?.$block?.size === 0 ? null : pointer;
    // kmalloc aligns to the largest power of two that divides the size, so padding aligns.
    const size = ALIGN(sizeArgument(layout.size), layout.align);
    if (size > 0) return resize(old, size, flags);
    if (old) free(old);
    return dangling(layout.align);
  }
  return Object.freeze({
    alloc: (layout: Layout, flags: gfp_t) => realloc(null, layout, layout, flags),
    realloc,
    free(pointer: Pointer) {
      if (pointer?.$block?.size !== 0) free(pointer);
    },
  });
}

function vrealloc(pointer: Pointer | null, size: number, flags: gfp_t): Pointer | null {
  if (ZERO_OR_NULL_PTR(pointer)) return __vmalloc(size, flags);
  const old = blockToFree(pointer);
  return old ? moveTo(__vmalloc(size, flags), old) : null;
}

/** The allocator of physically contiguous memory, at any alignment: see `kmalloc`. */
export const Kmalloc: Allocator = builtIn(Infinity, krealloc, kfree);
/** The allocator of whole pages: see `vmalloc`. It fails for an alignment above a page. May sleep. */
export const Vmalloc: Allocator = builtIn(PAGE_SIZE, vrealloc, vfree);
/** `Kmalloc` where that works, and otherwise `Vmalloc`: see `kvmalloc`. */
export const KVmalloc: Allocator = builtIn(PAGE_SIZE, kvrealloc, kvfree);

export function requireAllocator(allocator: Allocator): Allocator {
  for (const name of ["alloc", "realloc", "free"] as const) {
    if (typeof allocator?.[name] === "function") continue;
    badArgument(`expected an Allocator, but ${describeValue(allocator)} has no ${name}()`);
  }
  return allocator;
}

/** Calls a method that may be a module's. */
function ask<Args extends unknown[], Result>(
  allocator: Allocator,
  method: (...args: Args) => Result,
  ...args: Args
): Blocking<Result> {
  const body = (method as Partial<Switchable<Args, Result>>).$body;
  return call(body ? exportSymbol(body.bind(allocator)) : method.bind(allocator), ...args);
}

/** Gives memory for `layout`: new if `old` is empty, and otherwise `pointer` resized. */
export function* obtain(
  allocator: Allocator,
  layout: Layout,
  flags: gfp_t,
  old?: { pointer: Pointer; layout: Layout },
): Blocking<Pointer | null> {
  if (layout.size === 0) return dangling(layout.align);
  const result = old?.layout.size
    ? yield* ask(allocator, allocator.realloc, old.pointer, layout, old.layout, flags)
    : yield* ask(allocator, allocator.alloc, layout, flags);
  if (result === null) return null;
  const { $offset, $end } = requirePointer(result);
  if ($offset + layout.size > $end || !IS_ALIGNED(result, layout.align)) {
    badArgument(
      `the allocator's memory does not hold ${layout.size} bytes aligned to ${layout.align}`,
    );
  }
  return result;
}

export function* giveBack(allocator: Allocator, pointer: Pointer, layout: Layout): Blocking<void> {
  if (layout.size > 0) yield* ask(allocator, allocator.free, pointer, layout);
}
