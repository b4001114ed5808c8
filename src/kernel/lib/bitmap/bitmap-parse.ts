// Bitmaps from text. `%*pbl` and `%*pb` go the other way.

import { EINVAL, EOVERFLOW, ERANGE } from "../../core/errno.ts";
import type { CString } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { byteString } from "../string/byte-string.ts";
import { U32_MAX } from "../string/limits.ts";
import { bitmap_set, bitmap_zero } from "./bitmap.ts";

/** One bit, or a range with perhaps a pattern: "0-15:2/4" is the first 2 bits of every 4. */
const REGION = /^(?:(\d+|N)|(?:[aA][lL][lL]|(\d+|N)-(\d+|N))(?::(\d+|N)\/(\d+|N))?)$/;

function setRegion(text: string, map: Pointer, bits: number): number {
  const numbers = REGION.exec(text)
    ?.slice(1)
    .map((part) => (part ? Number(part === "N" ? bits - 1 : part) : undefined));
  if (!numbers) return -EINVAL;
  if (numbers.some((number = 0) => number > U32_MAX)) return -EOVERFLOW;
  const [
    single,
    first = single ?? 0,
    last = single ?? bits - 1,
    used = last + 1,
    group = last + 1,
  ] = numbers;
  if (first > last || group === 0 || used > group) return -EINVAL;
  if (last >= bits) return -ERANGE;
  for (let bit = first; bit <= last; bit += group)
    bitmap_set(map, bit, Math.min(used, last - bit + 1));
  return 0;
}

/** Fills a bitmap from a list such as "2,30-33". Returns 0, -EINVAL, -ERANGE or -EOVERFLOW. */
export function bitmap_parselist(text: CString, map: Pointer, bits: number): number {
  bits = uintArgument(bits);
  bitmap_zero(map, bits);
  for (const [, region = "", newline] of byteString(text).matchAll(/([^\s,]+)(\n)?/g)) {
    const error = setRegion(region, map, bits);
    if (error || newline) return error;
  }
  return 0;
}
