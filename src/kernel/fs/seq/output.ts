// Printing into a seq_file. What does not fit marks the buffer as overflowed, and the record is
// then shown again into a larger one, so `show` never has to check.

import { type CString, readable, readBytes } from "../../data/cstring.ts";
import { type Integer, intArgument } from "../../data/integer.ts";
import type { Ptr } from "../../data/pointer.ts";
import type { u8, ValuePointer } from "../../data/scalar.ts";
import { lengthArgument, sizeArgument } from "../../data/sizes.ts";
import { byteOf, byteString, type Char, fromBytes, toBytes } from "../../lib/string/byte-string.ts";
import { bytesAt } from "../../lib/string/memory.ts";
import { requireInstance, requireInteger } from "../../objects/arguments.ts";
import {
  DUMP_PREFIX_ADDRESS,
  DUMP_PREFIX_OFFSET,
  hex_dump_to_buffer,
} from "../../printk/hexdump.ts";
import { formatByteString } from "../../printk/vsprintf.ts";
import { scratchBuffer } from "../scratch.ts";
import { SeqFile } from "./seq-file.ts";

export function requireSeqFile(m: SeqFile): SeqFile {
  return requireInstance(SeqFile, m, "struct seq_file");
}

/** Adds bytes, one to a character of `text`. Gives 0, or -1 if they overflow the buffer. */
export function append(m: SeqFile, text: string): number {
  const { buf, count, size } = requireSeqFile(m);
  if (!buf || count + text.length >= size) {
    m.count = size;
    return -1;
  }
  buf.$block.write(count, toBytes(text));
  m.count += text.length;
  return 0;
}

/** Prints as `printk` formats. Never sleeps. */
export function seq_printf(m: SeqFile, format: CString, ...args: unknown[]): void {
  seq_vprintf(m, format, args);
}

/** `seq_printf`, with the arguments in a list. */
export function seq_vprintf(m: SeqFile, format: CString, args: readonly unknown[]): void {
  append(requireSeqFile(m), formatByteString(format, args));
}

/** Prints a string as it is, with no newline after it. */
export function seq_puts(m: SeqFile, text: CString): void {
  append(m, byteString(text));
}

/** Prints one character. */
export function seq_putc(m: SeqFile, character: Char): void {
  append(m, String.fromCharCode(byteOf(character)));
}

/** Prints `length` bytes, NULs included. Gives 0, or -1 if they overflow the buffer. */
export function seq_write(m: SeqFile, data: CString, length: number): number {
  return append(m, fromBytes(readBytes(data, sizeArgument(length))));
}

/** Prints a delimiter, then an unsigned number padded with spaces to `width`. */
export function seq_put_decimal_ull_width(
  m: SeqFile,
  delimiter: CString | null,
  value: Integer,
  width: number,
): void {
  seq_printf(m, "%s%*llu", delimiter ?? "", width, value);
}

/** Prints a delimiter, then an unsigned number. */
export function seq_put_decimal_ull(m: SeqFile, delimiter: CString | null, value: Integer): void {
  seq_put_decimal_ull_width(m, delimiter, value, 0);
}

/** Prints a delimiter, then a signed number. */
export function seq_put_decimal_ll(m: SeqFile, delimiter: CString | null, value: Integer): void {
  seq_printf(m, "%s%lld", delimiter ?? "", value);
}

/** Prints a delimiter, then a hexadecimal number padded with zeros to `width`. */
export function seq_put_hex_ll(
  m: SeqFile,
  delimiter: CString | null,
  value: Integer,
  width: number,
): void {
  seq_printf(m, "%s%0*llx", delimiter ?? "", width, value);
}

/** Starts a column of `width` characters, which `seq_pad` ends. */
export function seq_setwidth(m: SeqFile, width: number): void {
  requireSeqFile(m).pad_until = m.count + requireInteger(width, "the width");
}

/** Fills the column with spaces, then prints `character` unless it is 0. */
export function seq_pad(m: SeqFile, character: Char): void {
  append(m, " ".repeat(Math.max(0, Math.min(requireSeqFile(m).pad_until - m.count, m.size))));
  if (byteOf(character)) seq_putc(m, character);
}

/** Whether this record has not fitted, so that `show` may as well return: it will run again. */
export function seq_has_overflowed(m: SeqFile): boolean {
  return requireSeqFile(m).overflowed;
}

/** Gives the room left in the buffer, and stores where it starts. Follow it with `seq_commit`. */
export function seq_get_buf(m: SeqFile, start: ValuePointer<Ptr<typeof u8> | null>): number {
  const { buf, count, size } = requireSeqFile(m);
  start.value = buf && count < size ? buf.add(count) : null;
  return size - count;
}

/** Keeps `length` bytes that were written after `seq_get_buf`. A negative one means an overflow. */
export function seq_commit(m: SeqFile, length: number): void {
  length = intArgument(length);
  const { buf, count } = requireSeqFile(m);
  if (length < 0 || !buf) m.count = m.size;
  else append(m, fromBytes(readBytes(buf.add(count), length)));
}

const LONGEST_ROW = 32 * 4 + 2;

/** Prints bytes in rows of 16 or 32, as `print_hex_dump` logs them. */
export function seq_hex_dump(
  m: SeqFile,
  prefix: CString,
  prefixType: number,
  rowsize: number,
  groupsize: number,
  data: CString,
  length: number,
  ascii: boolean,
): void {
  length = lengthArgument(length);
  const step = rowsize === 32 ? 32 : 16;
  const line = scratchBuffer(LONGEST_ROW);
  for (let offset = 0; offset < length && !seq_has_overflowed(m); offset += step) {
    const row = bytesAt(readable(data), offset);
    seq_puts(m, prefix);
    if (prefixType === DUMP_PREFIX_ADDRESS) seq_printf(m, "%p: ", row);
    if (prefixType === DUMP_PREFIX_OFFSET) seq_printf(m, "%.8x: ", offset);
    hex_dump_to_buffer(row, length - offset, step, groupsize, line, LONGEST_ROW, ascii);
    seq_printf(m, "%s\n", line);
  }
}
