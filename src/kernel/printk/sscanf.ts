// The kernel's sscanf, which is smaller than the C library's: no "+", no ranges in %[...], and no
// notice of overflow.

import type { CString } from "../data/cstring.ts";
import { writeBytes } from "../data/cstring.ts";
import type { Pointer } from "../data/pointer.ts";
import { type Scalar, u8, u16, u32, u64 } from "../data/scalar.ts";
import { byteString, toBytes, writeString } from "../lib/string/byte-string.ts";
import { scanDigits } from "../lib/string/kstrtox.ts";
import { SHRT_MAX } from "../lib/string/limits.ts";
import { resultPointer } from "../objects/result-pointer.ts";
import { badFormat, bitsOf, fieldValue } from "./vsprintf.ts";

/** White space, a skipped field, a conversion, or one byte that must match. */
const DIRECTIVE = /(\s+)|(%\*[^\s%]*)|%(\d*)(hh|h|ll|[lLz])?(\[\^?[^\]]*\]|.?)|./gs;
const BASES: Record<string, number> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16 };
const STORAGE: Record<number, Scalar<number> | Scalar<bigint>> = {
  8: u8,
  16: u16,
  32: u32,
  64: u64,
};

class Scanner {
  position = 0;
  filled = 0;
  private used = 0;

  constructor(
    private readonly input: string,
    private readonly targets: readonly unknown[],
  ) {}

  get atEnd(): boolean {
    return this.position >= this.input.length;
  }

  /** Consumes the bytes that pass the test, at most `limit` of them. */
  take(test: (byte: string) => boolean, limit = Infinity): string {
    const start = this.position;
    while (
      !this.atEnd &&
      this.position - start < limit &&
      test(this.input[this.position] as string)
    ) {
      this.position++;
    }
    return this.input.slice(start, this.position);
  }

  skipSpaces(): void {
    this.take((byte) => /\s/.test(byte));
  }

  word(limit = Infinity): string {
    return this.take((byte) => /\S/.test(byte), limit);
  }

  literal(expected: string): boolean {
    return this.input[this.position++] === expected;
  }

  private integer(letter: string, width: number): bigint | undefined {
    this.skipSpaces();
    const base = BASES[letter] as number;
    const { input, position } = this;
    const negative = input[position] === "-" && (letter === "d" || letter === "i");
    const start = negative ? position + 1 : position;
    const limit = position + width;
    if (start === limit || !(Number.parseInt(input[start] ?? "", 16) < (base || 10)))
      return undefined;
    const { value, end } = scanDigits(input, start, base, limit);
    this.position = end;
    return negative ? -value : value;
  }

  private text(letter: string, width: number): string | undefined {
    if (letter === "c") return this.take(() => true, width === Infinity ? 1 : width);
    if (letter === "s") {
      this.skipSpaces();
      return this.word(Math.min(width, SHRT_MAX));
    }
    const negated = letter[1] === "^";
    const set = letter.slice(negated ? 2 : 1, -1);
    return (set && this.take((byte) => set.includes(byte) !== negated, width)) || undefined;
  }

  private target(conversion: string): Pointer | undefined {
    if (this.used < this.targets.length) return resultPointer(this.targets[this.used++]);
    badFormat(`"${conversion}" has no argument`);
    return undefined;
  }

  private storeInteger(conversion: string, bits: number, value: bigint): boolean {
    const target = this.target(conversion);
    if (!target) return false;
    const { kind, size, name } = target.$element;
    if (kind === "scalar" && size > 1 && 8 * size !== bits) {
      badFormat(
        `"${conversion}" stores ${bits} bits, but its argument points to ${name}, which has ${8 * size}`,
      );
    }
    STORAGE[bits]?.store(target, target.$offset, value);
    return true;
  }

  /** False ends the scan. */
  convert(conversion: string, width: number, bits: number, letter: string): boolean {
    if (width <= 0) return false;
    if (letter === "n") return this.storeInteger(conversion, 32, BigInt(this.position));
    if (letter === "%") return this.literal("%");
    const isSet = letter.length > 1 && width !== Infinity;
    if (!isSet && !/^[duioxXcs]$/.test(letter)) {
      const hint = letter.length > 1 ? " without a width" : "";
      badFormat(`the kernel's sscanf has no conversion ${JSON.stringify(conversion)}${hint}`);
      return false;
    }
    if (this.atEnd) return false;
    if (letter in BASES) {
      const value = this.integer(letter, width);
      if (value === undefined || !this.storeInteger(conversion, bits, value)) return false;
    } else {
      const text = this.text(letter, width);
      const target = text === undefined ? undefined : this.target(conversion);
      if (text === undefined || !target) return false;
      if (letter === "c") writeBytes(target, toBytes(text));
      else writeString(target, text);
    }
    this.filled++;
    return true;
  }
}

/**
 * Parses `input` by a format, into what the other arguments point to, and returns how many it
 * filled. Give each `%s` a width one less than its buffer. It does not notice overflow.
 */
export function sscanf(input: CString, format: CString, ...targets: Pointer[]): number {
  const scanner = new Scanner(byteString(input), targets);
  for (const [whole, space, skipped, width, modifier, letter] of byteString(format).matchAll(
    DIRECTIVE,
  )) {
    if (space) {
      scanner.skipSpaces();
    } else if (skipped) {
      if (scanner.atEnd || skipped.includes("[")) break;
      scanner.word();
    } else if (letter === undefined) {
      if (!scanner.literal(whole)) break;
    } else if (
      !scanner.convert(whole, width ? fieldValue(width, 16) : Infinity, bitsOf(modifier), letter)
    ) {
      break;
    }
  }
  return scanner.filled;
}
