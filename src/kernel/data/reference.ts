// Fields that refer to something: eight bytes of address, with the thing itself kept beside them.

import { running } from "../core/context.ts";
import { badArgument } from "../core/exceptions.ts";
import type { VoidPointer } from "../core/void-pointer.ts";
import { ADDRESS_LIMIT, blockAt, OBJECT_ADDRESS, shortAddress } from "./addresses.ts";
import { usedUninitialized } from "./bad-access.ts";
import { ERR_PTR, MAX_ERRNO } from "./error-pointer.ts";
import {
  type CType,
  checkAccess,
  isPointer,
  isType,
  limitOf,
  type Pointer,
  type PointerClass,
  type Ptr,
  pointerClass,
  pointerTo,
} from "./pointer.ts";
import { u8, VALUE_MEMBER, type ValuePointer } from "./scalar.ts";

/** Turns an address back into a pointer to bytes. Zero is null. */
export function pointerAt(number: number | bigint): Ptr<typeof u8> | null {
  const address = shortAddress(number);
  if (address === 0) return null;
  if (address >= ADDRESS_LIMIT - MAX_ERRNO) return ERR_PTR(address - ADDRESS_LIMIT) as never;
  const block = blockAt(address);
  return pointerTo(u8, block, address - block.address);
}

export class Reference<Value> implements CType<Value, ValuePointer<Value>> {
  readonly kind = "reference";
  readonly size = 8;
  readonly align = 8;
  readonly Pointer: PointerClass;
  declare readonly target?: ValuePointer<Value>;

  /** A stored pointer reads back as a pointer to `pointee`, as C converts a `void *`. */
  constructor(
    readonly name: string,
    private readonly pointee?: CType | (() => CType),
  ) {
    this.Pointer = pointerClass(this, VALUE_MEMBER);
  }

  load(through: Pointer, offset: number): Value {
    const block = checkAccess(through, offset, 8, false);
    let value = block.referenceAt(offset);
    if (value === undefined) {
      if (block.firstUnset(offset, 8) >= 0) usedUninitialized(block, offset, 8);
      const address = block.storage.view.getBigUint64(block.base + offset, true);
      value = address === 0n ? null : pointerAt(address);
    }
    if (!isPointer(value)) return value as Value;
    const pointer = this.converted(value);
    const { mirror } = pointer.$block;
    return (mirror ? mirror.objectAt(pointer) : pointer) as Value;
  }

  private converted(pointer: Pointer): Pointer {
    if (this.pointee === undefined) return pointer;
    const type = typeof this.pointee === "function" ? this.pointee() : this.pointee;
    if (pointer.$element === type) return pointer;
    return pointerTo(
      type,
      pointer.$block,
      pointer.$offset,
      pointer.$start,
      pointer.$end,
    ) as Pointer;
  }

  store(through: Pointer, offset: number, value: Value): void {
    checkAccess(through, offset, 8, true);
    if (typeof value === "number" && this.pointee !== undefined) {
      badArgument(`cannot store the number ${value} in ${this.name}; no pointer is written null`);
    }
    storeReference(through, offset, value);
  }
}

function storeReference({ $block }: Pointer, offset: number, value: unknown): void {
  if (value === null || value === undefined) $block.setReference(offset, null, 0);
  else if (!isPointer(value)) $block.setReference(offset, value, OBJECT_ADDRESS);
  else $block.setReference(offset, value, value.$block.address + value.$offset);
}

/** A kernel object's private state. It reads as null until it is set, and never races. */
class Hidden<State> extends Reference<State | null> {
  override load(through: Pointer, offset: number): State | null {
    checkQuietly(through, offset, false);
    return (through.$block.referenceAt(offset) ?? null) as State | null;
  }

  override store(through: Pointer, offset: number, value: State | null): void {
    checkQuietly(through, offset, true);
    storeReference(through, offset, value);
  }
}

function checkQuietly(through: Pointer, offset: number, write: boolean): void {
  if (offset >= through.$start && offset + 8 <= limitOf(through) && through.$block.accessible)
    return;
  // Outside a task there is nobody to end: the caller has to keep track of the memory's life.
  if (running.task) checkAccess(through, offset, 8, write);
}

/** Making a type makes a class, so each `sizeof(ptr(item))` must not make another. */
const references = new WeakMap<CType, Reference<unknown>>();
const VOID_POINTER = new Reference<unknown>("void *");

/** Stands for a pointer to the struct that is being declared, until `struct` replaces it. */
export class SelfReference extends Reference<Pointer | null> {
  readonly self = true;
}

/**
 * The type of a pointer field: `ptr(item)`. A struct points to its own kind with `ptr("self")`, and
 * to one that is declared later with `ptr((): CType => later)`, whose value needs a `cast`.
 * `ptr<T>()` is `void *` or a function pointer: it holds any pointer, function or plain object, and
 * gives it back as it was.
 */
export function ptr<Type extends CType>(type: Type | (() => Type)): Reference<Ptr<Type> | null>;
export function ptr(type: "self"): SelfReference;
export function ptr<Value>(type: abstract new (...args: never[]) => Value): Reference<Value | null>;
export function ptr(): Reference<VoidPointer>;
export function ptr<Value>(): Reference<Value>;
export function ptr(type?: unknown): Reference<unknown> {
  if (type === "self") return new SelfReference("void *");
  if (type === undefined) return VOID_POINTER;
  if (typeof type === "function") {
    // In place of an instance of a class, the only pointer to expect is an error pointer.
    const isClass = Object.getOwnPropertyDescriptor(type, "prototype")?.writable === false;
    return new Reference("void *", isClass ? u8 : (type as () => CType));
  }
  if (!isType(type)) badArgument('expected a type, such as u32 or a struct, or "self"');
  const reference = references.get(type) ?? new Reference(`${type.name} *`, type);
  references.set(type, reference);
  return reference;
}

/** The type of a kernel struct's `$state` field: see `kernelStruct`. */
export function hidden<State>(): Reference<State | null> {
  return new Hidden<State>("private state");
}

/** A `char *`, as a field or a module parameter. It holds a string, a pointer to bytes or null. */
export const charp = new Reference<string | Ptr<typeof u8> | null>("charp");
