// C's 64-bit arithmetic. A value is a number while it is a safe integer and a bigint past that, so
// each has one form, `===` and `<` compare them, and the usual sizes and offsets cost no bigint.
import { badArgument } from "../../../kernel/core/exceptions.ts";
import { here, oops, report } from "../../../kernel/core/report.ts";
import { describeValue } from "../../../kernel/data/cast.ts";
import type { Integer } from "../../../kernel/data/integer.ts";
import { BAD_SHIFT, DIVIDE_ERROR } from "../../../kernel/lib/math/findings.ts";

const SAFE = Number.MAX_SAFE_INTEGER;

function narrowest(value: bigint): Integer {
  return value >= -SAFE && value <= SAFE ? Number(value) : value;
}

/** Whether JavaScript's own `&`, `|` and `^` are right for both. */
function areSmall(a: Integer, b: Integer): boolean {
  return typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b;
}

function arithmetic(signed: boolean) {
  const lowest = signed ? -SAFE : 0;
  const wrap = (value: bigint): Integer =>
    narrowest(signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
  const holds = (value: number): boolean => value >= lowest && value <= SAFE;
  // Adding 0 turns a -0 into 0.
  return {
    from: (a: Integer): Integer => (typeof a === "number" && holds(a) ? a : wrap(BigInt(a))),
    add: (a: Integer, b: Integer): Integer =>
      typeof a === "number" && typeof b === "number" && holds(a + b)
        ? a + b
        : wrap(BigInt(a) + BigInt(b)),
    subtract: (a: Integer, b: Integer): Integer =>
      typeof a === "number" && typeof b === "number" && holds(a - b)
        ? a - b
        : wrap(BigInt(a) - BigInt(b)),
    multiply: (a: Integer, b: Integer): Integer =>
      typeof a === "number" && typeof b === "number" && holds(a * b)
        ? a * b + 0
        : wrap(BigInt(a) * BigInt(b)),
    divide: (a: Integer, b: Integer): Integer =>
      typeof a === "number" && typeof b === "number"
        ? (a - (a % b)) / b + 0
        : wrap(BigInt(a) / BigInt(b)),
    remainder: (a: Integer, b: Integer): Integer =>
      typeof a === "number" && typeof b === "number" ? (a % b) + 0 : wrap(BigInt(a) % BigInt(b)),
    and: (a: Integer, b: Integer): Integer =>
      areSmall(a, b) ? (a as number) & (b as number) : wrap(BigInt(a) & BigInt(b)),
    or: (a: Integer, b: Integer): Integer =>
      areSmall(a, b) ? (a as number) | (b as number) : wrap(BigInt(a) | BigInt(b)),
    xor: (a: Integer, b: Integer): Integer =>
      areSmall(a, b) ? (a as number) ^ (b as number) : wrap(BigInt(a) ^ BigInt(b)),
    shiftLeft: (a: Integer, count: number): Integer =>
      typeof a === "number" && holds(a * 2 ** count)
        ? a * 2 ** count
        : wrap(BigInt(a) << BigInt(count)),
    shiftRight: (a: Integer, count: number): Integer =>
      typeof a === "number" ? Math.floor(a / 2 ** count) : wrap(a >> BigInt(count)),
  };
}

export const signed64 = arithmetic(true);
export const unsigned64 = arithmetic(false);

/** The low 32 bits, as an `int`. */
export function low32(value: Integer): number {
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}

/** What the kernel or a TypeScript module gave where C expects an integer. */
export function integerFrom(value: unknown): Integer {
  if (typeof value === "number" && Number.isFinite(value)) return Math.trunc(value) + 0;
  if (typeof value === "bigint") return value;
  if (typeof value === "boolean" || value === undefined || value === null) return value ? 1 : 0;
  badArgument(`C expects an integer here, but got ${describeValue(value)}`);
}

/** x86 traps on a divisor of zero, and on the one quotient that does not fit its type. */
export function divideError(divisor: Integer): never {
  oops(DIVIDE_ERROR, {
    message: divisor === 0 ? "division by zero" : "division of the most negative number by -1",
    sites: [here("divided here")],
    headline: "Oops: divide error: 0000",
  });
}

/** Reports a count that is outside the type, and gives the bits of it that x86 would use. */
export function badShift(count: Integer, width: number): number {
  const problem = count < 0 ? "is negative" : `is too large for a ${width}-bit type`;
  report(BAD_SHIFT, {
    message: `the shift count ${count} ${problem}`,
    sites: [here("shifted here")],
    headline: "UBSAN: shift-out-of-bounds",
  });
  return low32(count) & (width - 1);
}

/** gcc's `__builtin_clz` and its kin, on the digits of an unsigned value in base 2. */
const BIT_BUILTINS: Record<string, (digits: string) => Integer> = {
  clz: (digits) => `${digits}1`.indexOf("1"),
  ctz: (digits) => digits.length - 1 - digits.lastIndexOf("1"),
  ffs: (digits) => (digits.includes("1") ? digits.length - digits.lastIndexOf("1") : 0),
  popcount: (digits) => digits.replaceAll("0", "").length,
  parity: (digits) => digits.replaceAll("0", "").length % 2,
  bswap: (digits) => narrowest(BigInt(`0b${digits.match(/.{8}/g)?.reverse().join("")}`)),
};

export function bitBuiltin(name: string, value: Integer, width: number): Integer | undefined {
  const digits = BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0");
  return BIT_BUILTINS[name]?.(digits);
}
