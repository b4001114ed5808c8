// Values as they cross between C and the kernel. C has integers and pointers; the kernel also has
// strings, functions, lists and objects. The compiler picks from these by each prototype.

import { perKernel, running } from "../../../kernel/core/context.ts";
import { badArgument } from "../../../kernel/core/exceptions.ts";
import { NULL_DEREFERENCE } from "../../../kernel/core/findings.ts";
import type { Place } from "../../../kernel/core/macro.ts";
import { here, oops } from "../../../kernel/core/report.ts";
import { call, exportSymbol } from "../../../kernel/core/symbol.ts";
import { variableAddress } from "../../../kernel/data/addresses.ts";
import { pageFault } from "../../../kernel/data/bad-access.ts";
import { Block } from "../../../kernel/data/block.ts";
import { readable, stringOf } from "../../../kernel/data/cstring.ts";
import { WILD_POINTER } from "../../../kernel/data/findings.ts";
import type { Integer } from "../../../kernel/data/integer.ts";
import type { AnyStruct } from "../../../kernel/data/kernel-struct.ts";
import { objectAt, pointerToObject } from "../../../kernel/data/mirror.ts";
import { type CType, isPointer, type Pointer, pointerTo } from "../../../kernel/data/pointer.ts";
import { ptr } from "../../../kernel/data/reference.ts";
import { array } from "../../../kernel/data/struct.ts";
import { itemsOf } from "../../../kernel/data/table.ts";
import { pointee } from "../../../kernel/objects/place.ts";
import { Handle, handleTo } from "./handles.ts";
import { integerFrom, low32, signed64, unsigned64 } from "./integers.ts";
import {
  advance,
  asStruct,
  BytePointer,
  type CPointer,
  extendAddress,
  place,
  pointerFromInteger,
  pointerToInteger,
  present,
} from "./pointers.ts";

/** The pointer that each string has had, so that it always has that one. */
const knownTexts = perKernel(() => new Map<string, Pointer>());
const MAX_KNOWN_TEXTS = 4096;

function bytesOf(pointer: Pointer): Pointer {
  if (pointer.constructor === BytePointer) return pointer;
  return new BytePointer(pointer.$block, pointer.$offset, pointer.$start, pointer.$end);
}

function textPointer(text: string): Pointer {
  const texts = knownTexts();
  if (texts.size > MAX_KNOWN_TEXTS) texts.clear();
  const pointer = texts.get(text) ?? readable(text);
  texts.set(text, pointer);
  return pointer;
}

/** A list as C has it: its pointers, and then a null. */
function listPointer(items: readonly unknown[]): Pointer {
  const size = 8 * (items.length + 1);
  const pointer = new BytePointer(new Block("static", variableAddress(size), size), 0, 0, size);
  for (const [index, item] of [...items, null].entries()) ptr().store(pointer, 8 * index, item);
  return pointer;
}

function objectPointer(value: object): Pointer {
  if (value instanceof Uint8Array) return readable(value);
  return Array.isArray(value) ? listPointer(value) : handleTo(value);
}

/** What the kernel gave where C expects a pointer. `target` is the struct that C takes it for. */
export function pointerFrom(value: unknown, target?: CType): CPointer {
  if (value === null || value === undefined) return null;
  if (isPointer(value)) {
    const { mirror } = value.$block;
    return target && mirror instanceof Handle ? pointerFrom(mirror.value, target) : bytesOf(value);
  }
  if (typeof value === "string") return textPointer(value);
  if (typeof value === "function") return objectPointer(value);
  if (typeof value !== "object") return pointerFromInteger(extendAddress(integerFrom(value)));
  if (target?.kind !== "struct") return objectPointer(value);
  // Where C has a pointer to the first of several structs, a plain array may stand.
  const first: unknown = Array.isArray(value) ? value[0] : value;
  if (Array.isArray(value) && value.length > 1 && !isPointer(first)) {
    return bytesOf(pointerToObject(array(target, value.length) as never, value));
  }
  return first ? bytesOf(pointerToObject(target as AnyStruct, first)) : null;
}

/**
 * A cast to a pointer to a struct, which gives an opaque object its members. A module's own struct
 * can stand only for a plain object: an instance of a class is the kernel's.
 */
export function castToStruct(pointer: CPointer, type: CType, isKernels: boolean): CPointer {
  const mirror = pointer?.$block.mirror;
  if (mirror instanceof Handle && pointer?.$offset === 0) {
    const { value } = mirror;
    const fits = isKernels ? typeof value === "object" : value.constructor?.name === "Object";
    if (fits && type.size > 0) return pointerFrom(value, type);
  }
  return asStruct(pointer, type);
}

function numberFrom(value: unknown): Integer {
  const isAddress = typeof value === "object" || typeof value === "function";
  return isAddress ? pointerToInteger(pointerFrom(value)) : integerFrom(value);
}

export function intFrom(value: unknown): number {
  return typeof value === "number" ? value | 0 : low32(numberFrom(value));
}

export function signedFrom(value: unknown): Integer {
  return signed64.from(numberFrom(value));
}

export function unsignedFrom(value: unknown): Integer {
  return unsigned64.from(numberFrom(value));
}

export function retyped(pointer: CPointer, type: CType): CPointer {
  return (
    pointer &&
    pointerTo<CType<unknown, Pointer>>(
      type as never,
      pointer.$block,
      pointer.$offset,
      pointer.$start,
      pointer.$end,
    )
  );
}

/** A pointer to a `type`, as the kernel knows it: typed, or the object that it stands for. */
export function typedFor(pointer: CPointer, type: CType): unknown {
  const typed = retyped(pointer, type);
  return typed?.$block.mirror ? objectAt(typed) : typed;
}

/** A `void *` or a function pointer, as the kernel knows it. */
export function untypedFor(pointer: CPointer): unknown {
  const mirror = pointer?.$block.mirror;
  return mirror instanceof Handle ? mirror.value : pointer;
}

export function textFor(pointer: CPointer): string | null {
  return pointer && stringOf(pointer);
}

/** What `__kmod_address` does for a call by name. Modules find this one function by a kprobe. */
function givingAddress(callee: (...args: unknown[]) => Integer): unknown {
  return exportSymbol(function* (...args: unknown[]) {
    return extendAddress(yield* call(callee, ...args));
  });
}

/** The function that a pointer leads to. Any other pointer ends the task, as the jump would. */
export function functionAt(pointer: CPointer): unknown {
  const callee = untypedFor(pointer);
  if (typeof callee === "function") {
    return callee.name === "kallsyms_lookup_name" ? givingAddress(callee as never) : callee;
  }
  const name = running.site?.callee ? ` "${running.site.callee}"` : "";
  const sites = [here("called here")];
  if (pointer === null) {
    oops(NULL_DEREFERENCE, {
      message: `call through the null function pointer${name}`,
      sites,
      headline: "BUG: kernel NULL pointer dereference, address: 0000000000000000",
    });
  }
  oops(WILD_POINTER, {
    message: `call through the function pointer${name}, which leads to no function`,
    sites,
    headline: pageFault(place(pointer)),
    help: "Look for where the pointer was cast, overwritten or never set.",
  });
}

/** A `Place` in memory, for `READ_ONCE` and its kin. `structSize` is that of what it is a member of. */
export function memoryPlace(
  pointer: CPointer,
  bytes: number,
  type: CType,
  structSize: number,
): Place {
  const target = retyped(present(advance(pointer, bytes)), type) as Pointer;
  return pointee(target, target.$block.size === structSize);
}

export function readOnlyVariable(): never {
  badArgument("this variable is the kernel's own, and kmod does not let a module change it");
}

/** How far each walk has come, by the block that C knows its iterable as. */
const iterators = new WeakMap<Block, Iterator<unknown>>();

/** The next item of an iterable or a list that a kernel function gave, or nothing. */
export function nextItem(pointer: Pointer): unknown {
  const given = untypedFor(pointer);
  const items = isPointer(given) ? itemsOf(given as never) : (given as Iterable<unknown>);
  const iterator = iterators.get(pointer.$block) ?? items[Symbol.iterator]();
  iterators.set(pointer.$block, iterator);
  return iterator.next().value;
}
