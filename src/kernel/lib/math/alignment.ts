// Pointers as numbers, and rounding either. JavaScript's bit operators keep only 32 bits, which is
// too few for an address, so none is used here.

import { badArgument } from "../../core/exceptions.ts";
import { addressOf, longAddress, shortAddress } from "../../data/addresses.ts";
import { type AnyPointer, describeValue, requirePointer } from "../../data/cast.ts";
import { big, unsigned } from "../../data/integer.ts";
import { isPointer, type Ptr, pointerTo } from "../../data/pointer.ts";
import { pointerAt } from "../../data/reference.ts";
import { type u8, ulong } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { requireInteger } from "../../objects/arguments.ts";

/** A pointer, or its address. */
export type Address = AnyPointer | number | bigint | null;

/** The 48 bits that count of a pointer or an address. */
export function numericAddress(address: Address): number {
  if (address === null) return 0;
  if (isPointer(address)) return address.$block.address + address.$offset;
  if (typeof address === "bigint" || Number.isInteger(address))
    return shortAddress(address as number);
  badArgument(`expected a pointer or an address, but got ${describeValue(address)}`);
}

/**
 * C's `(unsigned long)p`: the low 48 bits of the address, which a `number` holds exactly. It never
 * changes, and null is 0.
 */
export function ptr_to_ulong(pointer: AnyPointer | null): number {
  return pointer === null ? 0 : addressOf(requirePointer(pointer));
}

/** C's `(u64)p`: the address as a `bigint`, on which every bit operator works. */
export function ptr_to_u64(pointer: AnyPointer | null): bigint {
  return longAddress(ptr_to_ulong(pointer));
}

/**
 * C's `(void *)address`. An address inside an allocation gives a pointer that is checked against
 * that allocation; 0 gives null; any other gives a pointer that faults when it is used.
 */
export function u64_to_ptr(address: number | bigint): Ptr<typeof u8> | null {
  return pointerAt(numericAddress(address));
}

/** The same as `u64_to_ptr`, for the result of `ptr_to_ulong` or `__get_free_pages`. */
export const ulong_to_ptr = u64_to_ptr;

/** C's `a - b`: the distance between two pointers, in elements of the first. `-` counts bytes. */
export function ptr_diff(a: AnyPointer, b: AnyPointer): number {
  const first = requirePointer(a);
  const bytes = numericAddress(first) - numericAddress(requirePointer(b));
  return Math.trunc(bytes / (first.$element.size || 1));
}

export function requireAlignment(alignment: number | bigint): number {
  const step = Number(alignment);
  if (!Number.isInteger(step) || step < 1 || 2 ** Math.round(Math.log2(step)) !== step) {
    badArgument(`an alignment must be a power of two, but got ${describeValue(alignment)}`);
  }
  return step;
}

/** How far a value is above the multiple of `alignment` below it. */
function excess(value: Address, alignment: number | bigint): number {
  const step = requireAlignment(alignment);
  if (typeof value === "bigint") return Number(value & BigInt(step - 1));
  const number = Number.isInteger(value) ? (value as number) : numericAddress(value);
  return ((number % step) + step) % step;
}

/** What rounding gives: a literal type such as `5` widens to `number`. */
type Rounded<Value> = Value extends number ? number : Value extends bigint ? bigint : Value;

function moved<Value extends Address>(value: Value, bytes: number): Rounded<Value> {
  if (bytes === 0) return value as never;
  if (typeof value === "bigint") {
    const sum = value + BigInt(bytes);
    return (sum >= 2n ** 64n ? ulong.wrap(sum) : sum) as never;
  }
  if (!isPointer(value)) return ((value as number) + bytes) as never;
  const { $element, $block, $offset, $start, $end } = value;
  return pointerTo($element, $block, $offset + bytes, $start, $end) as never;
}

/** Whether a number or a pointer is a multiple of `alignment`, which is a power of two. */
export function IS_ALIGNED(value: Address, alignment: number | bigint): boolean {
  return excess(value, alignment) === 0;
}

/** Rounds a number or a pointer up to a multiple of `alignment`, which is a power of two. */
export function ALIGN<Value extends Address>(
  value: Value,
  alignment: number | bigint,
): Rounded<Value> {
  const over = excess(value, alignment);
  return moved(value, over === 0 ? 0 : Number(alignment) - over);
}

/** Rounds a number or a pointer down to a multiple of `alignment`, which is a power of two. */
export function ALIGN_DOWN<Value extends Address>(
  value: Value,
  alignment: number | bigint,
): Rounded<Value> {
  return moved(value, -excess(value, alignment));
}

/** `ALIGN` for a pointer. The result keeps its allocation and its bounds. */
export const PTR_ALIGN = ALIGN;
/** `ALIGN_DOWN` for a pointer. The result keeps its allocation and its bounds. */
export const PTR_ALIGN_DOWN = ALIGN_DOWN;

/** Rounds up to a whole number of pages. */
export function PAGE_ALIGN<Value extends Address>(value: Value): Rounded<Value> {
  return ALIGN(value, PAGE_SIZE);
}

/** Rounds down to a whole number of pages. */
export function PAGE_ALIGN_DOWN<Value extends Address>(value: Value): Rounded<Value> {
  return ALIGN_DOWN(value, PAGE_SIZE);
}

/** Whether a number or a pointer is at the start of a page. */
export function PAGE_ALIGNED(value: Address): boolean {
  return IS_ALIGNED(value, PAGE_SIZE);
}

/** How far into its page an address is. */
export function offset_in_page(value: Address): number {
  return excess(value, PAGE_SIZE);
}

const PAGE = BigInt(PAGE_SIZE);

/** The number of the page that holds a physical address. */
export function PFN_DOWN(address: number | bigint): number {
  if (typeof address !== "bigint")
    return Math.floor(requireInteger(address, "the address") / PAGE_SIZE);
  return Number(unsigned(64, address) / PAGE);
}

/** The same as `PFN_DOWN`. */
export const PHYS_PFN = PFN_DOWN;

/** The number of the first page that starts at or above a physical address. */
export function PFN_UP(address: number | bigint): number {
  if (typeof address !== "bigint")
    return Math.ceil(requireInteger(address, "the address") / PAGE_SIZE);
  return PFN_DOWN(address + PAGE - 1n);
}

/** The physical address of a page, by its number. */
export function PFN_PHYS(pfn: number): number {
  return ulong.wrap(big(pfn) * PAGE);
}
