// The builtins that count and swap bits: their types, and their values for a constant.
import type { IntegerType } from "../types.ts";
import { INT, integerOfSize, LONG_LONG, UNSIGNED_LONG_LONG } from "./type-rules.ts";

export interface BitBuiltin {
  readonly parameter: IntegerType;
  readonly result: IntegerType;
  /** `digits` are the argument's bits, highest first. */
  fold(digits: string): number | bigint | undefined;
}

function ones(digits: string): number {
  return digits.replaceAll("0", "").length;
}

function trailingZeros(digits: string): number {
  return digits.length - 1 - digits.lastIndexOf("1");
}

const COUNTS: Record<string, BitBuiltin["fold"]> = {
  clz: (digits) => (ones(digits) ? digits.indexOf("1") : undefined),
  ctz: (digits) => (ones(digits) ? trailingZeros(digits) : undefined),
  ffs: (digits) => (ones(digits) ? trailingZeros(digits) + 1 : 0),
  popcount: ones,
  parity: (digits) => ones(digits) % 2,
};

function swapBytes(digits: string): bigint {
  return BigInt(`0b${digits.match(/.{8}/g)?.reverse().join("")}`);
}

/** `name` is without its `__builtin_`. */
export function bitBuiltin(name: string): BitBuiltin | undefined {
  const width = /^bswap(16|32|64)$/.exec(name)?.[1];
  if (width) {
    const type = integerOfSize(Number(width) / 8, false);
    return { parameter: type, result: type, fold: swapBytes };
  }
  const [, count = "", longs] = /^(clz|ctz|ffs|popcount|parity)(l{0,2})$/.exec(name) ?? [];
  const fold = COUNTS[count];
  if (!fold) return undefined;
  const signed = count === "ffs";
  const longLong = signed ? LONG_LONG : UNSIGNED_LONG_LONG;
  const parameter = longs === "ll" ? longLong : integerOfSize(longs ? 8 : 4, signed);
  return { parameter, result: INT, fold };
}
