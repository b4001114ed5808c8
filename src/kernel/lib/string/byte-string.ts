// C's strings are bytes. Inside this library they are JavaScript strings with one character to a
// byte, so that lengths and indices are C's while slicing and searching stay easy.

import { badArgument } from "../../core/exceptions.ts";
import { describeValue } from "../../data/cast.ts";
import { type CString, stringBytes, writeBytes } from "../../data/cstring.ts";
import { uintArgument } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";

/** C's `char`: a number, or a string of one character. */
export type Char = number | string;

const PLAIN_ASCII = /^[^\0\u0080-\uffff]*$/;

export function fromBytes(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

export function toBytes(text: string): Uint8Array {
  return Buffer.from(text, "latin1");
}

/** The bytes of a C string before its NUL, at most `limit` of them. */
export function byteString(source: CString, limit = Infinity): string {
  if (typeof source === "string" && PLAIN_ASCII.test(source)) return source.slice(0, limit);
  return fromBytes(stringBytes(source, limit));
}

/** Stores the bytes and a NUL after them. */
export function writeString(target: Pointer, text: string): void {
  writeBytes(target, toBytes(`${text}\0`));
}

export function byteOf(character: Char): number {
  if (typeof character !== "string") return Number(uintArgument(character)) & 0xff;
  if (character.length > 1) badArgument(`${describeValue(character)} is not one character`);
  return character.charCodeAt(0) & 0xff;
}
