// Declaring a kfifo. As in C, the fifo's type says what its elements are, whether it holds
// records, and whether its buffer is inside it or is allocated.

import { EINVAL, ENOMEM } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { type Named, withoutName } from "../../core/macro.ts";
import { describeValue, requirePointer } from "../../data/cast.ts";
import { kernelStruct } from "../../data/kernel-struct.ts";
import type { CType, Pointer, Ptr } from "../../data/pointer.ts";
import { ptr, type Reference } from "../../data/reference.ts";
import { type Scalar, u8, uint } from "../../data/scalar.ts";
import { ArrayType, array, StructType } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import type { gfp_t } from "../../mm/gfp.ts";
import { kfree, kmalloc_array } from "../../mm/slab.ts";
import { type Declaration, declaration } from "../../objects/declaration.ts";
import { BUILD_BUG_ON_MSG } from "../../printk/bug.ts";
import { is_power_of_2, rounddown_pow_of_two, roundup_pow_of_two } from "../math/bits.ts";
import { type BytePointer, bytesAt } from "../string/memory.ts";

/** `in` and `out` count elements, and only ever grow and wrap: masking them gives a position. */
export type FifoType = StructType<{
  in: Scalar<number>;
  out: Scalar<number>;
  mask: Scalar<number>;
  esize: Scalar<number>;
  data: Reference<BytePointer | null>;
  buf: ArrayType<typeof u8>;
}>;

export interface Shape {
  readonly element: CType;
  /** The bytes of length in front of each record, or 0 if it holds plain elements. */
  readonly header: number;
  /** The elements in a buffer inside the fifo, or 0 if the buffer is elsewhere. */
  readonly inPlace: number;
}

const shapes = new WeakMap<CType, Shape>();

function fifoType(element: CType, inPlace: number, header: number): FifoType {
  const fields = { in: uint, out: uint, mask: uint, esize: uint, data: ptr(u8) };
  const type = kernelStruct("struct kfifo", 24, { ...fields, buf: array(element, inPlace) });
  shapes.set(type, { element, header, inPlace });
  return type as unknown as FifoType;
}

function inPlaceType(element: CType, size: number, header = 0): FifoType {
  BUILD_BUG_ON_MSG(
    size < 2 || !is_power_of_2(size),
    `a kfifo's size must be a power of two from 2 up, not ${size}`,
  );
  return fifoType(element, size, header);
}

/** A module may lay a fifo's struct out itself, as linux/kfifo.h does. Its members then tell. */
function shapeFromMembers(type: CType): Shape | undefined {
  if (!(type instanceof StructType)) return undefined;
  const buffer = type.members.get("buf")?.type;
  const header = type.members.get("record_header")?.type;
  if (!(buffer instanceof ArrayType && header instanceof ArrayType)) return undefined;
  const shape = { element: buffer.element, header: header.element.size, inPlace: buffer.length };
  shapes.set(type, shape);
  return shape;
}

export function shapeOf(fifo: kfifo): Shape {
  const type = requirePointer(fifo).$element;
  return (
    shapes.get(type) ??
    shapeFromMembers(type) ??
    badArgument(`expected a pointer to a kfifo, but got ${describeValue(fifo)}`)
  );
}

/** A fifo of bytes, whose buffer comes from `kfifo_alloc`. */
export const kfifo = fifoType(u8, 0, 0);
export type kfifo = Ptr<FifoType>;
/** A fifo of records of up to 255 bytes, whose buffer comes from `kfifo_alloc`. */
export const kfifo_rec_ptr_1 = fifoType(u8, 0, 1);
export type kfifo_rec_ptr_1 = kfifo;
/** A fifo of records of up to 65535 bytes, whose buffer comes from `kfifo_alloc`. */
export const kfifo_rec_ptr_2 = fifoType(u8, 0, 2);
export type kfifo_rec_ptr_2 = kfifo;

/** The type of a fifo with room for `size` elements inside it. Call `INIT_KFIFO` before use. */
export function STRUCT_KFIFO(element: CType, size: number): FifoType {
  return inPlaceType(element, size);
}

/** The type of a fifo of these elements, whose buffer comes from `kfifo_alloc`. */
export function STRUCT_KFIFO_PTR(element: CType): FifoType {
  return fifoType(element, 0, 0);
}

/** The type of a fifo with `size` bytes inside it, for records of up to 255 bytes. */
export function STRUCT_KFIFO_REC_1(size: number): FifoType {
  return inPlaceType(u8, size, 1);
}

/** The type of a fifo with `size` bytes inside it, for records of up to 65535 bytes. */
export function STRUCT_KFIFO_REC_2(size: number): FifoType {
  return inPlaceType(u8, size, 2);
}

type Sized = [element: CType, size: number];

/** Declares a variable or field of `STRUCT_KFIFO(element, size)`. Call `INIT_KFIFO` before use. */
export function DECLARE_KFIFO(...args: Named<Sized>): Declaration<FifoType> {
  return declaration(inPlaceType(...withoutName<Sized>(args)));
}

/** Declares a variable or field of `STRUCT_KFIFO_PTR(element)`. Call `kfifo_alloc` before use. */
export function DECLARE_KFIFO_PTR(...args: Named<[element: CType]>): Declaration<FifoType> {
  return declaration(STRUCT_KFIFO_PTR(...withoutName<[CType]>(args)));
}

/** Declares a fifo that is ready for use: `const jobs = DEFINE_KFIFO(job, 8)`. The size is a power of two. */
export function DEFINE_KFIFO(...args: Named<Sized>): kfifo {
  const fifo = staticVariable(inPlaceType(...withoutName<Sized>(args)));
  INIT_KFIFO(fifo);
  return fifo;
}

function attach(fifo: kfifo, buffer: Pointer | null, size: number): void {
  fifo.esize = shapeOf(fifo).element.size;
  fifo.in = 0;
  fifo.out = 0;
  fifo.mask = buffer ? size - 1 : 0;
  fifo.data = buffer && bytesAt(buffer);
}

/** Makes a fifo whose buffer is inside it ready for use, and empty. */
export function INIT_KFIFO(fifo: kfifo): void {
  const { inPlace } = shapeOf(fifo);
  attach(fifo, inPlace ? fifo.buf : null, inPlace);
}

/**
 * Gives the fifo a buffer of `size` elements, rounded up to a power of two. Returns 0, -ENOMEM, or
 * -EINVAL for a size below 2. Undo it with `kfifo_free`. May sleep, depending on the flags.
 */
export function kfifo_alloc(fifo: kfifo, size: number, flags: gfp_t): number {
  const { element, inPlace } = shapeOf(fifo);
  if (inPlace) return -EINVAL;
  const count = roundup_pow_of_two(uint.wrap(size)) >>> 0;
  const buffer = count < 2 ? null : kmalloc_array(count, element.size, flags);
  attach(fifo, buffer, count);
  if (buffer) return 0;
  return count < 2 ? -EINVAL : -ENOMEM;
}

/** Gives the fifo the caller's buffer of `size` bytes, rounded down to a power of two. Returns 0 or -EINVAL. */
export function kfifo_init(fifo: kfifo, buffer: Pointer, size: number): number {
  const { element, inPlace } = shapeOf(fifo);
  if (inPlace) return -EINVAL;
  const count = rounddown_pow_of_two(Math.floor(uint.wrap(size) / element.size));
  attach(fifo, count < 2 ? null : requirePointer(buffer), count);
  return count < 2 ? -EINVAL : 0;
}

/** Frees the buffer that `kfifo_alloc` gave. */
export function kfifo_free(fifo: kfifo): void {
  if (shapeOf(fifo).inPlace) return;
  kfree(fifo.data);
  attach(fifo, null, 0);
  fifo.esize = 0;
}

/** Whether the fifo has a buffer. */
export function kfifo_initialized(fifo: kfifo): boolean {
  return kfifo_size(fifo) > 1;
}

/** How many elements the buffer holds when it is full. */
export function kfifo_size(fifo: kfifo): number {
  shapeOf(fifo);
  return fifo.mask + 1;
}

/** The bytes in one element, or 0 while the fifo is not set up. */
export function kfifo_esize(fifo: kfifo): number {
  shapeOf(fifo);
  return fifo.esize;
}

/** The bytes of length in front of each record: 1 or 2, or 0 if the fifo holds no records. */
export function kfifo_recsize(fifo: kfifo): number {
  return shapeOf(fifo).header;
}
