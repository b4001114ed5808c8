// What each kind of expectation tests, and how it words a failure. The wording is Linux's.

import { badArgument } from "../core/exceptions.ts";
import type { Quoted } from "../core/macro.ts";
import { describeValue } from "../data/cast.ts";
import { type CString, readBytes, stringBytes } from "../data/cstring.ts";
import { IS_ERR, PTR_ERR } from "../data/error-pointer.ts";
import type { Integer } from "../data/integer.ts";
import { samePointer } from "../data/pointer.ts";
import { sizeArgument } from "../data/sizes.ts";
import { hexByte } from "../printk/format-number.ts";
import { formatText } from "../printk/vsprintf.ts";
import { INDENT } from "./test.ts";

export interface Comparison {
  /** How many of the arguments after the test are its own. The rest are a message. */
  readonly operands: number;
  /** Gives the text of the failure, or nothing if all is well. */
  judge(left: Quoted, right: Quoted, third: Quoted): string | undefined;
}

const BYTES_PER_ROW = 16;
const DEEPER = INDENT + INDENT;
const NULL: Quoted = { text: "null", value: null };

const OPERATORS = {
  "==": (a: Integer, b: Integer) => a <= b && a >= b,
  "!=": (a: Integer, b: Integer) => !(a <= b && a >= b),
  "<": (a: Integer, b: Integer) => a < b,
  "<=": (a: Integer, b: Integer) => a <= b,
  ">": (a: Integer, b: Integer) => a > b,
  ">=": (a: Integer, b: Integer) => a >= b,
};

function isNull(value: unknown): boolean {
  return value === null || value === undefined;
}

function isNullText({ text }: Quoted): string {
  return `${INDENT}Expected ${text} is not null, but is\n`;
}

/** `show` gives nothing for a literal, whose value its text has told already. */
function binaryText(
  [left, right]: [Quoted, Quoted],
  operator: string,
  show: (side: Quoted, other: Quoted) => string | undefined,
): string {
  const line = (side: Quoted, other: Quoted, end: string) => {
    const value = show(side, other);
    return value === undefined ? "" : `${DEEPER}${side.text} ==${value}${end}`;
  };
  const headline = `${INDENT}Expected ${left.text} ${operator} ${right.text}, but\n`;
  return headline + line(left, right, "\n") + line(right, left, "");
}

export function truth(wanted: boolean): Comparison {
  return {
    operands: 1,
    judge({ text, value }) {
      if (typeof value === "function") badArgument(`${text} is a function, which is always true`);
      if (Boolean(value) === wanted) return undefined;
      return `${INDENT}Expected ${text} to be ${wanted}, but is ${!wanted}\n`;
    },
  };
}

function integerOf({ text, value }: Quoted): Integer {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return Number(value);
  if (typeof value === "string" && value.length === 1) return value.charCodeAt(0);
  const advice = typeof value === "string" ? "_STREQ compares text" : "_PTR_EQ compares pointers";
  badArgument(`${text} is ${describeValue(value)}, not a number: ${advice}`);
}

function showInteger(side: Quoted): string | undefined {
  const value = integerOf(side);
  if (side.text === String(value)) return undefined;
  if (typeof value === "number" && !Number.isInteger(value)) return ` ${value}`;
  const bits = BigInt.asUintN(64, BigInt(value));
  return ` ${BigInt.asIntN(64, bits)} (0x${bits.toString(16)})`;
}

export function integers(operator: keyof typeof OPERATORS): Comparison {
  return {
    operands: 2,
    judge: (left, right) =>
      OPERATORS[operator](integerOf(left), integerOf(right))
        ? undefined
        : binaryText([left, right], operator, showInteger),
  };
}

function showPointer({ value }: Quoted): string {
  const isObject = typeof value === "object" || typeof value === "function" || isNull(value);
  return ` ${isObject ? formatText("%px", [value ?? null]) : describeValue(value)}`;
}

export function pointers(operator: "==" | "!="): Comparison {
  return {
    operands: 2,
    judge: (left, right) =>
      samePointer(left.value ?? null, right.value ?? null) === (operator === "==")
        ? undefined
        : binaryText([left, right], operator, showPointer),
  };
}

export function againstNull(operator: "==" | "!="): Comparison {
  const { judge } = pointers(operator);
  return { operands: 1, judge: (pointer) => judge(pointer, NULL, NULL) };
}

export const notErrorOrNull: Comparison = {
  operands: 1,
  judge(pointer) {
    if (isNull(pointer.value)) return isNullText(pointer);
    if (!IS_ERR(pointer.value)) return undefined;
    return `${INDENT}Expected ${pointer.text} is not error, but is: ${PTR_ERR(pointer.value)}\n`;
  },
};

function textOf({ value }: Quoted): Buffer | undefined {
  return isNull(value) ? undefined : Buffer.from(stringBytes(value as CString));
}

function showString(side: Quoted): string | undefined {
  const quoted = `"${textOf(side) ?? "(null)"}"`;
  return side.text === quoted ? undefined : ` ${quoted}`;
}

export function strings(operator: "==" | "!="): Comparison {
  return {
    operands: 2,
    judge(left, right) {
      const [a, b] = [textOf(left), textOf(right)];
      if (a && b && a.equals(b) === (operator === "==")) return undefined;
      return binaryText([left, right], operator, showString);
    },
  };
}

/** The bytes that differ are in angle brackets. */
function hexdump(bytes: Uint8Array, other: Uint8Array): string {
  const cells = Array.from(bytes, (byte, at) => {
    const hex = hexByte(byte);
    const row = at % BYTES_PER_ROW === 0 ? `\n${DEEPER}` : "";
    return row + (byte === other[at] ? ` ${hex} ` : `<${hex}>`);
  });
  return cells.join("");
}

export function memory(operator: "==" | "!="): Comparison {
  return {
    operands: 3,
    judge(left, right, size) {
      const missing = [left, right].find(({ value }) => isNull(value));
      if (missing) return isNullText(missing);
      const bytes = ({ value }: Quoted) =>
        readBytes(value as CString, sizeArgument(size.value as number));
      if ((Buffer.compare(bytes(left), bytes(right)) === 0) === (operator === "=="))
        return undefined;
      return binaryText([left, right], operator, (side, other) =>
        hexdump(bytes(side), bytes(other)),
      );
    },
  };
}
