// The str* functions that write.
import { E2BIG } from "../../core/errno.ts";
import { badArgument } from "../../core/exceptions.ts";
import { macro, type Place } from "../../core/macro.ts";
import { describeValue, requirePointer } from "../../data/cast.ts";
import { type CString, stringBytes, writeBytes } from "../../data/cstring.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { u8 } from "../../data/scalar.ts";
import { lengthArgument, sizeArgument } from "../../data/sizes.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { pointee } from "../../objects/place.ts";
import { byteOf, byteString, type Char, writeString } from "./byte-string.ts";
import { INT_MAX } from "./limits.ts";
import { type BytePointer, bytesAt, memset } from "./memory.ts";
import { skip_spaces, strlen, strpbrk } from "./string-search.ts";

/** Copies a string with its NUL, however long it is. Returns `target`. Prefer `strscpy`. */
export function strcpy<Target extends Pointer>(target: Target, source: CString): Target {
  writeString(target, byteString(source));
  return target;
}

/** Fills `size` bytes with the string and then zeros. A string that long gets no NUL. */
export function strncpy<Target extends Pointer>(
  target: Target,
  source: CString,
  size: number,
): Target {
  const bytes = stringBytes(source, sizeArgument(size));
  writeBytes(target, bytes);
  memset(bytesAt(target, bytes.length), 0, sizeArgument(size) - bytes.length);
  return target;
}

function roomIn(target: Pointer, size: number | undefined): number {
  if (size !== undefined) return sizeArgument(size);
  const { $type } = requirePointer(target);
  if ($type.kind !== "array")
    badArgument("the size can only be left out when the target is an array");
  return $type.size;
}

/**
 * Copies as much of a string as fits in `size` bytes with a NUL. Returns its length, or -E2BIG if
 * it was cut short. For an array the size may be left out.
 */
export function strscpy(target: Pointer, source: CString, size?: number): number {
  const room = roomIn(target, size);
  if (room === 0 || room > INT_MAX) return -E2BIG;
  const text = byteString(source, room);
  writeString(target, text.slice(0, room - 1));
  return text.length < room ? text.length : -E2BIG;
}

/** `strscpy`, which also zeroes the rest of the target: for what will be copied to user space. */
export function strscpy_pad(target: Pointer, source: CString, size?: number): number {
  const length = strscpy(target, source, size);
  if (length >= 0) memset(bytesAt(target, length), 0, roomIn(target, size) - length);
  return length;
}

/** Appends at most `limit` bytes of `source`, and then a NUL. Returns `target`. */
export function strncat<Target extends Pointer>(
  target: Target,
  source: CString,
  limit: number,
): Target {
  writeString(bytesAt(target, strlen(target)), byteString(source, sizeArgument(limit)));
  return target;
}

/** Appends a string, however long it is. Returns `target`. Prefer `strlcat`. */
export function strcat<Target extends Pointer>(target: Target, source: CString): Target {
  return strncat(target, source, -1);
}

/** Appends as much as fits in a buffer of `size` bytes. Returns the length that it tried to make. */
export function strlcat(target: Pointer, source: CString, size: number): number {
  size = lengthArgument(size);
  const used = strlen(target);
  if (used >= size)
    badArgument(`the target holds ${used} bytes already, but its size is given as ${size}`);
  const wanted = used + strlen(source);
  strncat(target, source, size - used - 1);
  return wanted;
}

/** A JavaScript string cannot be changed, so what cuts one up works on a copy. */
function writable(text: CString): BytePointer {
  if (typeof text !== "string") return bytesAt(text);
  return bytesAt(staticVariable(array(u8, Buffer.byteLength(text) + 1), text));
}

/** Cuts the white space off the end, in place, and returns a pointer past that at the start. */
export function strim(text: CString): BytePointer {
  const start = writable(text);
  const bytes = byteString(start);
  if (bytes) start.$set(bytes.trimEnd().length, 0);
  return skip_spaces(start);
}

/** Another name for `strim`. */
export const strstrip = strim;

/** Replaces each `old` in the string with `character`, in place. Returns the string. */
export function strreplace(text: CString, old: Char, character: Char): BytePointer {
  const start = writable(text);
  stringBytes(start).forEach((byte, index) => {
    if (byte === byteOf(old)) start.$set(index, byteOf(character));
  });
  return start;
}

/**
 * Cuts the next field off a string, in place, and moves the cursor past it; null once there is none.
 * The cursor is a `let` variable, a field, or a `variable(charp, text)`. Empty fields count.
 */
export const strsep = macro<(cursor: CString | null, delimiters: CString) => BytePointer | null>(
  ["variable", "value"],
  (argument: Place<CString | null>, delimiters: CString) => {
    const given = argument.get();
    const indirect = isPointer(given) && given.$element.kind === "reference";
    const cursor = indirect ? (pointee(given) as typeof argument) : argument;
    if (!cursor.assignable) {
      badArgument(
        `the cursor is moved on, so ${describeValue(given)} has to be in a \`let\` variable`,
      );
    }
    const rest = indirect ? cursor.get() : given;
    if (rest === null || rest === undefined) return null;
    const field = writable(rest);
    const end = strpbrk(field, delimiters);
    if (end) end.value = 0;
    cursor.set(end ? end.add(1) : null);
    return field;
  },
);

function choice(yes: string, no: string): (condition: unknown) => string {
  return (condition) => (condition ? yes : no);
}

/** "yes" or "no". */
export const str_yes_no = choice("yes", "no");
/** "on" or "off". */
export const str_on_off = choice("on", "off");
/** "true" or "false". */
export const str_true_false = choice("true", "false");
/** "enabled" or "disabled". */
export const str_enabled_disabled = choice("enabled", "disabled");
/** "enable" or "disable". */
export const str_enable_disable = choice("enable", "disable");
/** "read" or "write". */
export const str_read_write = choice("read", "write");
/** "high" or "low". */
export const str_high_low = choice("high", "low");

/** "s", unless the count is 1. */
export function str_plural(count: number): string {
  return Number(count) === 1 ? "" : "s";
}
