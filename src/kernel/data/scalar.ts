// C's integer types, with the sizes of x86-64. A stored value wraps as it does in C.
import { badArgument } from "../core/exceptions.ts";
import { addressOf } from "./addresses.ts";
import { usedUninitialized } from "./bad-access.ts";
import { SET } from "./block.ts";
import {
  type CType,
  checkAccess,
  isPointer,
  type Pointer,
  type PointerClass,
  pointerClass,
} from "./pointer.ts";

/** A pointer to one value, or to the first of several. */
export interface ValuePointer<Value> extends Pointer {
  /** C's `*p`. */
  value: Value;
  [index: number]: Value;
}

/** The accessor that makes `p.value` C's `*p`. */
export const VALUE_MEMBER: PropertyDescriptorMap = {
  value: {
    get(this: Pointer): unknown {
      return this.$element.load(this, this.$offset);
    },
    set(this: Pointer, value: unknown): void {
      this.$element.store(this, this.$offset, value);
    },
  },
};

/** What an integer reads as: a `number` is a bigint too, past 2 ** 53 (see integer.ts). */
type Representation = "number" | "bigint" | "boolean";

export class Scalar<Value> implements CType<Value, ValuePointer<Value>, Value | number | bigint> {
  readonly kind = "scalar";
  readonly align: number;
  readonly Pointer: PointerClass;
  declare readonly target?: ValuePointer<Value>;

  constructor(
    readonly name: string,
    readonly size: 1 | 2 | 4 | 8,
    readonly signed: boolean,
    readonly representation: Representation = "number",
  ) {
    this.align = size;
    this.Pointer = pointerClass(this, VALUE_MEMBER);
  }

  load(through: Pointer, offset: number): Value {
    const { size } = this;
    const block = checkAccess(through, offset, size, false);
    if (block.firstUnset(offset, size) >= 0) usedUninitialized(block, offset, size);
    if (size === 8 && block.holdsReference(offset)) {
      const reference = block.referenceAt(offset);
      const address = isPointer(reference) ? addressOf(reference) : undefined;
      // A number cannot hold the sign-extended address, so it gets the bits that count.
      if (address !== undefined && this.representation === "number") return address as Value;
    }
    return this.decode(block.storage.view, block.base + offset);
  }

  store(through: Pointer, offset: number, value: Value | number | bigint): void {
    const { storage, base, mirror } = checkAccess(through, offset, this.size, true);
    this.encode(storage.view, base + offset, value);
    for (let i = 0; i < this.size; i++) storage.shadow[base + offset + i] = SET;
    mirror?.written(offset, this.size);
  }

  decode(view: DataView, at: number): Value {
    const { signed } = this;
    switch (this.size) {
      case 1:
        if (this.representation === "boolean") return (view.getUint8(at) !== 0) as Value;
        return (signed ? view.getInt8(at) : view.getUint8(at)) as Value;
      case 2:
        return (signed ? view.getInt16(at, true) : view.getUint16(at, true)) as Value;
      case 4:
        return (signed ? view.getInt32(at, true) : view.getUint32(at, true)) as Value;
    }
    if (this.representation === "number") {
      const high = signed ? view.getInt32(at + 4, true) : view.getUint32(at + 4, true);
      const value = high * 2 ** 32 + view.getUint32(at, true);
      if (Number.isSafeInteger(value)) return value as Value;
    }
    return (signed ? view.getBigInt64(at, true) : view.getBigUint64(at, true)) as Value;
  }

  encode(view: DataView, at: number, value: unknown): void {
    if (this.representation === "boolean") {
      view.setUint8(at, value ? 1 : 0);
    } else if (typeof value === "bigint") {
      if (this.size === 8) view.setBigUint64(at, value, true);
      else this.encodeNumber(view, at, Number(BigInt.asUintN(32, value)));
    } else {
      this.encodeNumber(view, at, typeof value === "number" ? value : this.coerce(value));
    }
  }

  /** What `value` becomes when it is stored in this type: C's cast. */
  wrap(value: unknown): Value {
    this.encode(scratch, 0, value);
    return this.decode(scratch, 0);
  }

  private encodeNumber(view: DataView, at: number, value: number): void {
    if (this.size === 1) view.setUint8(at, value);
    else if (this.size === 2) view.setUint16(at, value, true);
    else if (this.size === 4) view.setUint32(at, value, true);
    // As number literals, the largest 64-bit values are the power of two above them.
    else if (value === 2 ** 64) view.setBigInt64(at, -1n, true);
    else if (value === 2 ** 63 && this.signed) view.setBigInt64(at, 2n ** 63n - 1n, true);
    else {
      view.setUint32(at, value, true);
      view.setUint32(at + 4, Math.floor(Math.trunc(value) / 2 ** 32), true);
    }
  }

  private coerce(value: unknown): number {
    if (typeof value === "boolean") return Number(value);
    if (typeof value === "string" && value.length === 1) return value.charCodeAt(0);
    badArgument(`cannot store ${describeKind(value)} in ${this.name}`);
  }
}

function describeKind(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (isPointer(value)) return "a pointer";
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

const scratch = new DataView(new ArrayBuffer(8));

/** An unsigned byte. */
export const u8 = new Scalar<number>("u8", 1, false);
/** A signed byte. */
export const s8 = new Scalar<number>("s8", 1, true);
/** An unsigned 16-bit integer. */
export const u16 = new Scalar<number>("u16", 2, false);
/** A signed 16-bit integer. */
export const s16 = new Scalar<number>("s16", 2, true);
/** An unsigned 32-bit integer. */
export const u32 = new Scalar<number>("u32", 4, false);
/** A signed 32-bit integer. */
export const s32 = new Scalar<number>("s32", 4, true);
/** An unsigned 64-bit integer, which reads as a `bigint`. */
export const u64 = new Scalar<bigint>("u64", 8, false, "bigint");
/** A signed 64-bit integer, which reads as a `bigint`. */
export const s64 = new Scalar<bigint>("s64", 8, true, "bigint");
/** One byte that reads as `true` or `false`. */
export const bool = new Scalar<boolean>("bool", 1, false, "boolean");
/** C's `char`, which is unsigned in the kernel. It reads as a number. */
export const char = new Scalar<number>("char", 1, false);
/** C's `short`: 16 bits. */
export const short = new Scalar<number>("short", 2, true);
/** C's `unsigned short`. */
export const ushort = new Scalar<number>("ushort", 2, false);
/** C's `int`: 32 bits. */
export const int = new Scalar<number>("int", 4, true);
/** C's `unsigned int`. */
export const uint = new Scalar<number>("uint", 4, false);
/** C's `long`: 64 bits. It reads as a `number`, or past 2 ** 53 as a `bigint`. */
export const long = new Scalar<number>("long", 8, true);
/** C's `unsigned long`: 64 bits. It reads as a `number`, or past 2 ** 53 as a `bigint`. */
export const ulong = new Scalar<number>("ulong", 8, false);
/** C's `long long`, which reads as a `bigint`. */
export const llong = new Scalar<bigint>("llong", 8, true, "bigint");
/** C's `unsigned long long`, which reads as a `bigint`. */
export const ullong = new Scalar<bigint>("ullong", 8, false, "bigint");
/** A size in bytes. */
export const size_t = new Scalar<number>("size_t", 8, false);
/** A size in bytes, or a negative errno. */
export const ssize_t = new Scalar<number>("ssize_t", 8, true);
/** A position in a file. */
export const loff_t = new Scalar<number>("loff_t", 8, true);
/** A device number: see `MKDEV`. */
export const dev_t = new Scalar<number>("dev_t", 4, false);
/** A process id. */
export const pid_t = new Scalar<number>("pid_t", 4, true);
/** A file's type and permission bits. */
export const umode_t = new Scalar<number>("umode_t", 2, false);
