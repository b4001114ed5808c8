// %p, and the extensions that print what a pointer leads to.

import { perKernel, running } from "../core/context.ts";
import { loadedModules } from "../core/module.ts";
import { Random } from "../core/random.ts";
import { errnoName } from "../core/strerror.ts";
import { addressOf, longAddress, OBJECT_ADDRESS, shortAddress } from "../data/addresses.ts";
import { type CString, readBytes } from "../data/cstring.ts";
import { IS_ERR, PTR_ERR } from "../data/error-pointer.ts";
import { isPointer } from "../data/pointer.ts";
import { PAGE_SIZE } from "../data/sizes.ts";
import { byteString } from "../lib/string/byte-string.ts";
import { type Field, formatNumber, hexByte, padString } from "./format-number.ts";
import { formatTime } from "./format-time.ts";

const POINTER_HASH_STREAM = 0x7074;
const MAX_HEX_BYTES = 64;

const objectAddresses = perKernel(() => ({ known: new WeakMap<object, number>(), count: 0 }));

/** A function or a plain object has no address, so it gets one when it is first printed. */
export function printedAddress(value: unknown): bigint {
  if (typeof value === "number" || typeof value === "bigint") {
    return BigInt.asUintN(64, BigInt(typeof value === "number" ? Math.trunc(value) || 0 : value));
  }
  if (isPointer(value)) return longAddress(addressOf(value));
  if (value === null || value === undefined) return 0n;
  if (typeof value !== "object" && typeof value !== "function") return longAddress(OBJECT_ADDRESS);
  const state = objectAddresses();
  if (!state.known.has(value)) state.known.set(value, OBJECT_ADDRESS + 64 * ++state.count);
  return longAddress(state.known.get(value) as number);
}

function hexAddress(address: bigint | number, field: Field): string {
  const full = { ...field, flags: `${field.flags}0`, width: 16 };
  return formatNumber(address, 16, false, field.width < 0 ? full : field);
}

/** Plain %p hides the address behind a hash that is the same until the next boot. */
function hashed(value: unknown, field: Field): string {
  const address = printedAddress(value);
  if (address === 0n || IS_ERR(value)) return hexAddress(address, field);
  const key = new Random(running.kernel.options.seed, POINTER_HASH_STREAM).next();
  return hexAddress(new Random(shortAddress(address), key).next(), field);
}

function symbolName(value: unknown, withOffset: boolean): string {
  if (typeof value !== "function") return `0x${printedAddress(value).toString(16)}`;
  const offset = withOffset ? "+0x0/0x40" : "";
  for (const module of loadedModules().values()) {
    for (const [name, held] of module.statics) {
      if (held === value) return `${name}${offset} [${module.name}]`;
    }
  }
  return `${value.name || "anonymous"}${offset}`;
}

function ipv4(bytes: Uint8Array, extension: string): string {
  const parts = Array.from(bytes, (byte) => `${byte}`.padStart(extension[0] === "i" ? 3 : 1, "0"));
  return (/^.4[hl]/.test(extension) ? parts.reverse() : parts).join(".");
}

function ipv6(bytes: Uint8Array, extension: string): string {
  const groups = Buffer.from(bytes).toString("hex").match(/..../g) as string[];
  if (extension[0] === "i") return groups.join("");
  if (extension[2] !== "c") return groups.join(":");
  const short = groups.map((group) => group.replace(/^0{1,3}/, "")).join(":");
  const endsInIpv4 = /^(0:0:0:0:0:ffff|(\w+:){4}(0|200):5efe):/.test(short);
  const text = endsInIpv4 ? short.replace(/\w+:\w+$/, ipv4(bytes.subarray(12), "I4")) : short;
  const zeros = [...text.matchAll(/(^|:)0(:0)+(:|$)/g)];
  const count = (run: RegExpExecArray) => run[0].replaceAll(":", "").length;
  const [longest] = zeros.sort((a, b) => count(b) - count(a));
  if (!longest) return text;
  return `${text.slice(0, longest.index)}::${text.slice(longest.index + longest[0].length)}`;
}

function macAddress(bytes: Uint8Array, extension: string): string {
  const parts = Array.from(bytes, hexByte);
  const separator = extension[1] === "F" ? "-" : ":";
  return (extension[1] === "R" ? parts.reverse() : parts).join(
    extension[0] === "M" ? separator : "",
  );
}

/** The top bit is no part of the last character: it tells the byte order of the pixels. */
function fourCharacterCode(bytes: Uint8Array): string {
  const code = Buffer.from(bytes).readUInt32LE();
  const text = String.fromCharCode(...bytes.with(3, (code >>> 24) & 0x7f)).replace(/[^ -~]/g, ".");
  return `${text} ${code >>> 31 ? "big" : "little"}-endian (0x${code.toString(16).padStart(8, "0")})`;
}

function uuid(bytes: Uint8Array, extension: string): string {
  const parts = Array.from(bytes, hexByte);
  const groups = [4, 2, 2, 2, 6].map((length, index) => {
    const group = parts.splice(0, length);
    return (index < 3 && /^U[lL]/.test(extension) ? group.reverse() : group).join("");
  });
  return /^U[BL]/.test(extension) ? groups.join("-").toUpperCase() : groups.join("-");
}

function bitmap(source: CString, bits: number, asList: boolean): string {
  const bytes = readBytes(source, Math.ceil(bits / 8));
  const isSet = (bit: number) => bit < bits && ((bytes[bit >> 3] as number) >> (bit & 7)) & 1;
  let text = "";
  if (asList) {
    for (let bit = 0; bit < bits; bit++) {
      if (!isSet(bit)) continue;
      const first = bit;
      while (isSet(bit + 1)) bit++;
      text += `${text && ","}${first === bit ? bit : `${first}-${bit}`}`;
    }
    return text;
  }
  for (let bit = Math.ceil(bits / 4) * 4 - 4; bit >= 0; bit -= 4) {
    const nibble = [0, 1, 2, 3].reduce((sum, i) => sum + (isSet(bit + i) ? 1 << i : 0), 0);
    text += nibble.toString(16) + (bit > 0 && bit % 32 === 0 ? "," : "");
  }
  return text;
}

const SPACE_ESCAPES: Record<string, string> = {
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\v": "v",
  "\f": "f",
};
const SPECIAL_ESCAPES: Record<string, string> = { "\\": "\\", "\x07": "a", "\x1b": "e", '"': '"' };

function escaped(bytes: Uint8Array, extension: string): string {
  const flags = (/^E([achnops]*)/.exec(extension)?.[1] || "ap").replace("a", "scno");
  const escapeByte = (byte: number): string => {
    const character = String.fromCharCode(byte);
    if (flags.includes("p") && ((byte >= 0x20 && byte < 0x7f) || byte >= 0xa0)) return character;
    const letter =
      (flags.includes("s") && SPACE_ESCAPES[character]) ||
      (flags.includes("c") && SPECIAL_ESCAPES[character]) ||
      (flags.includes("n") && byte === 0 && "0") ||
      (flags.includes("o") && byte.toString(8).padStart(3, "0")) ||
      (flags.includes("h") && `x${hexByte(byte)}`);
    return letter ? `\\${letter}` : character;
  };
  return Array.from(bytes, escapeByte).join("");
}

/** What Linux prints in place of following a pointer that is plainly bad. */
export function unreadable(value: unknown): string | undefined {
  if (value === null || value === undefined) return "(null)";
  const inFirstPage =
    isPointer(value) && value.$block.region === "wild" && addressOf(value) < PAGE_SIZE;
  return IS_ERR(value) || inFirstPage ? "(efault)" : undefined;
}

/** Whether the extension reads the bytes that its argument points to. */
export function followsPointer(extension: string): boolean {
  return /^([hbEMmUa]|[Ii][46]|tT|4cc)/.test(extension);
}

/** For these extensions the width is the length of the data, not of the field. */
function sizedData(source: CString, extension: string, width: number): string {
  if (extension[0] === "b") return bitmap(source, Math.max(width, 0), extension[1] === "l");
  const length = width < 0 ? 1 : width;
  if (extension[0] === "E") return escaped(readBytes(source, length), extension);
  const separator = { C: ":", D: "-", N: "" }[extension[1] ?? ""] ?? " ";
  return Array.from(readBytes(source, Math.min(length, MAX_HEX_BYTES)), hexByte).join(separator);
}

function fixedData(source: CString, extension: string): string {
  if (extension[0] === "4") return fourCharacterCode(readBytes(source, 4));
  if (extension[0] === "t") {
    return formatTime(Buffer.from(readBytes(source, 8)).readBigInt64LE(), extension);
  }
  if (extension[0] === "U") return uuid(readBytes(source, 16), extension);
  if (/^[Mm]/.test(extension)) return macAddress(readBytes(source, 6), extension);
  if (extension[0] === "a")
    return `0x${Array.from(readBytes(source, 8), hexByte).reverse().join("")}`;
  if (extension[1] === "4") return ipv4(readBytes(source, 4), extension);
  return ipv6(readBytes(source, 16), extension);
}

interface Resource {
  start: number | bigint;
  end: number | bigint;
  flags: number;
}

/** By flag: the label, and the format of a number as its base and its width. */
const RESOURCE_TYPES = [
  [0x100, "io ", 16, 6],
  [0x200, "mem", 16, 10],
  [0x400, "irq", 10, -1],
  [0x800, "dma", 10, -1],
] as const;
const RESOURCE_TRAITS = [
  [0x00100000, " 64bit"],
  [0x00002000, " pref"],
  [0x00200000, " window"],
  [0x10000000, " disabled"],
] as const;
const NO_ADDRESS_YET = 0x20000000;

function resourceRange({ start, end, flags }: Resource, raw: boolean): string {
  const known = RESOURCE_TYPES.find(([flag]) => flags & flag);
  const [, label, base, width] = known ?? [0, "???", 16, 10];
  const number = (value: number | bigint) =>
    formatNumber(value, base, false, { flags: "#0", width, precision: -1 });
  const range = BigInt(start) === BigInt(end) ? number(start) : `${number(start)}-${number(end)}`;
  if (raw || !known) return `[${label} ${range} flags 0x${flags.toString(16)}]`;
  const size = `size ${number(BigInt(end) - BigInt(start) + 1n)}`;
  const traits = RESOURCE_TRAITS.map(([flag, word]) => (flags & flag ? word : "")).join("");
  return `[${label} ${flags & NO_ADDRESS_YET ? size : range}${traits}]`;
}

interface Named {
  d_name?: { name: CString };
  f_path?: { dentry: Named };
}

/** `extension` is the letters and digits after `%p`. */
export function formatPointer(value: unknown, extension: string, field: Field): string {
  if (followsPointer(extension)) {
    const sized = /^[hbE]/.test(extension);
    if (sized && field.width === 0) return "";
    const refusal = unreadable(value);
    if (refusal) return padString(refusal, field);
    if (sized) return sizedData(value as CString, extension, field.width);
    const text = fixedData(value as CString, extension);
    return /^(a|tT)/.test(extension) ? text : padString(text, field);
  }
  if (/^([Ii4]|t(?!R))/.test(extension)) {
    const refusal = extension[0] === "4" ? undefined : unreadable(value);
    return padString(refusal ?? `(%p${extension[0]}?)`, field);
  }
  if (/^[SsFfB]/.test(extension)) {
    return padString(byteString(symbolName(value, /^[SFB]/.test(extension))), field);
  }
  if (/^[dD]/.test(extension) && !isPointer(value)) {
    const dentry = extension[0] === "D" ? (value as Named | null)?.f_path?.dentry : value;
    const name = (dentry as Named | null)?.d_name?.name;
    return padString(name === undefined ? "(null)" : byteString(name), field);
  }
  if (/^[Rr]/.test(extension)) {
    return padString(
      unreadable(value) ?? resourceRange(value as Resource, extension[0] === "r"),
      field,
    );
  }
  if (extension[0] === "x") return hexAddress(printedAddress(value), field);
  if (extension[0] === "e" && IS_ERR(value)) {
    const name = errnoName(PTR_ERR(value));
    return name ? padString(`-${name}`, field) : formatNumber(PTR_ERR(value), 10, true, field);
  }
  return hashed(value, field);
}
