// An array on the heap that grows. Growing can fail, and then leaves it as it was.
import type { Blocking } from "../../core/context.ts";
import { ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { here, oops } from "../../core/report.ts";
import { exportSymbol } from "../../core/symbol.ts";
import { origin } from "../../data/bad-access.ts";
import { describeValue } from "../../data/cast.ts";
import { OUT_OF_BOUNDS } from "../../data/findings.ts";
import {
  type CType,
  type InitializerOf,
  type Ptr,
  requireType,
  type ValueOf,
} from "../../data/pointer.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { variable } from "../../data/variable.ts";
import { type gfp_t, might_alloc } from "../gfp.ts";
import {
  type Allocator,
  dangling,
  Kmalloc,
  KVmalloc,
  obtain,
  requireAllocator,
  Vmalloc,
} from "./allocator.ts";
import { type Droppable, exportMethods, Owned } from "./owned.ts";

/**
 * Owns a growing array. A method with flags returns 0, or -ENOMEM with nothing changed, and may
 * sleep if they or the allocator may. Growing may move the elements, which ends pointers to them.
 */
export interface Vec<Type extends CType> extends Droppable, Iterable<ValueOf<Type>> {
  readonly length: number;
  /** How many elements fit before it has to grow. */
  readonly capacity: number;
  /** An element; for a struct, the pointer to it. An index past the length is a finding. */
  get(index: number): ValueOf<Type>;
  set(index: number, value: InitializerOf<Type>): void;
  /** The pointer to the first element, which reaches as far as the present length. */
  as_ptr(): Ptr<Type>;
  /** Makes room for `additional` more elements. */
  reserve(additional: number, flags: gfp_t): number;
  push(value: InitializerOf<Type>, flags: gfp_t): number;
  /** Appends all the values, or none. */
  extend_from_slice(values: Iterable<InitializerOf<Type>>, flags: gfp_t): number;
  /** Removes the last element and gives a copy of it, or undefined if there is none. */
  pop(): ValueOf<Type> | undefined;
  /** Removes an element, closes the gap, and gives a copy of it. */
  remove(index: number): ValueOf<Type>;
  /** Drops the elements from `length` on. The capacity stays. */
  truncate(length: number): void;
  clear(): void;
}

/** Makes vectors from one allocator. */
export interface VecFactory {
  /** An empty vector, which allocates nothing until it grows. */
  new: <Type extends CType>(type: Type) => Vec<Type>;
  /** An empty vector with room for `capacity` elements, or null. May sleep, as growing may. */
  with_capacity<Type extends CType>(type: Type, capacity: number, flags: gfp_t): Vec<Type> | null;
}

class OwnedArray extends Owned<CType> {
  private count = 0;

  protected get kind(): "Vec" {
    return "Vec";
  }

  get length(): number {
    this.requireLive();
    return this.count;
  }

  get capacity(): number {
    this.requireLive();
    return this.type.size === 0 ? Number.MAX_SAFE_INTEGER : this.layout.size / this.type.size;
  }

  as_ptr() {
    return this.view(this.count);
  }

  get(index: number): unknown {
    return this.type.load(this.as_ptr(), this.offsetOf(index));
  }

  set(index: number, value: unknown): void {
    this.type.store(this.as_ptr(), this.offsetOf(index), value);
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (let index = 0; index < this.length; index++) yield this.get(index);
  }

  *reserve(additional: number, flags: gfp_t): Blocking<number> {
    return yield* this.grow(sizeArgument(additional), flags);
  }

  *push(value: unknown, flags: gfp_t): Blocking<number> {
    const error = yield* this.grow(1, flags);
    if (!error) this.set(this.count++, value);
    return error;
  }

  *extend_from_slice(values: Iterable<unknown>, flags: gfp_t): Blocking<number> {
    if (typeof values?.[Symbol.iterator] !== "function") {
      badArgument(`expected a list of values, but got ${describeValue(values)}`);
    }
    const list = [...values];
    const error = yield* this.grow(list.length, flags);
    if (!error) for (const value of list) this.set(this.count++, value);
    return error;
  }

  pop(): unknown {
    return this.length === 0 ? undefined : this.remove(this.count - 1);
  }

  remove(index: number): unknown {
    const { kind, size } = this.type;
    const element = this.get(index);
    const copy = kind === "struct" || kind === "array" ? variable(this.type, element) : element;
    const offset = this.offsetOf(index);
    const rest = (this.count - index - 1) * size;
    this.as_ptr().$check(offset, rest + size, true);
    this.memory.$block.copyFrom(offset, this.memory.$block, offset + size, rest);
    this.count--;
    return copy;
  }

  truncate(length: number): void {
    this.count = Math.min(this.length, sizeArgument(length));
  }

  clear(): void {
    this.truncate(0);
  }

  /** Doubling makes a run of pushes cost a constant time each. */
  *grow(additional: number, flags: gfp_t): Blocking<number> {
    might_alloc(flags);
    const needed = this.length + additional;
    if (needed <= this.capacity) return 0;
    const { size, align } = this.type;
    const layout = { size: Math.max(needed, this.capacity * 2) * size, align };
    if (size === 0 || layout.size > Number.MAX_SAFE_INTEGER) return -ENOMEM;
    const old = { pointer: this.memory, layout: this.layout };
    const memory = yield* obtain(this.allocator, layout, flags, old);
    if (!memory) return -ENOMEM;
    this.memory = memory;
    this.layout = layout;
    return 0;
  }

  private offsetOf(index: number): number {
    if (Number.isInteger(index) && index >= 0 && index < this.count) {
      return this.memory.$offset + index * this.type.size;
    }
    oops(OUT_OF_BOUNDS, {
      message: `index ${describeValue(index)} of a Vec whose length is ${this.count}`,
      sites: [here("accessed here"), origin(this.memory.$block)],
      help: "Compare the index with the length first. Only push makes a Vec longer.",
    });
  }
}

exportMethods(OwnedArray.prototype, ["reserve", "push", "extend_from_slice"]);

/** The vectors of any allocator: `Vec(arena).new(u32)`. */
export function Vec(allocator: Allocator): VecFactory {
  requireAllocator(allocator);
  function empty(type: CType): OwnedArray {
    requireType(type, "the first argument");
    return new OwnedArray(allocator, type, dangling(type.align), { size: 0, align: type.align });
  }
  function* withCapacity(type: CType, capacity: number, flags: gfp_t) {
    const vector = empty(type);
    return (yield* vector.grow(sizeArgument(capacity), flags)) === 0 ? vector : null;
  }
  const factory = { new: empty, with_capacity: exportSymbol(withCapacity) };
  return Object.freeze(factory) as unknown as VecFactory;
}

/** Vectors from `Kmalloc`: the usual choice, up to 4 MiB. */
export const KVec: VecFactory = Vec(Kmalloc);
export type KVec<Type extends CType> = Vec<Type>;
/** Vectors from `Vmalloc`, for large ones. */
export const VVec: VecFactory = Vec(Vmalloc);
export type VVec<Type extends CType> = Vec<Type>;
/** Vectors from `KVmalloc`, for those that may grow large. */
export const KVVec: VecFactory = Vec(KVmalloc);
export type KVVec<Type extends CType> = Vec<Type>;
