// Text on its way into and out of the kernel's own files.

import type { UserPtr } from "../data/cast.ts";
import { readable } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import type { ValuePointer } from "../data/scalar.ts";
import { byteString, toBytes } from "../lib/string/byte-string.ts";
import { copy_from_user } from "../uaccess/uaccess.ts";
import { type Inode, regularFile } from "./inode.ts";
import { default_llseek, simple_read_from_buffer } from "./libfs.ts";
import { scratchBuffer } from "./scratch.ts";

/** A read-only file of the kernel's own, such as /proc/modules. Each read from 0 makes it anew. */
export function textFile(text: () => string, mode = 0o444): Inode {
  return regularFile(mode, {
    llseek: default_llseek,
    read(file, buf, count, ppos) {
      if (ppos.value === 0 || !file.private_data) file.private_data = readable(Buffer.from(text()));
      const snapshot: Pointer = file.private_data;
      return simple_read_from_buffer(buf, count, ppos, snapshot, snapshot.$end);
    },
  });
}

/** The first `limit` bytes of a write, one to a character, or null at a fault. */
export function userText(buf: UserPtr, count: number, limit: number): string | null {
  const length = Math.min(count, limit);
  const bytes = scratchBuffer(length);
  return copy_from_user(bytes, buf, length) ? null : byteString(bytes, length);
}

/** `simple_read_from_buffer` for text with one byte to a character. */
export function readText(
  buf: UserPtr,
  count: number,
  ppos: ValuePointer<number>,
  text: string,
): number {
  return simple_read_from_buffer(buf, count, ppos, readable(toBytes(text)), text.length);
}
