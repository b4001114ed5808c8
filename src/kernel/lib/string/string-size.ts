// A size for people to read: "1.50 MiB".
import { type Integer, unsigned } from "../../data/integer.ts";
import type { Pointer } from "../../data/pointer.ts";
import { writeString } from "./byte-string.ts";

/** `string_get_size` counts in powers of 1000. */
export const STRING_UNITS_10: number = 0;
/** `string_get_size` counts in powers of 1024. */
export const STRING_UNITS_2: number = 1;
/** `string_get_size` puts no space before the unit. */
export const STRING_UNITS_NO_SPACE: number = 2 ** 30;
/** `string_get_size` leaves the "B" out. */
export const STRING_UNITS_NO_BYTES: number = 2 ** 31;

const DECIMAL = ["", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const BINARY = ["", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"];

/** To three figures, or to the whole number if that has more. */
function figures(whole: bigint, thousandths: bigint): string {
  const decimals = Math.max(3 - String(whole).length, 0);
  const step = 10n ** BigInt(3 - decimals);
  const digits = String((whole * 1000n + thousandths + step / 2n) / step);
  return decimals ? `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}` : digits;
}

/** Writes the size of `count` blocks to three figures, with its unit. Returns the length, as `snprintf` does. */
export function string_get_size(
  count: Integer,
  blockSize: Integer,
  units: number,
  target: Pointer,
  room: number,
): number {
  const [base, prefixes] = units & STRING_UNITS_2 ? [1024n, BINARY] : [1000n, DECIMAL];
  const bytes = unsigned(64, count) * unsigned(64, blockSize);
  let power = 0n;
  while (bytes >= base ** (power + 1n)) power++;
  const whole = bytes / base ** power;
  const remainder = ((bytes * base) / base ** power) % base;
  const number = bytes === 0n ? "0" : figures(whole, (remainder * 1000n) / base);
  const space = units & STRING_UNITS_NO_SPACE ? "" : " ";
  const unit = `${prefixes[Number(power)] ?? "UNK"}${units & STRING_UNITS_NO_BYTES ? "" : "B"}`;
  const text = number + space + unit;
  if (room > 0) writeString(target, text.slice(0, room - 1));
  return text.length;
}
