// Printing into the page of a `show`.

import { cast } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import { intArgument } from "../../data/integer.ts";
import { isPointer, type Pointer } from "../../data/pointer.ts";
import { u8 } from "../../data/scalar.ts";
import { PAGE_SIZE } from "../../data/sizes.ts";
import { writeString } from "../../lib/string/byte-string.ts";
import { warn } from "../../printk/bug.ts";
import { formatByteString, formatText } from "../../printk/vsprintf.ts";

function isPage(buf: Pointer): boolean {
  return isPointer(buf) && (buf.$block.address + buf.$offset) % PAGE_SIZE === 0;
}

function emit(page: Pointer, at: number, format: CString, args: unknown[]): number {
  const text = formatByteString(format, args).slice(0, PAGE_SIZE - at - 1);
  writeString(cast(u8, page).add(at), text);
  return text.length;
}

/** Prints into the page that `show` was given, never past its end, and gives the length. */
export function sysfs_emit(buf: Pointer, format: CString, ...args: unknown[]): number {
  if (isPage(buf)) return emit(buf, 0, format, args);
  warn(formatText("invalid sysfs_emit: buf:%p", [buf]));
  return 0;
}

/** As `sysfs_emit`, starting `at` bytes into the page. Gives the length of what it added. */
export function sysfs_emit_at(
  buf: Pointer,
  at: number,
  format: CString,
  ...args: unknown[]
): number {
  at = intArgument(at);
  if (isPage(buf) && at >= 0 && at < PAGE_SIZE) return emit(buf, at, format, args);
  warn(formatText("invalid sysfs_emit_at: buf:%p at:%d", [buf, at]));
  return 0;
}
