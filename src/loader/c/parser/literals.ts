// Numbers, characters and strings.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { IntegerType, Type } from "../types.ts";
import { constant, floating, wrapped } from "./fold.ts";
import type { Parser } from "./parser.ts";
import {
  CHAR,
  DOUBLE,
  FLOAT,
  INT,
  LONG,
  LONG_LONG,
  UNSIGNED,
  UNSIGNED_LONG,
  UNSIGNED_LONG_LONG,
  UNSIGNED_SHORT,
} from "./type-rules.ts";

const INTEGER = /^(0[xX][\da-fA-F]+|0[bB][01]+|\d+)(.*)$/;
const INTEGER_SUFFIX = /^(?:[uU]?(?:ll|LL|[lL])?|(?:ll|LL|[lL])[uU])$/;
const REAL = /^((?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+)([fl]?)$/i;
const INTEGER_TYPES = [INT, UNSIGNED, LONG, UNSIGNED_LONG, LONG_LONG, UNSIGNED_LONG_LONG];

export function numberLiteral(p: Parser): Expression {
  const token = p.next();
  if (/^(?:0|[1-9]\d{0,8})$/.test(token.text)) {
    return { kind: "constant", type: INT, token, value: BigInt(token.text) };
  }
  const real = REAL.exec(token.text);
  if (real) return floating(Number(real[1]), /f/i.test(real[2] ?? "") ? FLOAT : DOUBLE, token);
  const [, digits = "0", suffix = token.text] = INTEGER.exec(token.text) ?? [];
  if (!INTEGER_SUFFIX.test(suffix)) p.fail(token, `invalid suffix "${suffix}" on integer constant`);
  const octal = /^0\d/.test(digits);
  const wrong = octal && /[89]/.exec(digits);
  if (wrong) p.fail(token, `invalid digit "${wrong[0]}" in octal constant`);
  const value = BigInt(octal ? `0o${digits}` : digits);
  if (value >> 64n) p.warn(token, "integer constant is too large for its type");

  const unsigned = /u/i.test(suffix);
  const longs = suffix.length - Number(unsigned);
  const decimal = !digits.startsWith("0");
  const type = INTEGER_TYPES.slice(2 * longs).find(
    (type) => (type.signed ? !unsigned : unsigned || !decimal) && wrapped(value, type) === value,
  );
  return constant(value, type ?? (longs === 2 ? UNSIGNED_LONG_LONG : UNSIGNED_LONG), token);
}

const ESCAPES: Record<string, number> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  E: 27,
};
const PIECE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|(u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))|[^\\]+/gsu;
const encoder = new TextEncoder();

/** By the literal's prefix. `wchar_t` is short in the kernel. */
function elementOf({ text }: Token): IntegerType {
  if (text.startsWith("U")) return UNSIGNED;
  return /^(?:L|u['"])/.test(text) ? UNSIGNED_SHORT : CHAR;
}

function encode(text: string, element: IntegerType, units: number[]): void {
  if (element.size === 1) for (const byte of encoder.encode(text)) units.push(byte);
  else for (const unit of element.size === 2 ? text.split("") : text) units.push(codeOf(unit));
}

function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** Adds the code units that a literal spells to `units`. */
function decode(p: Parser, token: Token, element: IntegerType, units: number[]): void {
  const body = token.text.slice(token.text.search(/['"]/) + 1, -1);
  for (const [piece, octal, hex, universal, letter] of body.matchAll(PIECE)) {
    if (octal || hex) {
      const value = BigInt(octal ? `0o${octal}` : `0x${hex}`);
      const unit = wrapped(value, element);
      if (unit !== value) p.warn(token, `${octal ? "octal" : "hex"} escape sequence out of range`);
      units.push(Number(unit));
    } else if (universal) {
      const code = Number.parseInt(universal.slice(1), 16);
      if (code > 0x10ffff) p.fail(token, `${piece} is not a valid universal character`);
      encode(String.fromCodePoint(code), element, units);
    } else if (!letter) {
      encode(piece, element, units);
    } else if (letter === "x") {
      p.fail(token, "\\x used with no following hex digits");
    } else if (letter === "u" || letter === "U") {
      p.fail(token, "incomplete universal character name");
    } else {
      const code = ESCAPES[letter];
      if (!code && !"\\'\"?%([{".includes(letter)) {
        p.warn(token, `unknown escape sequence: '${piece}'`);
      }
      units.push(code ?? codeOf(letter));
    }
  }
}

export function characterLiteral(p: Parser): Expression {
  const token = p.next();
  const element = elementOf(token);
  const units: number[] = [];
  decode(p, token, element, units);
  if (units.length === 0) p.fail(token, "empty character constant");
  if (element !== CHAR) return constant(units.at(-1) ?? 0, element, token);
  if (units.length > 1) p.warn(token, "multi-character character constant");
  const value = units.reduce((sum, unit) => (sum << 8) | unit);
  return constant(value, INT, token);
}

/** string: string-literal+ */
export function stringLiteral(p: Parser): Expression {
  if (p.token.kind !== "string") p.expected("string literal");
  const token = p.token;
  const parts: Token[] = [];
  while (p.token.kind === "string") parts.push(p.next());
  const element = parts.map(elementOf).find((type) => type !== CHAR) ?? CHAR;
  const units: number[] = [];
  for (const part of parts) decode(p, part, element, units);
  units.push(0);
  const Units = element.size === 1 ? Uint8Array : element.size === 2 ? Uint16Array : Uint32Array;
  const bytes = new Uint8Array(new Units(units).buffer);
  return { kind: "string", type: { kind: "array", element, length: units.length }, token, bytes };
}

/** What `__func__` stands for. */
export function stringOf(text: string, token: Token): Expression {
  const bytes = encoder.encode(`${text}\0`);
  const type: Type = { kind: "array", element: { ...CHAR, const: true }, length: bytes.length };
  return { kind: "string", type, token, bytes };
}

/** The bytes before the first NUL, if the expression is a string literal or points to one. */
export function bytesOf(expression: Expression | undefined): Uint8Array | undefined {
  if (expression?.kind === "convert" || expression?.kind === "address") {
    return bytesOf(expression.operand);
  }
  if (expression?.kind !== "string") return undefined;
  return expression.bytes.subarray(0, expression.bytes.indexOf(0));
}

const decoder = new TextDecoder();

export function textOf(expression: Expression | undefined): string | undefined {
  const bytes = bytesOf(expression);
  return bytes && decoder.decode(bytes);
}
