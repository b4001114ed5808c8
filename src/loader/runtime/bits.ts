// `& | ^ ~ << >>`, for the operands that compiled code does not deal with inline. JavaScript cuts
// each to an int. Here a value has the first of C's types that holds it: int, u32, or 64 bits.

import type { Site } from "../../kernel/core/site.ts";
import { canonical } from "../../kernel/data/integer.ts";
import { Scalar } from "../../kernel/data/scalar.ts";
import { contents, natively } from "./operands.ts";
import { memberType } from "./structs.ts";

/** What is known of an operand's type beyond its value. */
export type Width = "u32" | "long" | undefined;

/** Each works on two bigints as well, but for `>>>`. */
const OPERATORS = {
  "&": (a: number, b: number) => a & b,
  "|": (a: number, b: number) => a | b,
  "^": (a: number, b: number) => a ^ b,
  "<<": (a: number, b: number) => a << b,
  ">>": (a: number, b: number) => a >> b,
  ">>>": (a: number, b: number) => a >>> b,
};
type Operator = keyof typeof OPERATORS;

function onBigints(operator: Operator, left: number | bigint, right: number | bigint): bigint {
  return OPERATORS[operator](BigInt(left) as never, BigInt(right) as never) as never;
}

function integer(operand: unknown, site: Site): number | bigint {
  const value = typeof operand === "number" ? operand : contents(operand, site);
  if (typeof value === "bigint") return value;
  const number = typeof value === "number" ? value : natively(site, () => Number(value));
  return Number.isFinite(number) ? Math.trunc(number) : 0;
}

function fits32Bits(value: number | bigint): value is number {
  return typeof value === "number" && value >= -(2 ** 31) && value < 2 ** 32;
}

/** `n & ~0x80000000`, where `n` is a negative int and so has no upper bits to keep. */
function clearsSign(value: number | bigint, mask: number | bigint): boolean {
  return fits32Bits(value) && value < 0 && mask < -(2 ** 31) && mask >= -(2 ** 32);
}

function low(value: number | bigint): number {
  return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value;
}

export function widthOf(holder: unknown, key: PropertyKey): Width {
  const type = memberType(holder, key);
  if (!(type instanceof Scalar)) return undefined;
  if (type.size === 8) return "long";
  return type.size === 4 && !type.signed ? "u32" : undefined;
}

function shift(operator: Operator, value: number | bigint, count: number, width: Width): unknown {
  if (count < 0 || count > 63) return OPERATORS[operator](low(value), count);
  if (count < 32 && width !== "long" && fits32Bits(value)) {
    if (width !== "u32" && value < 2 ** 31) return OPERATORS[operator](value, count);
    return operator === "<<" ? (value << count) >>> 0 : value >>> count;
  }
  const result = onBigints(operator, value, count);
  return canonical(value < 0 ? BigInt.asIntN(64, result) : BigInt.asUintN(64, result));
}

export function bitwise(
  operator: Operator,
  left: unknown,
  right: unknown,
  site: Site,
  width?: Width,
): unknown {
  const a = integer(left, site);
  const b = integer(right, site);
  if (typeof a === "bigint" && typeof b === "bigint") {
    return natively(site, () => onBigints(operator, a, b));
  }
  if (operator === "<<" || operator === ">>") return shift(operator, a, Number(b), width);
  if (operator === "&" && clearsSign(a, b)) return low(a) & low(b);
  if (!fits32Bits(a) || !fits32Bits(b)) return canonical(onBigints(operator, a, b));
  const result = OPERATORS[operator](a, b);
  return a < 2 ** 31 && b < 2 ** 31 ? result : result >>> 0;
}

/** JavaScript's own operator, for its idioms that ask for 32 bits, such as `x | 0`. */
export function truncating(operator: Operator, left: unknown, right: unknown, site: Site): unknown {
  const a = integer(left, site);
  const b = integer(right, site);
  if (typeof a === "bigint" && typeof b === "bigint" && operator !== ">>>") {
    return natively(site, () => onBigints(operator, a, b));
  }
  return OPERATORS[operator](low(a), low(b));
}

/** `~`. That of a long is negative, which stands for all of its upper bits being set. */
export function complement(operand: unknown, site: Site, width?: Width): unknown {
  const value = integer(operand, site);
  if (typeof value === "bigint") return ~value;
  if (width === "long" || !fits32Bits(value)) {
    return Math.abs(value) < Number.MAX_SAFE_INTEGER ? -1 - value : canonical(~BigInt(value));
  }
  return value < 2 ** 31 && width !== "u32" ? ~value : ~value >>> 0;
}
