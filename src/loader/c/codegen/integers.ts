// C's integer operators. A type of up to 32 bits is a JavaScript number in its range; for 64 bits,
// see runtime/integers.ts.
import type { ArithmeticOperator } from "../tree.ts";
import { type IntegerType, isBool } from "../types.ts";
import type { Emitter, NodeOf } from "./emitter.ts";

const OPERATIONS: Record<ArithmeticOperator, string> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "remainder",
  "&": "and",
  "|": "or",
  "^": "xor",
  "<<": "shiftLeft",
  ">>": "shiftRight",
};

export function literalOf(value: bigint): string {
  const text = Number.isSafeInteger(Number(value)) ? `${value}` : `${value}n`;
  return value < 0n ? `(${text})` : text;
}

function wide({ signed }: IntegerType): string {
  return signed ? "$signed64" : "$unsigned64";
}

/** Cuts a number down to a type of at most 32 bits, or to a bit-field's width. */
export function wrapped(type: IntegerType, code: string, width = type.size * 8): string {
  if (width === 32) return type.signed ? `(${code}|0)` : `(${code}>>>0)`;
  return type.signed ? `(${code}<<${32 - width}>>${32 - width})` : `(${code}&${2 ** width - 1})`;
}

export function converted(from: IntegerType, to: IntegerType, code: string): string {
  if (isBool(to)) return isBool(from) ? code : `(${code}?1:0)`;
  const fits = from.signed === to.signed ? from.size <= to.size : to.signed && from.size < to.size;
  if (fits) return code;
  if (to.size === 8) return `${wide(to)}.from(${code})`;
  return wrapped(to, from.size === 8 ? `$low32(${code})` : code);
}

/** Any integer, as it reads back from a bit-field. */
export function inBitField(type: IntegerType, width: number, code: string): string {
  if (type.size < 8) return wrapped(type, code, width);
  return `${wide(type)}.from(BigInt.as${type.signed ? "Int" : "Uint"}N(${width},BigInt(${code})))`;
}

export function operate(
  type: IntegerType,
  operator: ArithmeticOperator,
  a: string,
  b: string,
): string {
  if (type.size === 8) return `${wide(type)}.${OPERATIONS[operator]}(${a},${b})`;
  if (operator === "*") return wrapped(type, `Math.imul(${a},${b})`);
  if (operator === ">>" && !type.signed) return `(${a}>>>${b})`;
  return wrapped(type, `(${a}${operator}${b})`);
}

function checkedShift(out: Emitter, node: NodeOf<"arithmetic">, count: string): string {
  const width = (node.type as IntegerType).size * 8;
  const { right } = node;
  if (right.kind === "constant" && right.value >= 0n && right.value < width) return count;
  const kept = out.keep(count);
  const report = `$running.site=${out.site(node.token)},${kept}=$badShift(${kept},${width})`;
  out.add(`if(!(${kept}>=0&&${kept}<${width}))${report}`);
  return kept;
}

function checkDivision(out: Emitter, node: NodeOf<"arithmetic">, a: string, b: string): void {
  const { size, signed } = node.type as IntegerType;
  if (node.right.kind === "constant" && node.right.value > 0n) return;
  const overflows = signed ? `||${b}===-1&&${a}===${literalOf(-(1n << BigInt(size * 8 - 1)))}` : "";
  out.add(`if(${b}===0${overflows})$running.site=${out.site(node.token)},$divideError(${b})`);
}

export function arithmetic(out: Emitter, node: NodeOf<"arithmetic">): string {
  const { operator } = node;
  let a = out.value(node.left);
  let b = out.value(node.right);
  if (operator === "<<" || operator === ">>") {
    b = checkedShift(out, node, b);
  } else if (operator === "/" || operator === "%") {
    [a, b] = [out.atom(a), out.atom(b)];
    checkDivision(out, node, a, b);
  }
  return operate(node.type as IntegerType, operator, a, b);
}
