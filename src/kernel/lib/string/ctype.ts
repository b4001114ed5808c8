// Classes of characters. As in Linux, the upper half of the bytes counts as Latin-1.
import { byteOf, type Char } from "./byte-string.ts";

function matching(pattern: RegExp): (character: Char) => boolean {
  return (character) => pattern.test(String.fromCharCode(byteOf(character)));
}

/** Whether it is a space, a tab, a newline, \v, \f, \r or a no-break space. */
export const isspace = matching(/\s/);
/** Whether it is 0 to 9. */
export const isdigit = matching(/\d/);
/** Whether it is 0 to 7. */
export const isodigit = matching(/[0-7]/);
/** Whether it is a hexadecimal digit. */
export const isxdigit = matching(/[\da-fA-F]/);
/** Whether it is a capital letter. */
export const isupper = matching(/[A-Z\xc0-\xd6\xd8-\xde]/);
/** Whether it is a small letter. */
export const islower = matching(/[a-z\xdf-\xf6\xf8-\xff]/);
/** Whether it can be printed, as a space can. */
export const isprint = matching(/[ -~\xa0-\xff]/);
/** Whether it can be printed, and is not a space. */
export const isgraph = matching(/[!-~\xa1-\xff]/);

/** Whether it is a letter. */
export function isalpha(character: Char): boolean {
  return isupper(character) || islower(character);
}

/** Whether it is a letter or a digit. */
export function isalnum(character: Char): boolean {
  return isalpha(character) || isdigit(character);
}

/** Whether it can be printed, and is no space, letter or digit. */
export function ispunct(character: Char): boolean {
  return isgraph(character) && !isalnum(character);
}

/** Whether it is below 128. */
export function isascii(character: Char): boolean {
  return byteOf(character) < 0x80;
}

/** Whether it is an ASCII control character. */
export function iscntrl(character: Char): boolean {
  return isascii(character) && !isprint(character);
}

/** Its low seven bits. */
export function toascii(character: Char): number {
  return byteOf(character) & 0x7f;
}

/** The small form of a capital letter, or else the character itself, as a number. */
export function tolower(character: Char): number {
  return byteOf(character) + (isupper(character) ? 32 : 0);
}

/** The capital form of a small letter, or else the character itself, as a number. */
export function toupper(character: Char): number {
  return byteOf(character) - (islower(character) ? 32 : 0);
}
