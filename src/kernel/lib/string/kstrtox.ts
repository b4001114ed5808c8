// Text to numbers. The kstrto family takes the whole string, with at most a newline after it.

import { EINVAL, ERANGE } from "../../core/errno.ts";
import { type CString, readable } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import {
  bool,
  int,
  llong,
  long,
  type Scalar,
  s8,
  s16,
  s32,
  s64,
  u8,
  u16,
  u32,
  u64,
  uint,
  ullong,
  ulong,
  type ValuePointer,
} from "../../data/scalar.ts";
import { type IntegerPointer, resultPointer } from "../../objects/result-pointer.ts";
import { byteString } from "./byte-string.ts";
import { bytesAt } from "./memory.ts";

/**
 * The digits at `start`, which stop at `limit` if not before. They are `first` to `end`, after any
 * prefix. Base 0 goes by the prefix, even by one that the limit cuts.
 */
export function scanDigits(
  text: string,
  start: number,
  base: number,
  limit = Infinity,
): { value: bigint; first: number; end: number } {
  const head = text.slice(start, start + 3);
  const radix = uintArgument(base) || (/^0x[\da-f]/i.test(head) ? 16 : head[0] === "0" ? 8 : 10);
  const first = radix === 16 && /^0x/i.test(head) ? start + 2 : start;
  let value = 0n;
  let end = first;
  for (; end < limit && Number.parseInt(text[end] ?? "", 16) < radix; end++) {
    value = value * BigInt(radix) + BigInt(Number.parseInt(text[end] as string, 16));
    // Past 64 bits, all that matters is the low bits and that there was an overflow.
    if (value >> 64n) value = BigInt.asUintN(64, value) | (1n << 64n);
  }
  return { value, first, end: Math.min(end, limit) };
}

/** What `kstrtoint` and its kin make of a string: the value, or as a `number` a negative errno. */
export function parseInteger(
  text: string,
  base: number,
  type: { readonly size: number; readonly signed: boolean },
): bigint | number {
  const negative = type.signed && text[0] === "-";
  const start = negative || text[0] === "+" ? 1 : 0;
  const { value: magnitude, first, end } = scanDigits(text, start, base);
  if (magnitude >> 64n) return -ERANGE;
  if (end === first || !/^\n?$/.test(text.slice(end))) return -EINVAL;
  const value = negative ? -magnitude : magnitude;
  const stored = (type.signed ? BigInt.asIntN : BigInt.asUintN)(8 * type.size, value);
  return stored === value ? value : -ERANGE;
}

/** What `kstrtobool` makes of a string, or undefined if it is neither true nor false. */
export function parseBool(text: string): boolean | undefined {
  if (/^([yt1]|on)/i.test(text)) return true;
  return /^([nf0]|of)/i.test(text) ? false : undefined;
}

function converterTo(type: Scalar<number> | Scalar<bigint>) {
  return (text: CString, base: number, result: IntegerPointer): number => {
    const target = resultPointer(result);
    const value = parseInteger(byteString(text), base, type);
    if (typeof value === "number") return value;
    type.store(target, target.$offset, value);
    return 0;
  };
}

/** Parses an int; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtoint = converterTo(int);
/** Parses an unsigned int; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtouint = converterTo(uint);
/** Parses a long; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtol = converterTo(long);
/** Parses an unsigned long; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtoul = converterTo(ulong);
/** Parses a long long; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtoll = converterTo(llong);
/** Parses an unsigned long long; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtoull = converterTo(ullong);
/** Parses an s8; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtos8 = converterTo(s8);
/** Parses a u8; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtou8 = converterTo(u8);
/** Parses an s16; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtos16 = converterTo(s16);
/** Parses a u16; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtou16 = converterTo(u16);
/** Parses an s32; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtos32 = converterTo(s32);
/** Parses a u32; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtou32 = converterTo(u32);
/** Parses an s64; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtos64 = converterTo(s64);
/** Parses a u64; base 0 goes by the prefix. Returns 0, -EINVAL or -ERANGE. */
export const kstrtou64 = converterTo(u64);

/** Parses 1, y, t or on as true, and 0, n, f or off as false. Returns 0 or -EINVAL. */
export function kstrtobool(text: CString | null, result: ValuePointer<boolean>): number {
  const target = resultPointer(result);
  if (text === null) return -EINVAL;
  const first = byteString(text, 1);
  const value = parseBool(/o/i.test(first) ? byteString(text, 2) : first);
  if (value === undefined) return -EINVAL;
  bool.store(target, target.$offset, value);
  return 0;
}

/** A `char **` that is to receive where the number ended. */
type EndPointer = Pointer | null;

function lenientConverterTo<Value>(type: Scalar<Value>) {
  return (text: CString, endp: EndPointer, base: number): Value => {
    const bytes = byteString(text);
    const negative = type.signed && bytes[0] === "-";
    const { value, end } = scanDigits(bytes, negative ? 1 : 0, base);
    if (endp) resultPointer(endp).$set(0, bytesAt(readable(text), end));
    return type.wrap(negative ? -value : value);
  };
}

/** Parses as many digits as there are, and notices no error. Prefer `kstrtoul`. */
export const simple_strtoul = lenientConverterTo(ulong);
/** Parses a sign and as many digits as there are, and notices no error. Prefer `kstrtol`. */
export const simple_strtol = lenientConverterTo(long);
/** Parses as many digits as there are, and notices no error. Prefer `kstrtoull`. */
export const simple_strtoull = lenientConverterTo(ullong);
/** Parses a sign and as many digits as there are, and notices no error. Prefer `kstrtoll`. */
export const simple_strtoll = lenientConverterTo(llong);

/** Parses a size that may end in K, M, G, T, P or E. */
export function memparse(text: CString, endp: EndPointer = null): number {
  const bytes = byteString(text);
  const { value, end } = scanDigits(bytes, 0, 0);
  const power = "KMGTPE".indexOf(bytes[end]?.toUpperCase() ?? "none") + 1;
  if (endp) resultPointer(endp).$set(0, bytesAt(readable(text), power ? end + 1 : end));
  return ulong.wrap(value << BigInt(10 * power));
}
