// The words of `kmod ioctl`, from its CMD on.

import { Misuse } from "../host/refusal.ts";
import {
  FIELD_TYPE,
  fitsInBuffer,
  IOCTL_BUFFER_SIZE,
  type IoctlField,
  isInteger,
} from "../user/ioctl-fields.ts";
import { type StoredInteger, storedInteger } from "../user/verb.ts";
import { bytesOf, parseCInteger } from "./arguments.ts";

const MACRO = /^_IO(W?R?)\(\s*(?:'(.)'|"(.)"|([A-Za-z])|(\w+))\s*,\s*(\w+)\s*(?:,\s*(\w+)\s*)?\)$/;

function refuse(problem: string): never {
  throw new Misuse(problem);
}

/** An integer that fits in `bits`, signed or not. */
function integerOf(text: string, bits: number, what: string, signed = true): bigint {
  const value = parseCInteger(text) ?? refuse(`${what} must be a whole number, and is "${text}"`);
  const least = signed ? -(1n << BigInt(bits - 1)) : 0n;
  if (value < least || value >= 1n << BigInt(bits))
    refuse(`${what} has ${bits} bits, too few for ${text}`);
  return value;
}

/** A number, a macro such as `_IOWR('k',3,16)`, or the name of a constant, which is passed on. */
export function parseRequest(text: string): number | string {
  if (/^[A-Za-z_$][\w$]*$/.test(text)) return text;
  if (/^[-+]?\d/.test(text))
    return Number(BigInt.asUintN(32, integerOf(text, 32, "an ioctl number")));
  const [, direction, single, double, bare, code = "", nr = "", size] = MACRO.exec(text) ?? [];
  if (direction === undefined) {
    refuse(`"${text}" is not a number, a macro such as "_IOWR('k',3,16)", or a constant's name`);
  }
  if (direction !== "" && size === undefined)
    refuse(`_IO${direction} takes a type, a number and a size`);
  const letter = single ?? double ?? bare;
  const type = integerOf(letter ? String(letter.charCodeAt(0)) : code, 8, "the type", false);
  const bits = (direction.includes("R") ? 2n : 0n) | (direction.includes("W") ? 1n : 0n);
  const bytes = integerOf(size ?? "0", 14, "the size", false);
  return Number(
    (bits << 30n) | (bytes << 16n) | (type << 8n) | integerOf(nr, 8, "the number", false),
  );
}

function parseField(word: string): IoctlField {
  const colon = word.indexOf(":");
  const [type, text] = [word.slice(0, Math.max(0, colon)), word.slice(colon + 1)];
  if (!FIELD_TYPE.test(type)) {
    refuse(`"${word}" is not TYPE:VALUE, with a TYPE of u8 to u64, s8 to s64, charN or ptr`);
  }
  if (isInteger(type)) {
    return { type, value: String(integerOf(text || "0", Number(type.slice(1)), `a ${type}`)) };
  }
  const value = bytesOf(text);
  if (value.length > IOCTL_BUFFER_SIZE)
    refuse(`a ${type} may hold ${IOCTL_BUFFER_SIZE} bytes at most`);
  return { type, value };
}

/** One integer, as a `long`, or the fields of a struct. */
export function parseArgument(words: readonly string[]): StoredInteger | IoctlField[] | undefined {
  const [first] = words;
  if (first === undefined) return undefined;
  if (words.length === 1 && !first.includes(":")) {
    return storedInteger(BigInt.asIntN(64, integerOf(first, 64, "the argument")));
  }
  const fields = words.map(parseField);
  if (!fitsInBuffer(fields)) refuse(`the fields may take ${IOCTL_BUFFER_SIZE} bytes at most`);
  return fields;
}
