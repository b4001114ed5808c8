// The kernel's printf formats. The output is bytes, and a string counts as its UTF-8.

import { running } from "../core/context.ts";
import { Notifier } from "../core/notifier.ts";
import { here, report } from "../core/report.ts";
import { describeValue } from "../data/cast.ts";
import type { CString } from "../data/cstring.ts";
import { isPointer } from "../data/pointer.ts";
import { long, ulong } from "../data/scalar.ts";
import { byteString } from "../lib/string/byte-string.ts";
import { BAD_FORMAT } from "./findings.ts";
import { type Field, formatNumber, pad, padString } from "./format-number.ts";
import { followsPointer, formatPointer, printedAddress, unreadable } from "./format-pointer.ts";

const CONVERSION = /%([-+ #0]*)(\*|\d*)(?:\.(\*|\d*))?(hh|h|ll|[lLzt])?(p[a-zA-Z0-9]*|.?)/gs;
const BASES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, X: 16, o: 8 };
const MAX_WIDTH = 2 ** 23 - 1;
const MAX_PRECISION = 2 ** 15 - 1;

export function badFormat(message: string, headline?: string): void {
  report(BAD_FORMAT, { message, sites: [here("the format is here")], headline });
}

/** The width in bits that a length modifier gives an integer. */
export function bitsOf(modifier: string | undefined): number {
  if (!modifier) return 32;
  if (modifier === "hh") return 8;
  return modifier === "h" ? 16 : 64;
}

/** A format's arguments. C's compiler checks them against the format; here that is done in use. */
class Arguments {
  used = 0;
  /** The conversion that is taking them. */
  conversion = "";

  constructor(private readonly values: readonly unknown[]) {}

  next(): unknown {
    if (this.used === this.values.length) badFormat(`"${this.conversion}" has no argument`);
    return this.values[this.used++];
  }

  mismatch(wanted: string, value: unknown): void {
    if (this.used > this.values.length) return;
    const isVariable = isPointer(value) && /^(scalar|reference)$/.test(value.$type.kind);
    const hint = isVariable ? " (is a * missing, or in TypeScript a .value?)" : "";
    badFormat(`"${this.conversion}" takes ${wanted}, but got ${describeValue(value)}${hint}`);
  }

  integer(value = this.next()): number | bigint {
    if (typeof value === "bigint") return value;
    if (typeof value === "boolean") return Number(value);
    if (typeof value === "number" && Number.isFinite(value)) return Math.trunc(value);
    // Standing in for C's cast to unsigned long, which has nothing to be written as here.
    if (/(l|z)[xX]$/.test(this.conversion) && typeof value === "object")
      return printedAddress(value);
    this.mismatch("an integer", value);
    return isPointer(value) ? printedAddress(value) : 0;
  }
}

function wrap(value: number | bigint, bits: number, signed: boolean): number | bigint {
  if (typeof value === "number") {
    if (bits === 32) return signed ? value | 0 : value >>> 0;
    if (bits === 64 && Number.isSafeInteger(value) && (signed || value >= 0)) return value;
    if (bits === 64) return (signed ? long : ulong).wrap(value);
  }
  return signed ? BigInt.asIntN(bits, BigInt(value)) : BigInt.asUintN(bits, BigInt(value));
}

/** A width or a precision as it is written in a format: Linux keeps only its low `bits`, signed. */
export function fieldValue(digits: string, bits: number): number {
  return digits.length < 5 ? Number(digits) : Number(BigInt.asIntN(bits, BigInt(digits)));
}

/** What a `*` stands for. */
function starValue(what: string, largest: number, args: Arguments): number {
  const value = wrap(args.integer(), 32, true);
  if (value > largest || value < -largest - 1) {
    const problem = `${what} ${value} too large`;
    badFormat(`${problem}: the largest is ${largest}`, problem);
  }
  return Math.max(-largest, Math.min(Number(value), largest));
}

function readField(flags: string, width: string, precision: string, args: Arguments): Field {
  const field = { flags, width: -1, precision: -1 };
  if (width === "*") {
    const given = starValue("field width", MAX_WIDTH, args);
    if (given < 0) field.flags += "-";
    field.width = Math.abs(given);
  } else if (width) {
    field.width = fieldValue(width, 24);
  }
  if (precision) {
    const given =
      precision === "*" ? starValue("precision", MAX_PRECISION, args) : fieldValue(precision, 16);
    field.precision = Math.max(given, 0);
  }
  return field;
}

function isText(value: unknown): value is CString {
  return typeof value === "string" || (isPointer(value) && value.$element.kind !== "reference");
}

function formatString(args: Arguments, field: Field): string {
  const value = args.next();
  const refusal = unreadable(value);
  if (refusal) return padString(refusal, field);
  if (isText(value))
    return pad(byteString(value, field.precision < 0 ? Infinity : field.precision), field);
  args.mismatch("a string", value);
  return padString("(efault)", field);
}

function formatCharacter(args: Arguments, field: Field): string {
  const value = args.next();
  if (typeof value === "string" && value.length <= 1) return pad(byteString(value) || "\0", field);
  return pad(String.fromCharCode(Number(wrap(args.integer(value ?? null), 8, false))), field);
}

/** The text of one conversion, or undefined if the kernel has no such conversion. */
function convert(letter: string, bits: number, field: Field, args: Arguments): string | undefined {
  const base = BASES[letter];
  if (base) {
    const signed = letter === "d" || letter === "i";
    const text = formatNumber(wrap(args.integer(), bits, signed), base, signed, field);
    return letter === "X" ? text.toUpperCase() : text;
  }
  if (letter === "s") return formatString(args, field);
  if (letter === "c") return formatCharacter(args, field);
  if (letter === "%") return "%";
  if (letter[0] !== "p") return undefined;
  const value = args.next();
  const readable = isPointer(value) || typeof value === "string" || unreadable(value);
  if (readable || !followsPointer(letter.slice(1)))
    return formatPointer(value, letter.slice(1), field);
  args.mismatch("a pointer to bytes", value);
  return "(efault)";
}

/** Fires with each format that is used, in a kernel that is being watched. */
export const formatUsed = new Notifier<[format: string]>();

/** Formats to bytes, one to a character. A format that does not fit its arguments is a warning. */
export function formatByteString(format: CString, values: readonly unknown[]): string {
  const template = byteString(format);
  if (running.watching) formatUsed.notify(template);
  const args = new Arguments(values);
  let text = "";
  let done = 0;
  for (let at = template.indexOf("%"); at >= 0; at = template.indexOf("%", done)) {
    CONVERSION.lastIndex = at;
    const match = CONVERSION.exec(template) as RegExpExecArray;
    const [whole, flags = "", width = "", precision = "", modifier, letter = ""] = match;
    text += template.slice(done, at);
    done = at + whole.length;
    args.conversion = whole;
    const converted = convert(
      letter,
      bitsOf(modifier),
      readField(flags, width, precision, args),
      args,
    );
    if (converted === undefined) {
      badFormat(
        `the kernel has no conversion ${JSON.stringify(whole)}, so the text ends before it`,
        `Please remove unsupported %${letter.trim()} in format string`,
      );
      return text;
    }
    text += converted;
  }
  if (args.used < values.length) {
    badFormat(`the format uses ${args.used} of its ${values.length} arguments`);
  }
  return text + template.slice(done);
}

/** Formats to JavaScript text: for names. */
export function formatText(format: CString, args: readonly unknown[]): string {
  return Buffer.from(formatByteString(format, args), "latin1").toString();
}
