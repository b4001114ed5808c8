// One value on the heap, with its type and its allocator.
import type { Blocking } from "../../core/context.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { requirePointer } from "../../data/cast.ts";
import {
  type CType,
  type InitializerOf,
  type Pointer,
  type Ptr,
  requireType,
  type ValueOf,
} from "../../data/pointer.ts";
import { type gfp_t, might_alloc } from "../gfp.ts";
import {
  type Allocator,
  Kmalloc,
  KVmalloc,
  obtain,
  requireAllocator,
  Vmalloc,
} from "./allocator.ts";
import { type Droppable, Owned } from "./owned.ts";

/** Owns one value on the heap. `using box = KBox.new(...)` frees it at the end of the block. */
export interface Box<Type extends CType> extends Droppable {
  /** The value. For a struct or an array that is the pointer to it, as for a field. */
  value: ValueOf<Type>;
  /** The pointer to the value, which the box goes on owning. */
  as_ptr(): Ptr<Type>;
  /** Gives up the box for its pointer. Free that through `from_raw`. */
  into_raw(): Ptr<Type>;
}

/** Makes boxes from one allocator. Each function may sleep if its flags or the allocator may. */
export interface BoxFactory {
  /** A box that holds `value`, or null if there is no memory. */
  new: <Type extends CType>(
    type: Type,
    value: InitializerOf<Type>,
    flags: gfp_t,
  ) => Box<Type> | null;
  /** A box whose value is not initialised, unless by `__GFP_ZERO`; or null. */
  new_uninit<Type extends CType>(type: Type, flags: gfp_t): Box<Type> | null;
  /** Owns again what `into_raw` gave up. */
  from_raw<Type extends CType>(type: Type, pointer: Pointer): Box<Type>;
}

class OwnedValue<Type extends CType> extends Owned<Type> {
  protected get kind(): "Box" {
    return "Box";
  }

  get value(): unknown {
    return this.type.load(this.view(1), this.memory.$offset);
  }

  set value(value: unknown) {
    this.type.store(this.view(1), this.memory.$offset, value);
  }

  as_ptr(): Ptr<Type> {
    return this.view(1);
  }

  into_raw(): Ptr<Type> {
    const pointer = this.view(1);
    this.forget();
    return pointer;
  }
}

/** The boxes of any allocator: `Box(arena).new(u32, 7, GFP_KERNEL)`. */
export function Box(allocator: Allocator): BoxFactory {
  requireAllocator(allocator);
  function from_raw(type: CType, pointer: Pointer): OwnedValue<CType> {
    requireType(type, "the first argument");
    return new OwnedValue(allocator, type, requirePointer(pointer), type);
  }
  function* uninitialized(type: CType, flags: gfp_t): Blocking<OwnedValue<CType> | null> {
    requireType(type, "the first argument");
    might_alloc(flags);
    const memory = yield* obtain(allocator, type, flags);
    return memory && from_raw(type, memory);
  }
  function* initialized(type: CType, value: unknown, flags: gfp_t) {
    const box = yield* uninitialized(type, flags);
    if (box) box.value = value;
    return box;
  }
  const factory = {
    new: exportSymbol(initialized),
    new_uninit: exportSymbol(uninitialized),
    from_raw,
  };
  return Object.freeze(factory) as unknown as BoxFactory;
}

/** Boxes from `Kmalloc`: the usual choice. */
export const KBox: BoxFactory = Box(Kmalloc);
export type KBox<Type extends CType> = Box<Type>;
/** Boxes from `Vmalloc`, for large values. */
export const VBox: BoxFactory = Box(Vmalloc);
export type VBox<Type extends CType> = Box<Type>;
/** Boxes from `KVmalloc`, for values that may be large. */
export const KVBox: BoxFactory = Box(KVmalloc);
export type KVBox<Type extends CType> = Box<Type>;
