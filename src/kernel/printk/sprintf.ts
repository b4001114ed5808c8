// Formatting into a buffer.
import type { CString } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import { sizeArgument } from "../data/sizes.ts";
import { writeString } from "../lib/string/byte-string.ts";
import { INT_MAX } from "../lib/string/limits.ts";
import { warn } from "./bug.ts";
import { formatByteString } from "./vsprintf.ts";

/** `snprintf`, with the arguments in an array. */
export function vsnprintf(
  buffer: Pointer | null,
  size: number,
  format: CString,
  args: readonly unknown[],
): number {
  const room = sizeArgument(size);
  if (room > INT_MAX) {
    warn(
      `the buffer's size is given as ${size}. To add up lengths, use scnprintf(): snprintf() returns more than it stored`,
    );
    return 0;
  }
  const text = formatByteString(format, args);
  if (room > 0) writeString(buffer as Pointer, text.slice(0, room - 1));
  return text.length;
}

/** `scnprintf`, with the arguments in an array. */
export function vscnprintf(
  buffer: Pointer | null,
  size: number,
  format: CString,
  args: readonly unknown[],
): number {
  const room = sizeArgument(size);
  return room === 0 ? 0 : Math.min(vsnprintf(buffer, size, format, args), room - 1);
}

/** `sprintf`, with the arguments in an array. */
export function vsprintf(buffer: Pointer, format: CString, args: readonly unknown[]): number {
  return vsnprintf(buffer, INT_MAX, format, args);
}

/** Formats into `size` bytes, a NUL included. Returns the length it wanted, which may be more. */
export function snprintf(
  buffer: Pointer | null,
  size: number,
  format: CString,
  ...args: unknown[]
): number {
  return vsnprintf(buffer, size, format, args);
}

/** Formats into `size` bytes, a NUL included. Returns the length that it stored. */
export function scnprintf(
  buffer: Pointer | null,
  size: number,
  format: CString,
  ...args: unknown[]
): number {
  return vscnprintf(buffer, size, format, args);
}

/** Formats into a buffer, however long the text is. Returns its length. Prefer `scnprintf`. */
export function sprintf(buffer: Pointer, format: CString, ...args: unknown[]): number {
  return vsprintf(buffer, format, args);
}
