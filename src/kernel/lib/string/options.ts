// Reading options, as a command line has them. Linux: lib/cmdline.c.
import { type CString, readable } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import { int, type ValuePointer } from "../../data/scalar.ts";
import { resultPointer } from "../../objects/result-pointer.ts";
import { byteString } from "./byte-string.ts";
import { scanDigits } from "./kstrtox.ts";
import { INT_MAX } from "./limits.ts";
import { type BytePointer, bytesAt } from "./memory.ts";
import { skip_spaces } from "./string-search.ts";

/** What `get_option` returns, by the character after the number. */
const FOLLOWED_BY: Record<string, number> = { ",": 2, "-": 3 };

/** The integer at `start`, which is 0 if `found` is not set. */
function integerAt(text: string, start: number): { value: number; end: number; found: boolean } {
  const negative = text[start] === "-";
  const digits = negative ? start + 1 : start;
  const { value, end } = scanDigits(text, digits, 0);
  return { value: int.wrap(negative ? -value : value), end, found: end > digits };
}

/**
 * Reads an integer into `result`, unless that is null, and moves the string at `cursor` past it and
 * any comma. Returns 0 if there is none, 2 if a comma follows, 3 if a hyphen does, and otherwise 1.
 */
export function get_option(cursor: Pointer, result: ValuePointer<number> | null): number {
  const rest = resultPointer(cursor).$get(0) as CString | null;
  const text = byteString(rest ?? "");
  if (rest === null || text === "") return 0;
  const { value, end, found } = integerAt(text, 0);
  if (result) resultPointer(result).$set(0, value);
  cursor.$set(0, bytesAt(readable(rest), found && text[end] === "," ? end + 1 : end));
  return found ? (FOLLOWED_BY[text[end] ?? ""] ?? 1) : 0;
}

/**
 * Reads a list such as "1,4-6" into `integers`, which has `size` places, and its length into the
 * first of them. With a size of 0 it only counts. Returns where it stopped.
 */
export function get_options(list: CString, size: number, integers: Pointer): BytePointer {
  const text = byteString(list);
  const room = size === 0 ? Infinity : size - 1;
  const store = (index: number, value: number) =>
    int.store(resultPointer(integers), integers.$offset + index * int.size, value);
  let count = 0;
  let at = 0;
  while (count < room && at < text.length) {
    const { value, end, found } = integerAt(text, at);
    at = end;
    if (size > 0) store(1 + count, value);
    if (!found) break;
    // A range gives all but its last value, which is then read as a number of its own.
    const isRange = text[end] === "-";
    const length = isRange ? integerAt(text, end + 1).value - value : 1;
    if (isRange || text[end] === ",") at++;
    if (length < 0 || (isRange && size === 0 && count + length >= INT_MAX - 1)) break;
    const taken = Math.min(length, room - count);
    for (let i = 1; size > 0 && i < taken; i++) store(1 + count + i, value + i);
    count += taken;
    if (at === end) break;
  }
  store(0, count);
  return bytesAt(readable(list), at);
}

/** Whether a list that is separated by commas has this option in it. */
export function parse_option_str(list: CString, option: CString): boolean {
  return `,${byteString(list)},`.includes(`,${byteString(option)},`);
}

/** A word, in which double quotes protect white space. */
const ARGUMENT = /^(?:"[^"]*"?|[^\s"])*/;

/**
 * Cuts the first `name` or `name=value` out of `text`, in place and without its quotes. Points
 * `name` and `value` at its parts, the second at null if there is none, and returns the rest.
 */
export function next_arg(text: Pointer, name: Pointer, value: Pointer): BytePointer {
  const all = byteString(text);
  const word = ARGUMENT.exec(all)?.[0] ?? "";
  const nameAt = word.startsWith('"') ? 1 : 0;
  const equals = word.indexOf("=", nameAt + 1);
  const quotedValue = equals >= 0 && word[equals + 1] === '"';
  const closed = (nameAt > 0 || quotedValue) && word.length > 1 && word.endsWith('"');
  const bytes = bytesAt(text);
  if (equals >= 0) bytes.$set(equals, 0);
  if (closed) bytes.$set(word.length - 1, 0);
  if (word.length < all.length) bytes.$set(word.length, 0);
  resultPointer(name).$set(0, bytes.add(nameAt));
  resultPointer(value).$set(0, equals < 0 ? null : bytes.add(equals + (quotedValue ? 2 : 1)));
  return skip_spaces(bytes.add(Math.min(word.length + 1, all.length)));
}
