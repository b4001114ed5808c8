// Bytes as hexadecimal text, and back.
import { EINVAL } from "../core/errno.ts";
import { type CString, readable, readBytes, writeBytes } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import { lengthArgument, sizeArgument } from "../data/sizes.ts";
import {
  byteOf,
  byteString,
  type Char,
  fromBytes,
  toBytes,
  writeString,
} from "../lib/string/byte-string.ts";
import { type BytePointer, bytesAt } from "../lib/string/memory.ts";
import { hexByte } from "./format-number.ts";
import { debugEnabled, emit, KERN_DEBUG } from "./printk.ts";
import { formatByteString } from "./vsprintf.ts";

/** The rows of a hex dump start with their bytes. */
export const DUMP_PREFIX_NONE: number = 0;
/** Each row of a hex dump starts with its address, hashed as by `%p`. */
export const DUMP_PREFIX_ADDRESS: number = 1;
/** Each row of a hex dump starts with its offset. */
export const DUMP_PREFIX_OFFSET: number = 2;

/** The value of a hexadecimal digit, or -1. */
export function hex_to_bin(digit: Char): number {
  const value = Number.parseInt(String.fromCharCode(byteOf(digit)), 16);
  return Number.isNaN(value) ? -1 : value;
}

/** Turns `2 * count` hexadecimal digits into `count` bytes. Returns 0 or -EINVAL. */
export function hex2bin(target: Pointer, digits: CString, count: number): number {
  const text = byteString(digits, 2 * sizeArgument(count));
  const bytes = Buffer.from(text, "hex");
  writeBytes(target, bytes);
  return bytes.length === sizeArgument(count) ? 0 : -EINVAL;
}

/** Writes two digits for each of `count` bytes, with no NUL. Returns where they end. */
export function bin2hex(target: Pointer, source: CString, count: number): BytePointer {
  const digits = toBytes(Buffer.from(readBytes(source, sizeArgument(count))).toString("hex"));
  writeBytes(target, digits);
  return bytesAt(target, digits.length);
}

function rowLength(rowsize: number): number {
  return rowsize === 32 ? 32 : 16;
}

function formatRow(bytes: Uint8Array, row: number, groupsize: number, ascii: boolean): string {
  const group = [2, 4, 8].includes(groupsize) && bytes.length % groupsize === 0 ? groupsize : 1;
  const groups: string[] = [];
  for (let at = 0; at < bytes.length; at += group) {
    groups.push(
      Array.from(bytes.subarray(at, at + group), hexByte)
        .reverse()
        .join(""),
    );
  }
  const hex = groups.join(" ");
  if (!ascii || bytes.length === 0) return hex;
  return hex.padEnd(2 * row + row / group + 1) + fromBytes(bytes).replace(/[^ -~]/g, ".");
}

/** Formats one row of a hex dump into `line`. Returns the length it wanted, as `snprintf` does. */
export function hex_dump_to_buffer(
  source: CString,
  length: number,
  rowsize: number,
  groupsize: number,
  line: Pointer,
  size: number,
  ascii: boolean,
): number {
  size = lengthArgument(size);
  const row = rowLength(rowsize);
  const text = formatRow(
    readBytes(source, Math.min(sizeArgument(length), row)),
    row,
    groupsize,
    ascii,
  );
  if (size > 0) writeString(line, text.slice(0, size - 1));
  return text.length;
}

/** Logs bytes in rows of 16 or 32, in little-endian groups of 1, 2, 4 or 8. `level` is a KERN_ marker. */
export function print_hex_dump(
  level: CString,
  prefix: CString,
  prefixType: number,
  rowsize: number,
  groupsize: number,
  source: CString,
  length: number,
  ascii: boolean,
): void {
  const row = rowLength(rowsize);
  const total = sizeArgument(length);
  const start = total > 0 ? readable(source) : undefined;
  for (let at = 0; start && at < total; at += row) {
    const first = bytesAt(start, at);
    let position = "";
    if (prefixType === DUMP_PREFIX_ADDRESS) position = formatByteString("%p: ", [first]);
    if (prefixType === DUMP_PREFIX_OFFSET) position = formatByteString("%.8x: ", [at]);
    const text = formatRow(readBytes(first, Math.min(row, total - at)), row, groupsize, ascii);
    emit(`${byteString(level)}${byteString(prefix)}${position}${text}\n`);
  }
}

/** `print_hex_dump` at the debug level, but only after `insmod M.ts dyndbg=+p`. */
export function print_hex_dump_debug(
  ...args: [
    prefix: CString,
    prefixType: number,
    rowsize: number,
    groupsize: number,
    source: CString,
    length: number,
    ascii: boolean,
  ]
): void {
  if (debugEnabled()) print_hex_dump(KERN_DEBUG, ...args);
}

/** `print_hex_dump_debug` in rows of 16 single bytes, with their characters. */
export function print_hex_dump_bytes(
  prefix: CString,
  prefixType: number,
  source: CString,
  length: number,
): void {
  print_hex_dump_debug(prefix, prefixType, 16, 1, source, length, true);
}
