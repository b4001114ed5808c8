// `+ - * / % **` and `Math`, for the operands that compiled code does not deal with inline.

import { running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import { canonical } from "../../kernel/data/integer.ts";
import { isPointer, type Pointer } from "../../kernel/data/pointer.ts";
import { divideError } from "../../kernel/lib/math/divide-error.ts";
import { contents, isLetter, isNumeric, isWhole, modified, natively, text } from "./operands.ts";

/** Each works on two bigints as well, and on whatever else JavaScript lets it. */
const OPERATORS = {
  "+": (a: number, b: number) => a + b,
  "-": (a: number, b: number) => a - b,
  "*": (a: number, b: number) => a * b,
  "/": (a: number, b: number) => a / b,
  "%": (a: number, b: number) => a % b,
  "**": (a: number, b: number) => a ** b,
};
type Operator = keyof typeof OPERATORS;

function apply(operator: Operator, left: unknown, right: unknown): unknown {
  return OPERATORS[operator](left as number, right as number);
}

function exactly(operator: Operator, left: number | bigint, right: number | bigint): bigint {
  return apply(operator, BigInt(left), BigInt(right)) as bigint;
}

/** Past 64 bits, two numbers are taken for floating point. */
function onNumbers(operator: Operator, left: number, right: number): number | bigint {
  const result = apply(operator, left, right) as number;
  const size = Math.abs(result);
  const mayBeRounded = size > Number.MAX_SAFE_INTEGER && size <= 2 ** 64;
  if (!mayBeRounded || operator === "/" || operator === "**") return result;
  if (!isWhole(left) || !isWhole(right)) return result;
  const exact = exactly(operator, left, right);
  return exact === BigInt(result) ? result : exact;
}

function onValues(operator: Operator, left: unknown, right: unknown): unknown {
  if (typeof left === "number" && typeof right === "number")
    return onNumbers(operator, left, right);
  const [a, b] = [left, right].map((value) => (typeof value === "boolean" ? Number(value) : value));
  if (typeof a === typeof b || !isNumeric(a) || !isNumeric(b)) return apply(operator, a, b);
  const isInteger = isWhole(a) && isWhole(b) && !(operator === "**" && b < 0);
  return isInteger ? canonical(exactly(operator, a, b)) : apply(operator, Number(a), Number(b));
}

function onPointers(operator: Operator, left: unknown, right: unknown): unknown {
  if (operator === "+" && isPointer(left) && isWhole(right)) return left.add(Number(right));
  if (operator === "+" && isWhole(left) && isPointer(right)) return right.add(Number(left));
  if (operator !== "-" || !isPointer(left)) return undefined;
  if (isWhole(right)) return left.add(-Number(right));
  return isPointer(right) ? distance(left, right) : undefined;
}

/** In elements. Pointers to types of different sizes have only bytes in common. */
function distance(left: Pointer, right: Pointer): number {
  const { size } = left.$element;
  const bytes = left.valueOf() - right.valueOf();
  return size > 0 && size === right.$element.size ? bytes / size : bytes;
}

/** `c - "0"`. A digit that comes first keeps JavaScript's meaning, so `"7" - "0"` is 7 too. */
function withLetterCodes(left: unknown, right: unknown): [unknown, unknown] {
  const isOther = (value: unknown) => isLetter(value) && !/\d/.test(value);
  const code = (value: unknown) => (isLetter(value) ? value.charCodeAt(0) : value);
  const isInC = isWhole(left) || isOther(left) || isOther(right);
  return isInC ? [code(left), code(right)] : [left, right];
}

function valuesOf(operator: Operator, left: unknown, right: unknown, site: Site): unknown[] {
  if (operator === "+" && (typeof left === "string" || typeof right === "string")) {
    return [text(left, site), text(right, site)];
  }
  const isDistance = operator === "-" && isPointer(left) && isPointer(right);
  if (isDistance && left.$block === right.$block) return [left, right];
  const values = [contents(left, site), contents(right, site)] as const;
  return operator === "-" ? withLetterCodes(...values) : [...values];
}

export function arithmetic(operator: Operator, left: unknown, right: unknown, site: Site): unknown {
  const [a, b] = valuesOf(operator, left, right, site);
  if ((operator === "/" || operator === "%") && (b === 0 || b === 0n || b === false)) {
    running.site = site;
    divideError();
  }
  return onPointers(operator, a, b) ?? natively(site, () => onValues(operator, a, b));
}

export function negate(operand: unknown, site: Site): unknown {
  return natively(site, () => -(contents(operand, site) as number));
}

/** Unary `+`, which JavaScript refuses for a bigint. */
export function plus(operand: unknown, site: Site): unknown {
  if (typeof operand === "bigint") return canonical(operand);
  return natively(site, () => +(contents(operand, site) as number));
}

/** What `x++` gives. */
export function beforeStep(operand: unknown, site: Site): unknown {
  if (isNumeric(operand) || isPointer(operand)) return modified(operand, site);
  return natively(site, () => Number(operand));
}

/** What `x++` or `x--` stores. */
export function step(operand: unknown, by: 1 | -1, site: Site): unknown {
  return typeof operand === "bigint" ? operand + BigInt(by) : arithmetic("+", operand, by, site);
}

const ROUNDING = new Set(["floor", "ceil", "round", "trunc"]);

/** `Math[name](...args)`, where an argument may be a bigint. */
export function math(name: string, args: unknown[], site = running.site as Site): unknown {
  const values = args.map((each) => contents(each, site));
  const [first] = values;
  if (typeof first === "bigint" && ROUNDING.has(name)) return first;
  if (typeof first === "bigint" && name === "abs") return first < 0n ? -first : first;
  const comparable = values.every((each) => isNumeric(each) && !Number.isNaN(each));
  if ((name === "min" || name === "max") && comparable && values.length > 0) {
    return (values as number[]).reduce((a, b) => ((name === "min" ? b < a : b > a) ? b : a));
  }
  const takesLowBits = name === "imul" || name === "clz32";
  const numbers = values.map((each) =>
    typeof each === "bigint" ? Number(takesLowBits ? BigInt.asIntN(32, each) : each) : each,
  );
  return natively(site, () => Reflect.apply(Math[name as "min"], Math, numbers));
}
