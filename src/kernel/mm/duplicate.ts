// Copies in fresh memory, which the caller frees with kfree.
import type { CString } from "../data/cstring.ts";
import { sizeArgument } from "../data/sizes.ts";
import { byteString, writeString } from "../lib/string/byte-string.ts";
import { type BytePointer, bytesAt, memcpy } from "../lib/string/memory.ts";
import { formatByteString } from "../printk/vsprintf.ts";
import type { gfp_t } from "./gfp.ts";
import { kmalloc } from "./slab.ts";

function allocateString(text: string, flags: gfp_t): BytePointer | null {
  const copy = kmalloc(text.length + 1, flags);
  if (copy) writeString(copy, text);
  return copy;
}

/** A copy of at most `limit` bytes of a string, with a NUL, or null. May sleep, depending on the flags. */
export function kstrndup(text: CString | null, limit: number, flags: gfp_t): BytePointer | null {
  return text === null ? null : allocateString(byteString(text, sizeArgument(limit)), flags);
}

/** A copy of a string, to be freed with `kfree`, or null. May sleep, depending on the flags. */
export function kstrdup(text: CString | null, flags: gfp_t): BytePointer | null {
  return kstrndup(text, -1, flags);
}

/** A copy of `size` bytes, to be freed with `kfree`, or null. May sleep, depending on the flags. */
export function kmemdup(source: CString, size: number, flags: gfp_t): BytePointer | null {
  const copy = kmalloc(size, flags);
  return copy && memcpy(copy, source, size);
}

/** A copy of `size` bytes with a NUL after them, or null. May sleep, depending on the flags. */
export function kmemdup_nul(
  source: CString | null,
  size: number,
  flags: gfp_t,
): BytePointer | null {
  const copy = source === null ? null : kmalloc(sizeArgument(size) + 1, flags);
  if (!copy) return null;
  bytesAt(copy, sizeArgument(size)).value = 0;
  return memcpy(copy, source as CString, size);
}

/** `kasprintf`, with the arguments in an array. May sleep, depending on the flags. */
export function kvasprintf(
  flags: gfp_t,
  format: CString,
  args: readonly unknown[],
): BytePointer | null {
  return allocateString(formatByteString(format, args), flags);
}

/** Formats into fresh memory, to be freed with `kfree`, or gives null. May sleep, depending on the flags. */
export function kasprintf(flags: gfp_t, format: CString, ...args: unknown[]): BytePointer | null {
  return kvasprintf(flags, format, args);
}
