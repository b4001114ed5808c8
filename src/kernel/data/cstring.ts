// Text in kernel memory. A module may pass a JavaScript string wherever C takes a `const char *`.

import { variableAddress } from "./addresses.ts";
import { badAccess, usedUninitialized } from "./bad-access.ts";
import { Block } from "./block.ts";
import { requirePointer } from "./cast.ts";
import { limitOf, type Pointer, type Ptr, pointerTo } from "./pointer.ts";
import { u8 } from "./scalar.ts";
import { lengthArgument } from "./sizes.ts";

/** C's `const char *`: a string, which counts as its UTF-8 bytes, or a pointer to bytes. */
export type CString = string | Pointer;

/** A pointer to read from. A string becomes read-only bytes that end in a NUL. */
export function readable(source: CString | Uint8Array): Pointer {
  if (typeof source === "string") return constantBytes(Buffer.from(`${source}\0`));
  return source instanceof Uint8Array ? constantBytes(source) : requirePointer(source);
}

function constantBytes(bytes: Uint8Array): Ptr<typeof u8> {
  const block = new Block("literal", variableAddress(bytes.length), bytes.length);
  block.write(0, bytes);
  return pointerTo(u8, block);
}

/** A live view of `length` bytes that are about to be used, and so must have been set. */
export function readBytes(source: CString, length: number): Uint8Array {
  const pointer = readable(source);
  const { $block, $offset } = pointer;
  if (length === 0) return new Uint8Array(0);
  pointer.$check($offset, length, false);
  const unset = $block.firstUnset($offset, length);
  if (unset >= 0) usedUninitialized($block, unset, $offset + length - unset);
  return $block.bytes($offset, length);
}

export function writeBytes(target: Pointer, bytes: Uint8Array): void {
  if (bytes.length === 0) return;
  const pointer = requirePointer(target);
  pointer.$check(pointer.$offset, bytes.length, true);
  pointer.$block.write(pointer.$offset, bytes);
}

/** The bytes before the NUL, at most `limit` of them. Running off the end is a finding. */
export function stringBytes(source: CString, limit = Infinity): Uint8Array {
  if (typeof source === "string") {
    const bytes = Buffer.from(source);
    const nul = bytes.indexOf(0);
    return bytes.subarray(0, Math.min(nul < 0 ? bytes.length : nul, limit));
  }
  const pointer = requirePointer(source);
  const { $block, $offset, $start } = pointer;
  const end = limitOf(pointer);
  if (limit === 0) return new Uint8Array(0);
  if (!($block.accessible || $block.mirror) || $offset < $start || $offset >= end) {
    badAccess(pointer, $offset, 1, false);
  }
  const room = Math.min(end - $offset, limit);
  $block.mirror?.refresh($offset, room);
  const nul = $block.bytes($offset, room).indexOf(0);
  if (nul >= 0) return readBytes(pointer, nul + 1).subarray(0, nul);
  return readBytes(pointer, room === limit ? room : room + 1);
}

/** A C string as JavaScript text: for names and paths. */
export function stringOf(source: CString, limit = Infinity): string {
  limit = lengthArgument(limit);
  if (typeof source === "string" && limit === Infinity) return source;
  return Buffer.from(stringBytes(source, limit)).toString();
}
