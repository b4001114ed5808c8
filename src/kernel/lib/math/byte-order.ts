// Byte order, and integers at any address. The machine is little-endian.

import { requirePointer } from "../../data/cast.ts";
import type { Integer } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { type Scalar, u16, u32, u64, type ValuePointer } from "../../data/scalar.ts";

const scratch = new DataView(new ArrayBuffer(8));

/** Everything that can be done with one width of integer in one order. */
function ordered<Value extends Integer>(type: Scalar<Value>, bigEndian: boolean) {
  const bytes = new Uint8Array(scratch.buffer, 0, type.size);
  function convert(value: Integer): Value {
    type.encode(scratch, 0, value);
    if (bigEndian) bytes.reverse();
    return type.decode(scratch, 0);
  }
  function get(pointer: Pointer): Value {
    return convert(type.load(requirePointer(pointer), pointer.$offset));
  }
  function put(value: Integer, pointer: Pointer): void {
    type.store(requirePointer(pointer), pointer.$offset, convert(value));
  }
  return { convert, get, put };
}

const le16 = ordered(u16, false);
const le32 = ordered(u32, false);
const le64 = ordered(u64, false);
const be16 = ordered(u16, true);
const be32 = ordered(u32, true);
const be64 = ordered(u64, true);

/** Converts a 16-bit integer to little-endian. */
export const cpu_to_le16 = le16.convert;
/** Converts a 16-bit integer from little-endian. */
export const le16_to_cpu = le16.convert;
/** Reads the little-endian 16-bit integer at a pointer. */
export const le16_to_cpup = le16.get;
/** Reads a little-endian 16-bit integer at any address. */
export const get_unaligned_le16 = le16.get;
/** Writes a little-endian 16-bit integer at any address. The value comes first. */
export const put_unaligned_le16 = le16.put;

/** Converts a 32-bit integer to little-endian. */
export const cpu_to_le32 = le32.convert;
/** Converts a 32-bit integer from little-endian. */
export const le32_to_cpu = le32.convert;
/** Reads the little-endian 32-bit integer at a pointer. */
export const le32_to_cpup = le32.get;
/** Reads a little-endian 32-bit integer at any address. */
export const get_unaligned_le32 = le32.get;
/** Writes a little-endian 32-bit integer at any address. The value comes first. */
export const put_unaligned_le32 = le32.put;

/** Converts a 64-bit integer to little-endian. */
export const cpu_to_le64 = le64.convert;
/** Converts a 64-bit integer from little-endian. */
export const le64_to_cpu = le64.convert;
/** Reads the little-endian 64-bit integer at a pointer. */
export const le64_to_cpup = le64.get;
/** Reads a little-endian 64-bit integer at any address. */
export const get_unaligned_le64 = le64.get;
/** Writes a little-endian 64-bit integer at any address. The value comes first. */
export const put_unaligned_le64 = le64.put;

/** Converts a 16-bit integer to big-endian. */
export const cpu_to_be16 = be16.convert;
/** Converts a 16-bit integer from big-endian. */
export const be16_to_cpu = be16.convert;
/** Reads the big-endian 16-bit integer at a pointer. */
export const be16_to_cpup = be16.get;
/** Reads a big-endian 16-bit integer at any address. */
export const get_unaligned_be16 = be16.get;
/** Writes a big-endian 16-bit integer at any address. The value comes first. */
export const put_unaligned_be16 = be16.put;

/** Converts a 32-bit integer to big-endian. */
export const cpu_to_be32 = be32.convert;
/** Converts a 32-bit integer from big-endian. */
export const be32_to_cpu = be32.convert;
/** Reads the big-endian 32-bit integer at a pointer. */
export const be32_to_cpup = be32.get;
/** Reads a big-endian 32-bit integer at any address. */
export const get_unaligned_be32 = be32.get;
/** Writes a big-endian 32-bit integer at any address. The value comes first. */
export const put_unaligned_be32 = be32.put;

/** Converts a 64-bit integer to big-endian. */
export const cpu_to_be64 = be64.convert;
/** Converts a 64-bit integer from big-endian. */
export const be64_to_cpu = be64.convert;
/** Reads the big-endian 64-bit integer at a pointer. */
export const be64_to_cpup = be64.get;
/** Reads a big-endian 64-bit integer at any address. */
export const get_unaligned_be64 = be64.get;
/** Writes a big-endian 64-bit integer at any address. The value comes first. */
export const put_unaligned_be64 = be64.put;

/** Reverses the bytes of a 16-bit integer. */
export const swab16 = be16.convert;
/** Reverses the bytes of a 32-bit integer. */
export const swab32 = be32.convert;
/** Reverses the bytes of a 64-bit integer. */
export const swab64 = be64.convert;
/** Converts a 16-bit integer to network order, which is big-endian. */
export const htons = be16.convert;
/** Converts a 16-bit integer from network order, which is big-endian. */
export const ntohs = be16.convert;
/** Converts a 32-bit integer to network order, which is big-endian. */
export const htonl = be32.convert;
/** Converts a 32-bit integer from network order, which is big-endian. */
export const ntohl = be32.convert;

/** Reads the value that a typed pointer leads to, at any address. */
export function get_unaligned<Value>(pointer: ValuePointer<Value>): Value {
  return requirePointer(pointer).$get(0) as Value;
}

/** Writes through a typed pointer, at any address. The value comes first. */
export function put_unaligned<Value>(value: Value | Integer, pointer: ValuePointer<Value>): void {
  requirePointer(pointer).$set(0, value);
}
