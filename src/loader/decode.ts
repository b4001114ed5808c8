// Text as editors and shells save it.
import { isUtf8 } from "node:buffer";
import { LoadError } from "./load-error.ts";

/** Windows-1252 from 0x80 to 0x9f, where it differs from Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Ctrl-Z, with which DOS tools end a file. */
const END_OF_FILE = new RegExp(`${String.fromCharCode(26)}$`);

/** What may be one character of UTF-8, or else one byte: a stray byte must not garble the rest. */
const BEYOND_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function startsWith(bytes: Buffer, ...mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/** Code is mostly ASCII, so in UTF-16 every other byte of it is zero. */
export function utf16Order(bytes: Buffer): "little" | "big" | undefined {
  if (startsWith(bytes, 0xff, 0xfe)) return "little";
  if (startsWith(bytes, 0xfe, 0xff)) return "big";
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number) => sample.filter((byte, at) => !byte && at % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 6 <= sample.length) return undefined;
  if (odd > even * 8) return "little";
  return even > odd * 8 ? "big" : undefined;
}

/** A byte that is no part of any UTF-8 is kept as this plus its value: half of a surrogate pair. */
const KEPT_BYTES = 0xdc00;

function characterOf(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}

/** What `decodeC` gave, with each byte that it kept as the character that it probably stands for. */
export function displayed(text: string): string {
  return text.replace(/[\udc80-\udcff]/gu, (kept) => characterOf(kept.charCodeAt(0) - KEPT_BYTES));
}

function decode(bytes: Buffer, file: string): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0) || startsWith(bytes, 0, 0, 0xfe, 0xff)) {
    throw new LoadError("this file is in UTF-32: save it as UTF-8", { file });
  }
  const order = utf16Order(bytes);
  if (order) {
    if (bytes.length % 2) throw new LoadError("this UTF-16 file is cut short", { file });
    return (order === "big" ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  }
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes.toString("latin1").replace(BEYOND_ASCII, (run) => {
    const sequence = Buffer.from(run, "latin1");
    if (isUtf8(sequence)) return sequence.toString("utf8");
    return Array.from(sequence, (byte) => String.fromCharCode(KEPT_BYTES + byte)).join("");
  });
}

/**
 * Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark, and ends every line with
 * "\n". It throws a LoadError for bytes that are not text.
 */
export function decodeText(bytes: Uint8Array, path: string): string {
  return displayed(decodeC(bytes, path));
}

/** As `decodeText`, but it keeps bytes that are not UTF-8, since C's string literals must. */
export function decodeC(bytes: Uint8Array, path: string): string {
  const text = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), path);
  if (text.includes("\0")) throw new LoadError("this is a binary file, not text", { file: path });
  return text
    .replace(/^\ufeff+/, "")
    .replace(END_OF_FILE, "")
    .replace(/\r{1,2}\n|\r/g, "\n");
}
