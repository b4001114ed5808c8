// A pointer is an offset into a block, with a type and the bounds that it may reach. Knowing its
// block (its provenance) is what catches an overflow or a stale use exactly, with no red zones.
import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import { memoryAccessed } from "./accesses.ts";
import { addressOf } from "./addresses.ts";
import { badAccess } from "./bad-access.ts";
import type { Block } from "./block.ts";

/** A C type: how big it is, and how a value is kept in that many bytes. */
export interface CType<Value = unknown, Target = unknown, Initializer = Value> {
  readonly name: string;
  readonly size: number;
  readonly align: number;
  /** Structs and arrays are reached in place: loading one gives a pointer to it. */
  readonly kind: "scalar" | "reference" | "struct" | "array";
  /** The class of pointers to this type. */
  readonly Pointer: PointerClass;
  /** Reads the value at `offset` in the block of `through`, within that pointer's bounds. */
  load(through: Pointer, offset: number): Value;
  store(through: Pointer, offset: number, value: Initializer): void;
  /** Never set: it carries the type that `Ptr` gives. */
  readonly target?: Target;
}

/** A pointer to a value of a C type: `Ptr<typeof u8>`, `Ptr<typeof message>`. */
export type Ptr<Type extends { readonly target?: unknown }> = Required<Type>["target"];
/** What reading a value of a C type gives. */
export type ValueOf<Type extends CType> = ReturnType<Type["load"]>;
/** What a value of a C type can be set from. */
export type InitializerOf<Type extends CType> = Parameters<Type["store"]>[2];

export type PointerClass = new (
  block: Block,
  offset: number,
  start: number,
  end: number,
) => Pointer;

/** Its own members start with `$`, which leaves every other name free for a struct's fields. */
export class Pointer {
  /** On the prototype of each type's class. */
  declare readonly $type: CType;
  /** The type that indexing and `add` step by: the same, except for an array. */
  declare readonly $element: CType;
  // Declared only: defining each field before setting it would double the cost of a pointer.
  declare readonly $block: Block;
  declare readonly $offset: number;
  /** The offsets that it may reach: the whole block, or one array in it. */
  declare readonly $start: number;
  declare readonly $end: number;

  constructor(block: Block, offset: number, start: number, end: number) {
    this.$block = block;
    this.$offset = offset;
    this.$start = start;
    this.$end = end;
  }

  /** Checks an access. `offset` is in the block, not from the pointer. */
  $check(offset: number, size: number, write: boolean): void {
    checkAccess(this, offset, size, write);
  }

  /** `p[index]`. */
  $get(index: number): unknown {
    const element = this.$element;
    return element.load(this, this.$offset + whole(index) * element.size);
  }

  $set(index: number, value: unknown): void {
    const element = this.$element;
    element.store(this, this.$offset + whole(index) * element.size, value);
  }

  /** C's `p + count`. Nothing is checked until the result is used. */
  add(count: number): this {
    const element = this.$element;
    const offset = this.$offset + whole(count) * element.size;
    return pointerTo(element, this.$block, offset, this.$start, this.$end) as this;
  }

  /** Its address, which makes `<` and `>` compare pointers as they do in C. */
  valueOf(): number {
    return addressOf(this);
  }

  toString(): string {
    return `(${this.$type.name} *)0x${(this.$block.address + this.$offset).toString(16)}`;
  }
}

/**
 * Every access comes through here, and gets its block. It is a function rather than a method, and
 * reads each field once, because there are too many classes of pointers for a lookup to be cached.
 */
export function checkAccess(pointer: Pointer, offset: number, size: number, write: boolean): Block {
  const { $block: block, $start: start, $end: limit } = pointer;
  const end = offset + size;
  const inside =
    offset >= start && size >= 0 && end <= block.size && (end <= limit || block.hadSize(limit));
  if (!inside || !block.accessible || (write && block.region === "literal")) {
    if (!inside || !block.mirror) badAccess(pointer, offset, size, write);
    block.mirror.refresh(offset, size);
  }
  if (running.watching) memoryAccessed.notify(block, offset, size, write);
  return block;
}

/** Where a pointer's bounds end now. One that reached a whole block follows `krealloc`. */
export function limitOf({ $block: block, $end: end }: Pointer): number {
  return end !== block.size && block.hadSize(end) ? block.size : end;
}

function whole(count: number | bigint): number {
  if (Number.isInteger(count)) return count as number;
  if (typeof count === "bigint") return Number(count);
  badArgument(`${count} is no whole number, so it cannot index a pointer`);
}

function noSuchMember(pointer: Pointer, key: string, write: boolean): never {
  // An error or user pointer that is taken for an object is the graver mistake.
  if (!pointer.$block.accessible) pointer.$check(pointer.$offset, 8, write);
  const hint = pointer.$type.kind === "struct" ? "" : ": cast() the pointer to its struct first";
  badArgument(`${pointer.$type.name} has no member "${key}"${hint}`);
}

/** Names that JavaScript and test libraries look for on any object. */
const PROBED = /^(then|toJSON|asymmetricMatch|nodeType|tagName|hasAttribute|\$\$|@@|_is)/;

// Without these, the constructor's own stores would end up in the proxy below.
for (const own of ["$block", "$offset", "$start", "$end"]) {
  Object.defineProperty(Pointer.prototype, own, { value: undefined, writable: true });
}
// What no pointer class defines ends up here: an index, or a member that does not exist.
Object.setPrototypeOf(
  Pointer.prototype,
  new Proxy(
    {},
    {
      get(target, key, pointer: Pointer) {
        if (typeof key === "symbol" || key in target) return Reflect.get(target, key, pointer);
        if (!Number.isNaN(Number(key))) return pointer.$get(Number(key));
        if (!running.task || PROBED.test(key)) return undefined;
        return noSuchMember(pointer, key, false);
      },
      set(_target, key, value, pointer: Pointer) {
        if (Number.isNaN(Number(String(key)))) noSuchMember(pointer, String(key), true);
        pointer.$set(Number(key), value);
        return true;
      },
    },
  ),
);

export function isPointer(value: unknown): value is Pointer {
  return value instanceof Pointer;
}

export function isType(value: unknown): value is CType {
  return !isPointer(value) && typeof (value as CType | undefined)?.load === "function";
}

export function requireType(type: unknown, role: string): asserts type is CType {
  if (!isType(type)) badArgument(`${role} must be a type, such as u32, array(u8, 8) or ptr(item)`);
}

/** C's `==`, which the loader uses for `===`: pointers are equal when they point to one place. */
export function samePointer(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!(a instanceof Pointer && b instanceof Pointer)) return false;
  if (a.$block === b.$block) return a.$offset === b.$offset;
  return a.$block.address + a.$offset === b.$block.address + b.$offset;
}

/** Makes the class of pointers to `type`, with an accessor for each of `members`. */
export function pointerClass(type: CType, members: PropertyDescriptorMap): PointerClass {
  class TypedPointer extends Pointer {
    // The implicit constructor would be slower to call.
    constructor(block: Block, offset: number, start: number, end: number) {
      super(block, offset, start, end);
    }
  }
  Object.defineProperties(TypedPointer.prototype, {
    $type: { value: type },
    $element: { value: type },
    ...members,
  });
  return TypedPointer;
}

/**
 * A pointer into a block. A struct at the start of a block always gets the same one, so that it
 * can be a key of a Map or be found by `includes`.
 */
export function pointerTo<Type extends CType>(
  type: Type,
  block: Block,
  offset = 0,
  start = 0,
  end = block.size,
): Ptr<Type> {
  if (offset !== 0 || type.kind !== "struct" || end !== block.size || end === 0) {
    return new type.Pointer(block, offset, start, end) as Ptr<Type>;
  }
  return structAtStart(type, block, start) as Ptr<Type>;
}

function structAtStart(type: CType, block: Block, start: number): Pointer {
  const { structPointers: known, size } = block;
  const list = Array.isArray(known);
  if (list) {
    for (const pointer of known)
      if (pointer.$type === type && pointer.$end === size) return pointer;
  } else if (known?.$type === type && known.$end === size) {
    return known;
  }
  const pointer = new type.Pointer(block, 0, start, size);
  if (list) known.push(pointer);
  else block.structPointers = known ? [known, pointer] : pointer;
  return pointer;
}
