// The str* functions that only read. Each reads just as far as C's does, so a buffer with no NUL
// is a finding exactly when C would have run off its end.
import { EINVAL } from "../../core/errno.ts";
import { type CString, readable, stringBytes } from "../../data/cstring.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { u8 } from "../../data/scalar.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { byteOf, byteString, type Char } from "./byte-string.ts";
import { noteMismatch } from "./compared.ts";
import { isspace, tolower } from "./ctype.ts";
import { type BytePointer, bytesAt, findByte } from "./memory.ts";

/** The number of bytes before the NUL. */
export function strlen(text: CString): number {
  return stringBytes(text).length;
}

/** The number of bytes before the NUL, but at most `limit`. */
export function strnlen(text: CString, limit: number): number {
  return stringBytes(text, sizeArgument(limit)).length;
}

function reader(text: CString): (index: number) => number {
  if (typeof text === "string") {
    const bytes = byteString(text);
    return (index) => bytes.charCodeAt(index) || 0;
  }
  const start = readable(text);
  return (index) => u8.load(start, start.$offset + index);
}

function difference(a: CString, b: CString, limit: number, fold = (byte: number) => byte): number {
  if (limit === 0) return 0;
  const left = reader(a);
  const right = reader(b);
  for (let i = 0; i < limit; i++) {
    const byte = fold(left(i));
    const result = byte - fold(right(i));
    if (result !== 0) noteMismatch(a, b, limit);
    if (result !== 0 || byte === 0) return result;
  }
  return 0;
}

/** 0 if the strings are equal, -1 if `a` sorts first, and 1 if `b` does. */
export function strcmp(a: CString, b: CString): number {
  return Math.sign(difference(a, b, Infinity));
}

/** `strcmp` of at most `limit` bytes. */
export function strncmp(a: CString, b: CString, limit: number): number {
  return Math.sign(difference(a, b, sizeArgument(limit)));
}

/** 0 if the strings differ only in case; below 0 if `a` sorts first. */
export function strcasecmp(a: CString, b: CString): number {
  return difference(a, b, Infinity, tolower);
}

/** `strcasecmp` of at most `limit` bytes. */
export function strncasecmp(a: CString, b: CString, limit: number): number {
  return difference(a, b, sizeArgument(limit), tolower);
}

/** Whether `text` begins with `prefix`. */
export function strstarts(text: CString, prefix: CString): boolean {
  return strncmp(text, prefix, strlen(prefix)) === 0;
}

/** The length of `prefix` if `text` begins with it, and otherwise 0. */
export function str_has_prefix(text: CString, prefix: CString): number {
  return strstarts(text, prefix) ? strlen(prefix) : 0;
}

/** Whether the strings are equal, apart from one newline at the end of either. */
export function sysfs_streq(a: CString, b: CString): boolean {
  const left = byteString(a);
  const right = byteString(b);
  if (left !== right) noteMismatch(a, b, Infinity);
  return left === right || left === `${right}\n` || `${left}\n` === right;
}

/** The first byte that passes the test, or else the NUL. */
function scan(text: CString, test: (byte: number) => boolean): BytePointer {
  return findByte(text, -1, (byte) => byte === 0 || test(byte)) as BytePointer;
}

/** The first `character` in the string, or else its NUL. */
export function strchrnul(text: CString, character: Char): BytePointer {
  const wanted = byteOf(character);
  return scan(text, (byte) => byte === wanted);
}

/** The first `character` among at most `limit` bytes of the string, or null. */
export function strnchr(text: CString, limit: number, character: Char): BytePointer | null {
  const wanted = byteOf(character);
  const found = findByte(text, limit, (byte) => byte === 0 || byte === wanted);
  return found?.value === wanted ? found : null;
}

/** The first `character` in the string, or null. */
export function strchr(text: CString, character: Char): BytePointer | null {
  return strnchr(text, -1, character);
}

function at(text: CString, index: number): BytePointer | null {
  return index < 0 ? null : bytesAt(readable(text), index);
}

/** The last `character` in the string, or null. */
export function strrchr(text: CString, character: Char): BytePointer | null {
  return at(text, `${byteString(text)}\0`.lastIndexOf(String.fromCharCode(byteOf(character))));
}

/** Where `part` first occurs within `limit` bytes of `text`, or null. */
export function strnstr(text: CString, part: CString, limit: number): BytePointer | null {
  return at(text, byteString(text, sizeArgument(limit)).indexOf(byteString(part)));
}

/** Where `part` first occurs in `text`, or null. */
export function strstr(text: CString, part: CString): BytePointer | null {
  return strnstr(text, part, -1);
}

function span(text: CString, set: CString, inside: boolean): number {
  const start = readable(text);
  const members = stringBytes(set);
  return scan(start, (byte) => members.includes(byte) !== inside).$offset - start.$offset;
}

/** How many bytes at the start of `text` are among those of `accept`. */
export function strspn(text: CString, accept: CString): number {
  return span(text, accept, true);
}

/** How many bytes at the start of `text` are not among those of `reject`. */
export function strcspn(text: CString, reject: CString): number {
  return span(text, reject, false);
}

/** The first byte of `text` that is among those of `set`, or null. */
export function strpbrk(text: CString, set: CString): BytePointer | null {
  const found = bytesAt(readable(text), strcspn(text, set));
  return found.value === 0 ? null : found;
}

/** The first byte that is not white space. */
export function skip_spaces(text: CString): BytePointer {
  return scan(text, (byte) => !isspace(byte));
}

/** The part of a path after its last slash. */
export function kbasename(path: CString): BytePointer {
  return bytesAt(readable(path), byteString(path).lastIndexOf("/") + 1);
}

/** A plain array of strings, or an array of `charp`. A null ends it early. */
type Choices = readonly (CString | null)[] | (Pointer & { readonly length: number });

function indexAmong(
  choices: Choices,
  count: number,
  matches: (choice: CString) => boolean,
): number {
  const hasLength = !isPointer(choices) || choices.$type.kind === "array";
  const limit = Math.min(sizeArgument(count), hasLength ? choices.length : Infinity);
  for (let i = 0; i < limit; i++) {
    const choice = (choices as readonly (CString | null)[])[i];
    if (choice === null || choice === undefined) break;
    if (matches(choice)) return i;
  }
  return -EINVAL;
}

/** The index of `text` among the first `count` choices (-1 for all), or -EINVAL. */
export function match_string(choices: Choices, count: number, text: CString): number {
  return indexAmong(choices, count, (choice) => strcmp(choice, text) === 0);
}

/** `match_string`, which ignores a newline at the end. */
export function __sysfs_match_string(choices: Choices, count: number, text: CString): number {
  return indexAmong(choices, count, (choice) => sysfs_streq(choice, text));
}

/** The index of `text` among the choices, ignoring a newline at its end, or -EINVAL. */
export function sysfs_match_string(choices: Choices, text: CString): number {
  return __sysfs_match_string(choices, -1, text);
}
