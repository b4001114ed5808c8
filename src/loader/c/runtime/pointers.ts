// C's pointers. Each is null or a pointer to bytes: the compiler knows the types and the offsets,
// and with one class of pointer the accesses in memory.ts stay quick.
import { running } from "../../../kernel/core/context.ts";
import { ADDRESS_LIMIT, addressOf, longAddress } from "../../../kernel/data/addresses.ts";
import { Block } from "../../../kernel/data/block.ts";
import type { Integer } from "../../../kernel/data/integer.ts";
import { type CType, type Pointer, pointerTo } from "../../../kernel/data/pointer.ts";
import { pointerAt } from "../../../kernel/data/reference.ts";
import { u8 } from "../../../kernel/data/scalar.ts";
import { u64_to_user_ptr } from "../../../kernel/uaccess/user-memory.ts";
import { functionPointerAt, symbolAddress } from "./handles.ts";
import { unsigned64 } from "./integers.ts";

export type CPointer = Pointer | null;

export const BytePointer = u8.Pointer;

const USER_LIMIT = ADDRESS_LIMIT / 2;
const KERNEL_START = longAddress(USER_LIMIT);

/** For a number that is no address at all, such as a hash kept in a `void *`: all 64 of its bits. */
const uncanonical = new WeakMap<Block, bigint>();

export function isUncanonical(pointer: CPointer): boolean {
  return pointer?.$block.region === "wild" && uncanonical.has(pointer.$block);
}

/** Null has no block, so an access through it borrows a pointer to the first page. */
export function present(pointer: CPointer): Pointer {
  return pointer ?? (u64_to_user_ptr(0) as unknown as Pointer);
}

/** `pointer`, moved on by so many bytes. */
export function advance(pointer: CPointer, bytes: number): CPointer {
  if (bytes === 0) return pointer;
  if (pointer === null) return pointerFromInteger(unsigned64.from(bytes));
  const block = pointer.$block;
  const offset = pointer.$offset + bytes;
  if (!block.accessible && block.address + offset === 0) return null;
  return new BytePointer(block, offset, pointer.$start, pointer.$end);
}

/** A 64-bit count of elements in bytes. Addresses wrap round, so `(size_t)-1` steps back by one. */
export function scaled(count: Integer, size: number): number {
  return typeof count === "number" ? count * size : Number(BigInt.asIntN(64, count * BigInt(size)));
}

/** A pointer to an array in a struct, which cannot reach the members around it. */
export function narrowed(pointer: CPointer, bytes: number, size: number): CPointer {
  if (pointer === null) return advance(pointer, bytes);
  const { $block, $start, $end } = pointer;
  const offset = pointer.$offset + bytes;
  return new BytePointer($block, offset, Math.max(offset, $start), Math.min(offset + size, $end));
}

/** The same address, with the bounds of its whole allocation. */
export function widened(pointer: CPointer): CPointer {
  return pointer && new BytePointer(pointer.$block, pointer.$offset, 0, pointer.$block.size);
}

/** The bytes from here to the end of the allocation, or SIZE_MAX if that is not known. */
export function objectSize(pointer: CPointer): Integer {
  if (!pointer?.$block.accessible) return unsigned64.from(-1);
  return Math.max(pointer.$block.size - pointer.$offset, 0);
}

/** A cast to a pointer to a struct. One that has stepped back out of an array is a `container_of`. */
export function asStruct(pointer: CPointer, type: CType): CPointer {
  if (pointer === null) return null;
  const { $block: block, $offset: offset } = pointer;
  // The block remembers this, and a report of a race names the member from it.
  if (running.watching && offset === 0 && type.size <= block.size) pointerTo(type, block);
  return offset < pointer.$start ? widened(pointer) : pointer;
}

/** For comparing and subtracting. Unlike a cast to an integer, it lets no provenance escape. */
export function place(pointer: CPointer): number {
  return pointer === null ? 0 : pointer.$block.address + pointer.$offset;
}

/** `(unsigned long)pointer`. */
export function pointerToInteger(pointer: CPointer): Integer {
  if (pointer === null) return 0;
  if (!isUncanonical(pointer)) return extendAddress(symbolAddress(pointer) ?? addressOf(pointer));
  return unsigned64.add(uncanonical.get(pointer.$block) as bigint, pointer.$offset);
}

/** One of the kernel's 48-bit addresses as C sees it, with its top bit repeated. */
export function extendAddress(address: Integer): Integer {
  const isShort = typeof address === "number" && address >= USER_LIMIT && address < ADDRESS_LIMIT;
  return isShort ? longAddress(address) : unsigned64.from(address);
}

/** `(void *)value`, of an `unsigned long`. */
export function pointerFromInteger(value: Integer): CPointer {
  if (value === 0) return null;
  if (value < USER_LIMIT) return u64_to_user_ptr(value) as unknown as Pointer;
  if (value >= KERNEL_START) return functionPointerAt(value) ?? pointerAt(value);
  const block = new Block("wild", Number(BigInt.asUintN(48, BigInt(value))), 0);
  uncanonical.set(block, BigInt(value));
  return pointerTo(u8, block);
}

/** `__builtin_return_address`. Code has no addresses here, so it is where the caller's module is. */
export function returnAddress(): CPointer {
  const { callerModules, module } = running.task;
  return pointerAt((callerModules.at(-1) ?? module)?.address ?? 0);
}
