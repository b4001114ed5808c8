// Printing text that may hold any byte, so that whatever parses the file is not misled by it.

import { type CString, readBytes } from "../../data/cstring.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { byteString, fromBytes } from "../../lib/string/byte-string.ts";
import { hexByte } from "../../printk/format-number.ts";
import type { File } from "../file.ts";
import type { Inode } from "../inode.ts";
import { append, requireSeqFile } from "./output.ts";
import type { SeqFile } from "./seq-file.ts";

/** Escapes white space other than a blank: `\n`, `\t` and so on. */
export const ESCAPE_SPACE: number = 0x1;
/** Escapes a double quote, a backslash, a bell and an escape character. */
export const ESCAPE_SPECIAL: number = 0x2;
/** Escapes a NUL as `\0`. */
export const ESCAPE_NULL: number = 0x4;
/** Escapes every other byte as three octal digits. */
export const ESCAPE_OCTAL: number = 0x8;
/** Escapes every byte, by name where it has one and otherwise in octal. */
export const ESCAPE_ANY: number = 0xf;
/** Leaves printable characters as they are. */
export const ESCAPE_NP: number = 0x10;
/** As ESCAPE_ANY, but leaves printable characters as they are. */
export const ESCAPE_ANY_NP: number = 0x1f;
/** Escapes every other byte as `\x` and two digits. */
export const ESCAPE_HEX: number = 0x20;
/** Leaves ASCII characters as they are. */
export const ESCAPE_NA: number = 0x40;
/** Leaves printable ASCII characters as they are. */
export const ESCAPE_NAP: number = 0x80;
/** Escapes the listed characters as well as the others, rather than them alone. */
export const ESCAPE_APPEND: number = 0x100;

const SPARED: [flag: number, characters: RegExp][] = [
  [ESCAPE_NAP, /[ -~]/],
  [ESCAPE_NP, /[ -~\xa0-\xff]/],
  [ESCAPE_NA, /[^\x80-\xff]/],
];

const NAMED: [flag: number, characters: string, names: string][] = [
  [ESCAPE_SPACE, "\n\r\t\v\f", "nrtvf"],
  [ESCAPE_SPECIAL, '\\\x07\x1b"', '\\ae"'],
  [ESCAPE_NULL, "\0", "0"],
];

function escaped(character: string, flags: number, only: string): string {
  const listed = only.includes(character);
  if (only && !listed && !(flags & ESCAPE_APPEND)) return character;
  const spared = SPARED.some(([flag, characters]) => flags & flag && characters.test(character));
  if (spared && !(listed && flags & ESCAPE_APPEND)) return character;
  for (const [flag, characters, names] of NAMED) {
    if (flags & flag && characters.includes(character))
      return `\\${names[characters.indexOf(character)]}`;
  }
  const code = character.charCodeAt(0);
  if (flags & ESCAPE_OCTAL) return `\\${code.toString(8).padStart(3, "0")}`;
  return flags & ESCAPE_HEX ? `\\x${hexByte(code)}` : character;
}

function appendEscaped(m: SeqFile, text: string, flags: number, only: CString | null): void {
  const listed = byteString(only ?? "");
  append(m, Array.from(text, (character) => escaped(character, flags, listed)).join(""));
}

/** Prints `length` bytes, escaped as the ESCAPE_ flags say: all of them, or those in `only`. */
export function seq_escape_mem(
  m: SeqFile,
  data: CString,
  length: number,
  flags: number,
  only: CString | null,
): void {
  appendEscaped(m, fromBytes(readBytes(data, sizeArgument(length))), flags, only);
}

/** `seq_escape_mem` for a string. */
export function seq_escape_str(
  m: SeqFile,
  text: CString,
  flags: number,
  only: CString | null,
): void {
  appendEscaped(m, byteString(text), flags, only);
}

/** Prints a string, with each character that is in `special` as a backslash and 3 octal digits. */
export function seq_escape(m: SeqFile, text: CString, special: CString): void {
  seq_escape_str(m, text, ESCAPE_OCTAL, special);
}

/** Prints the path of `file.f_path`, with `special` in octal. Gives its length, or -1. */
export function seq_path(m: SeqFile, path: { readonly dentry: Inode }, special: CString): number {
  const { count } = requireSeqFile(m);
  seq_escape_str(m, path.dentry.path, byteString(special) ? ESCAPE_OCTAL : 0, special);
  return m.overflowed ? -1 : m.count - count;
}

/** `seq_path` for an open file. */
export function seq_file_path(m: SeqFile, file: File, special: CString): number {
  return seq_path(m, file.f_path, special);
}
