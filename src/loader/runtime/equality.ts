// Comparisons. Two pointers to one place are different objects, and have to be equal all the same.
// So do a number and a bigint of one value, and a byte and its letter.

import type { Site } from "../../kernel/core/site.ts";
import { unsigned } from "../../kernel/data/integer.ts";
import { isPointer, samePointer } from "../../kernel/data/pointer.ts";
import { S64_MAX } from "../../kernel/lib/string/limits.ts";
import { contents, isLetter, isNumeric, isVariable, isWhole, natively, text } from "./operands.ts";

type ComparisonHook = (left: number, right: number) => void;

const watcher: { hook: ComparisonHook | undefined } = { hook: undefined };

/** Shows `hook` the numbers that modules compare with `===`, `==` or `switch`, until it is unset. */
export function watchComparisons(hook: ComparisonHook | undefined): void {
  watcher.hook = hook;
}

/** An operand as it is compared with `other`. */
function comparable(operand: unknown, other: unknown, site: Site): unknown {
  if (typeof other === "string") return text(operand, site);
  // What is either a pointer or an errno is rightly compared with an errno.
  const isValue = typeof other === "boolean" || (isNumeric(other) && other >= 0);
  return isValue ? contents(operand, site) : operand;
}

function withCode(operand: unknown, other: unknown): unknown {
  return isLetter(operand) && isWhole(other) ? operand.charCodeAt(0) : operand;
}

/** Whether one is an int and the other a u32, to which C would convert it. */
function sameBits(left: number, right: number): boolean {
  return (
    Math.abs(left - right) === 2 ** 32 && Math.min(left, right) === (left | 0) && (left | 0) < 0
  );
}

function sameNumber(left: number, right: number, bits: boolean): boolean {
  if (watcher.hook !== undefined) watcher.hook(left, right);
  return left === right || (bits && sameBits(left, right));
}

/**
 * C converts a negative number to the `unsigned long` that it is compared with: `arg === -1`. As
 * literals, 0x7fffffffffffffff and 0xffffffffffffffff are the power of two above them.
 */
function sameInteger(wide: bigint, number: number): boolean {
  if (!Number.isInteger(number)) return false;
  if (wide === BigInt(number) || (wide === S64_MAX && number === 2 ** 63)) return true;
  return wide > S64_MAX && Math.abs(number) <= 2 ** 64 && wide === unsigned(64, number);
}

function sameAcrossTypes(left: unknown, right: unknown, site: Site, letters: boolean): boolean {
  let [a, b] = [comparable(left, right, site), comparable(right, left, site)];
  if (letters) [a, b] = [withCode(a, b), withCode(b, a)];
  if (typeof a === "number" && typeof b === "number") return sameNumber(a, b, false);
  if (typeof a === "bigint" && typeof b === "number") return sameInteger(a, b);
  return typeof a === "number" && typeof b === "bigint" ? sameInteger(b, a) : a === b;
}

/** `===`. `letters` says that a number may be a byte, and `bits` that one side is a bit pattern. */
export function same(
  left: unknown,
  right: unknown,
  site: Site,
  letters: boolean,
  bits: boolean,
): boolean {
  if (typeof left === "number" && typeof right === "number") return sameNumber(left, right, bits);
  if (typeof left === typeof right) return samePointer(left, right);
  return sameAcrossTypes(left, right, site, letters);
}

export const identical = Object.is;

/** `==`. */
export function alike(
  left: unknown,
  right: unknown,
  site: Site,
  letters: boolean,
  bits: boolean,
): boolean {
  if (same(left, right, site, letters, bits)) return true;
  // To JavaScript, 0 == "\n".
  const sides = [left, right];
  const isNoDigit = (side: unknown) => isLetter(side) && !/\d/.test(side);
  if (sides.some(isNoDigit) && sides.some(isWhole)) return false;
  // biome-ignore lint/suspicious/noDoubleEquals: this is the module's own `==`
  return left == right;
}

const ORDERS = {
  "<": (a: number, b: number) => a < b,
  "<=": (a: number, b: number) => a <= b,
  ">": (a: number, b: number) => a > b,
  ">=": (a: number, b: number) => a >= b,
};

/** `<` and its kin, unless both operands are numbers. */
export function ordered(
  operator: keyof typeof ORDERS,
  left: unknown,
  right: unknown,
  site: Site,
): boolean {
  const arePointers = isPointer(left) && isPointer(right);
  const areVariables = isVariable(left) && isVariable(right) && left.$block !== right.$block;
  const [a, b] =
    arePointers && !areVariables ? [left, right] : [contents(left, site), contents(right, site)];
  return natively(site, () => ORDERS[operator](withCode(a, b) as number, withCode(b, a) as number));
}

/** What to look for in `array` so that `includes` and `indexOf` find an equal pointer. */
export function searchTarget(array: unknown, wanted: unknown): unknown {
  if (!Array.isArray(array) || !isPointer(wanted)) return wanted;
  return array.find((element) => samePointer(element, wanted)) ?? wanted;
}
