// The arithmetic of `#if`: 64 bits wide, and unsigned if either operand is.
import { MAX_NESTING } from "../../limits.ts";
import type { Diagnostics } from "../diagnostics.ts";
import type { Token } from "../token.ts";

interface Value {
  readonly bits: bigint;
  readonly unsigned: boolean;
}

const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].flatMap((row, level) =>
    row.split(" ").map((operator) => [operator, level + 1] as const),
  ),
);
const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(ul{0,2}|l{1,2}u?)?$/i;
const CHARACTER = /\\x[\da-fA-F]+|\\[0-7]{1,3}|\\?./gu;
const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 };

function value(bits: bigint, unsigned: boolean): Value {
  return { bits: unsigned ? BigInt.asUintN(64, bits) : BigInt.asIntN(64, bits), unsigned };
}

function truth(condition: boolean): Value {
  return { bits: condition ? 1n : 0n, unsigned: false };
}

function codeOf(character: string): bigint {
  if (character[0] !== "\\") return BigInt(character.codePointAt(0) as number);
  if (/^\\x./.test(character)) return BigInt(`0${character.slice(1)}`);
  if (/^\\[0-7]/.test(character)) return BigInt(`0o${character.slice(1)}`);
  return BigInt(ESCAPES[character.slice(1)] ?? character.charCodeAt(1));
}

/** Linux is built with an unsigned `char`. */
function characterValue(text: string): Value {
  const codes = (text.slice(text.indexOf("'") + 1, -1).match(CHARACTER) ?? []).map(codeOf);
  if (text[0] !== "'") return value(codes.at(-1) ?? 0n, true);
  const bits = codes.reduce((all, code) => BigInt.asIntN(32, (all << 8n) | (code & 0xffn)), 0n);
  return value(bits, codes.length === 1);
}

function shift(left: Value, by: bigint): Value {
  const count = by > 64n ? 64n : by < -64n ? -64n : by;
  return value(left.bits << count, left.unsigned);
}

function apply(operator: string, left: Value, right: Value): Value {
  const unsigned = left.unsigned || right.unsigned;
  const [a, b] = [value(left.bits, unsigned).bits, value(right.bits, unsigned).bits];
  const operations: Record<string, () => Value | bigint | boolean> = {
    "||": () => a !== 0n || b !== 0n,
    "&&": () => a !== 0n && b !== 0n,
    "|": () => a | b,
    "^": () => a ^ b,
    "&": () => a & b,
    "==": () => a === b,
    "!=": () => a !== b,
    "<": () => a < b,
    ">": () => a > b,
    "<=": () => a <= b,
    ">=": () => a >= b,
    "<<": () => shift(left, right.bits),
    ">>": () => shift(left, -right.bits),
    "+": () => a + b,
    "-": () => a - b,
    "*": () => a * b,
    "/": () => b && a / b,
    "%": () => b && a % b,
  };
  const result = (operations[operator] as () => Value | bigint | boolean)();
  if (typeof result === "boolean") return truth(result);
  return typeof result === "bigint" ? value(result, unsigned) : result;
}

/** `live` is false in an operand that is not evaluated, where a division by zero is no error. */
class Evaluator {
  private readonly tokens: readonly Token[];
  private readonly diagnostics: Diagnostics;
  private at = 0;
  private depth = 0;

  constructor(tokens: readonly Token[], diagnostics: Diagnostics) {
    this.tokens = tokens;
    this.diagnostics = diagnostics;
  }

  whole(): Value {
    const result = this.expression(true);
    const extra = this.tokens[this.at];
    if (!extra) return result;
    if (extra.text === ")") this.fail("missing '(' in expression");
    const before = this.tokens[this.at - 1] as Token;
    const isCall = extra.text === "(" && before.kind === "name";
    const help = isCall ? `No macro ${before.text}() is defined at this point.` : undefined;
    return this.fail(`missing binary operator before token "${extra.text}"`, help);
  }

  private fail(message: string, help?: string): never {
    const at = this.tokens[this.at] ?? (this.tokens.at(-1) as Token);
    return this.diagnostics.fatal(at, message, { help });
  }

  private accept(text: string): boolean {
    if (this.tokens[this.at]?.text !== text) return false;
    this.at++;
    return true;
  }

  private nested(parse: () => Value): Value {
    if (++this.depth > MAX_NESTING) {
      this.fail(`this condition is nested past kmod's limit of ${MAX_NESTING} levels`);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** expression: conditional ("," conditional)* */
  private expression(live: boolean): Value {
    let result = this.conditional(live);
    while (this.accept(",")) result = this.conditional(live);
    return result;
  }

  /** conditional: binary ("?" expression ":" conditional)? */
  private conditional(live: boolean): Value {
    const test = this.binary(1, live);
    if (!this.accept("?")) return test;
    const holds = test.bits !== 0n;
    const whenTrue = this.nested(() => this.expression(live && holds));
    if (!this.accept(":")) this.fail("'?' without following ':'");
    const whenFalse = this.nested(() => this.conditional(live && !holds));
    return value((holds ? whenTrue : whenFalse).bits, whenTrue.unsigned || whenFalse.unsigned);
  }

  /** binary: unary (operator unary)*, with operators of this level or tighter */
  private binary(level: number, live: boolean): Value {
    let left = this.unary(live);
    for (;;) {
      const operator = this.tokens[this.at];
      const precedence = PRECEDENCE.get(operator?.text ?? "") ?? 0;
      if (!operator || precedence < level) return left;
      this.at++;
      const decided = operator.text === (left.bits === 0n ? "&&" : "||");
      const right = this.binary(precedence + 1, live && !decided);
      if (live && right.bits === 0n && "/%".includes(operator.text)) {
        this.diagnostics.error(operator, "division by zero in #if");
      }
      left = apply(operator.text, left, right);
    }
  }

  /** unary: ("+" | "-" | "~" | "!") unary | "(" expression ")" | constant */
  private unary(live: boolean): Value {
    if (this.accept("(")) {
      const inner = this.nested(() => this.expression(live));
      return this.accept(")") ? inner : this.fail("missing ')' in expression");
    }
    const operator = ["+", "-", "~", "!"].find((text) => this.accept(text));
    if (!operator) return this.constant();
    const { bits, unsigned } = this.nested(() => this.unary(live));
    if (operator === "!") return truth(bits === 0n);
    return value(operator === "+" ? bits : operator === "-" ? -bits : ~bits, unsigned);
  }

  /** A name that is left after expansion is 0. */
  private constant(): Value {
    const token = this.tokens[this.at];
    if (!token) this.fail(`operator '${this.tokens.at(-1)?.text}' has no right operand`);
    const integer = INTEGER.exec(token.text);
    if (!integer && token.kind !== "name" && token.kind !== "character") {
      this.fail(`token "${token.text}" is not valid here in a preprocessor expression`);
    }
    this.at++;
    if (!integer) return token.kind === "name" ? truth(false) : characterValue(token.text);
    const [, digits = "", suffix = ""] = integer;
    const bits = BigInt(digits.replace(/^0(?=\d)/, "0o"));
    return value(bits, /u/i.test(suffix) || bits >= 2n ** 63n);
  }
}

/** `tokens` are expanded already, and there is at least one. */
export function holds(tokens: readonly Token[], diagnostics: Diagnostics): boolean {
  return new Evaluator(tokens, diagnostics).whole().bits !== 0n;
}
