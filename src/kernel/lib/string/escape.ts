// Backslash escapes: putting them into text, and taking them out. Linux: lib/string_helpers.c.
import { type CString, readBytes, writeBytes } from "../../data/cstring.ts";
import type { Pointer } from "../../data/pointer.ts";
import { sizeArgument } from "../../data/sizes.ts";
import { byteString, fromBytes, toBytes, writeString } from "./byte-string.ts";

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
  // As for strchr, a list holds the NUL that ends it.
  const listed = only !== "" && `${only}\0`.includes(character);
  if (only && !listed && !(flags & ESCAPE_APPEND)) return character;
  const spared = SPARED.some(([flag, characters]) => flags & flag && characters.test(character));
  if (spared && !(listed && flags & ESCAPE_APPEND)) return character;
  for (const [flag, characters, names] of NAMED) {
    if (flags & flag && characters.includes(character))
      return `\\${names[characters.indexOf(character)]}`;
  }
  const code = character.charCodeAt(0);
  if (flags & ESCAPE_OCTAL) return `\\${code.toString(8).padStart(3, "0")}`;
  return flags & ESCAPE_HEX ? `\\x${code.toString(16).padStart(2, "0")}` : character;
}

export function escapeText(text: string, flags: number, only: CString | null): string {
  const listed = byteString(only ?? "");
  return Array.from(text, (character) => escaped(character, flags, listed)).join("");
}

/**
 * Copies `length` bytes with no NUL after them, escaped as the ESCAPE_ flags say: all of them, or
 * those in `only`. Returns the length of the whole result, even if `room` cut it short.
 */
export function string_escape_mem(
  source: CString,
  length: number,
  target: Pointer | null,
  room: number,
  flags: number,
  only: CString | null,
): number {
  const text = escapeText(fromBytes(readBytes(source, sizeArgument(length))), flags, only);
  writeBytes(target as Pointer, toBytes(text.slice(0, sizeArgument(room))));
  return text.length;
}

/** Undoes `\n`, `\r`, `\t`, `\v` and `\f`. */
export const UNESCAPE_SPACE: number = 0x1;
/** Undoes a backslash with one to three octal digits. */
export const UNESCAPE_OCTAL: number = 0x2;
/** Undoes `\x` with one or two hexadecimal digits. */
export const UNESCAPE_HEX: number = 0x4;
/** Undoes `\"`, `\\`, `\a` and `\e`. */
export const UNESCAPE_SPECIAL: number = 0x8;
/** Undoes every kind of escape. */
export const UNESCAPE_ANY: number = 0xf;

const byName = (name: string): string => {
  const [, characters = "", names = ""] = NAMED.find((kind) => kind[2].includes(name)) ?? [];
  return characters.charAt(names.indexOf(name));
};
const byNumber = (base: number) => (digits: string) =>
  String.fromCharCode(Number.parseInt(digits.replace("x", ""), base));

const SEQUENCES: [flag: number, afterBackslash: RegExp, meaning: (match: string) => string][] = [
  [UNESCAPE_SPACE, /^[nrtvf]/, byName],
  [UNESCAPE_OCTAL, /^[0-3][0-7]{2}|^[0-7]{1,2}/, byNumber(8)],
  [UNESCAPE_HEX, /^x[\da-fA-F]{1,2}/, byNumber(16)],
  [UNESCAPE_SPECIAL, /^[\\ae"]/, byName],
];

/** What the text after a backslash stands for, and how much of it that takes. */
function unescaped(after: string, flags: number): [text: string, length: number] {
  for (const [flag, pattern, meaning] of SEQUENCES) {
    const match = flags & flag ? pattern.exec(after)?.[0] : undefined;
    if (match) return [meaning(match), match.length];
  }
  return [`\\${after[0]}`, 1];
}

/**
 * Copies a string, and undoes the escapes that the UNESCAPE_ flags name. `target` may be `source`,
 * and a `room` of 0 is no limit. Returns the new length.
 */
export function string_unescape(
  source: CString,
  target: Pointer,
  room: number,
  flags: number,
): number {
  const text = byteString(source);
  let result = "";
  // An escape is charged two bytes of the room, whatever it comes to.
  let left = (sizeArgument(room) || Infinity) - 1;
  for (let at = 0; at < text.length && left > 0; ) {
    const isEscape = text[at] === "\\" && at + 1 < text.length && left > 1;
    const [part, length] = isEscape ? unescaped(text.slice(at + 1, at + 4), flags) : [text[at], 0];
    result += part;
    at += 1 + length;
    left -= isEscape ? 2 : 1;
  }
  writeString(target, result);
  return result.length;
}
