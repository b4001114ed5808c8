// Operators. Each is JavaScript's own behind a test that its result is C's too, and otherwise a
// call of the runtime. Both the test and the operator are inline, where V8 sees their types.
import type * as t from "@babel/types";
import { libraries } from "../kernel-exports.ts";
import { type Emitter, quote } from "./emitter.ts";
import {
  BITWISE,
  byteDistance,
  hashShifts,
  isBitPattern,
  isComplement,
  isHashStep,
  isLong,
  isZero,
  mayBeByte,
  type Operation,
  truncates,
} from "./idioms.ts";
import { isGlobal } from "./names.ts";
import { unwrap } from "./nodes.ts";
import { member, type Reference } from "./references.ts";

export const SAFE = Number.MAX_SAFE_INTEGER;

export interface Operand {
  /** Evaluates it. It is empty or ends with a comma. */
  readonly setUp: string;
  readonly value: string;
  /** Set if it is a number that is known as the module is compiled. */
  readonly known?: number;
  /** The code for its `Width`, if it is a member. */
  readonly width?: string;
}

function knownNumber(out: Emitter, node: t.Node): number | undefined {
  if (node.type === "NumericLiteral") return node.value;
  const meaning = out.linker.meaningOf(out.unit, node);
  const value = meaning?.kind === "kernel" ? libraries[meaning.library][meaning.name] : undefined;
  return typeof value === "number" ? value : undefined;
}

export function operand(out: Emitter, wrapped: t.Node): Operand {
  const node = unwrap(wrapped);
  const known = knownNumber(out, node);
  if (known !== undefined) return { setUp: "", value: out.emit(node), known };
  const value = out.temporary();
  return { setUp: `${value}=${out.emit(node)},`, value };
}

/** The old value of a place, with the means to find its C type. `setUp` has to come first. */
export function loaded(out: Emitter, target: Reference): Operand {
  const value = out.temporary();
  const width = target.key && `$widthOf(${target.holder},${target.key})`;
  return { setUp: `${target.setUp}${value}=${target.read()},`, value, width };
}

function typedOperand(out: Emitter, wrapped: t.Node): Operand {
  const node = unwrap(wrapped);
  const isData =
    node.type === "MemberExpression" &&
    !out.linker.meaningOf(out.unit, node) &&
    !isGlobal(out, unwrap(node.object));
  return isData ? loaded(out, member(out, node)) : operand(out, node);
}

/** A test of an operand, as code and as the compiler applies it to a known one. */
type Test = readonly [code: (value: string) => string, holds: (value: number) => boolean];

const NUMBER: Test = [(x) => `typeof ${x}==="number"`, () => true];
const INT: Test = [(x) => `(${x}|0)===${x}`, (x) => (x | 0) === x];
const U32: Test = [(x) => `${x}>>>0===${x}`, (x) => x >>> 0 === x];
const COUNT: Test = [(x) => `(${x}&31)===${x}`, (x) => (x & 31) === x];
const NONZERO: Test = [(x) => `${x}!==0`, (x) => x !== 0];

function all([code, holds]: Test, ...operands: Operand[]): string {
  const tests = operands.map(({ value, known }) =>
    known === undefined ? code(value) : String(holds(known)),
  );
  return tests.filter((test) => test !== "true").join("&&") || "true";
}

/** Notes that only the low 32 bits of `wrapped` count, so JavaScript's operators will do in it. */
export function keepLowBits(out: Emitter, wrapped: t.Node): void {
  const node = unwrap(wrapped);
  if (isComplement(node)) {
    out.lowBits.add(node);
    keepLowBits(out, node.argument);
  } else if (node.type === "BinaryExpression" && /^([-+&|^]|<<)$/.test(node.operator)) {
    out.lowBits.add(node);
    keepLowBits(out, node.left);
    if (node.operator !== "<<") keepLowBits(out, node.right);
  }
}

/** Marks the operands whose meaning depends on `operation`, and says whether it is JavaScript's. */
function prepare(out: Emitter, node: t.Node, operation: Operation): boolean {
  const { operator, left, right } = operation;
  if (operator === "+" || operator === "-") {
    for (const shift of hashShifts(operation)) out.lowBits.add(shift);
  }
  // Whatever its type, `x & ~mask` is meant to leave the other bits of `x` as they are.
  if (operator === "&") out.masks.add(unwrap(left)).add(unwrap(right));
  if (operator === ">>" && !isComplement(unwrap(left))) out.extended.add(unwrap(left));
  const distance = byteDistance(out.unit, operation);
  if (distance) out.byteDistances.add(distance);
  if (truncates(operation)) keepLowBits(out, isZero(left) ? right : left);
  return out.lowBits.has(node) || truncates(operation) || isHashStep(out.unit, operation);
}

function arithmetic(
  out: Emitter,
  operator: string,
  a: Operand,
  b: Operand,
  site: string,
  mayRound = true,
): string {
  const plain = `${a.value} ${operator} ${b.value}`;
  const numbers = all(NUMBER, a, b);
  const otherwise = `$arithmetic(${quote(operator)},${a.value},${b.value},${site})`;
  if (operator === "**" || !mayRound) return `${numbers}?${plain}:${otherwise}`;
  if (operator === "/" || operator === "%") {
    return `${numbers}&&${all(NONZERO, b)}?${plain}:${otherwise}`;
  }
  const result = out.temporary();
  return `${numbers}&&(${result}=${plain})<=${SAFE}&&${result}>=-${SAFE}?${result}:${otherwise}`;
}

function bitwise(operator: string, a: Operand, b: Operand, site: string, width?: string): string {
  const plain = `${a.value}${operator}${b.value}`;
  const numbers = all(NUMBER, a, b);
  const otherwise = `$bitwise(${quote(operator)},${a.value},${b.value},${site},${width})`;
  if (operator === "<<" || operator === ">>") {
    const fits = `${numbers}&&${all(INT, a)}&&${all(COUNT, b)}`;
    const keepsAll = width ? `&&${a.value}>=0&&${a.value}<=2147483647>>${b.value}` : "";
    return `${fits}${keepsAll}?${plain}:${otherwise}`;
  }
  const isSmallMask = ({ known = -1 }: Operand) => known >= 0 && known < 2 ** 31;
  if (operator === "&" && [a, b].some(isSmallMask)) return `${numbers}?${plain}:${otherwise}`;
  const unsigned = `${numbers}&&${all(U32, a, b)}?(${plain})>>>0`;
  return `${numbers}&&${all(INT, a, b)}?${plain}:${unsigned}:${otherwise}`;
}

/** Whether a sum or a product has to be tested for having left the safe integers. */
function mayRound(
  out: Emitter,
  node: t.Node,
  { operator }: Operation,
  operands: Operand[],
): boolean {
  if (operator === "/" || operator === "%") return true;
  if (operands.some(({ known = 0 }) => !Number.isInteger(known))) return false;
  return !out.lowBits.has(node) || out.unit.textOf(node).includes("*");
}

/** The code for a `Width`. `(x << 16) >> 16` extends a sign, even that of a u32. */
function widthOf(
  out: Emitter,
  node: t.Node,
  source: t.Node,
  { width }: Operand,
): string | undefined {
  if (isLong(out, source)) return '"long"';
  return width && out.extended.has(node) ? `${width}==="long"?"long":void 0` : width;
}

/** An arithmetic or bitwise operation. A compound assignment brings its own `left` operand. */
export function calculate(
  out: Emitter,
  node: t.Node,
  operation: Operation,
  left?: Operand,
): string {
  const { operator } = operation;
  const isJavaScript = prepare(out, node, operation);
  const needsType = operator === "<<" && !isJavaScript;
  const a = left ?? (needsType ? typedOperand : operand)(out, operation.left);
  const b = operand(out, operation.right);
  const site = out.site(node);
  let code: string;
  if (out.byteDistances.has(node)) {
    const pointers = `${a.value} instanceof $Pointer&&${b.value} instanceof $Pointer`;
    code = `${pointers}?${a.value}-${b.value}:${arithmetic(out, operator, a, b, site)}`;
  } else if (!BITWISE.has(operator)) {
    code = arithmetic(out, operator, a, b, site, mayRound(out, node, operation, [a, b]));
  } else if (isJavaScript) {
    const otherwise = `$truncating(${quote(operator)},${a.value},${b.value},${site})`;
    code = `${all(NUMBER, a, b)}?${a.value}${operator}${b.value}:${otherwise}`;
  } else {
    const width = needsType ? widthOf(out, node, operation.left, a) : undefined;
    code = bitwise(operator, a, b, site, width);
  }
  return `(${a.setUp}${b.setUp}${code})`;
}

export function complement(out: Emitter, node: t.UnaryExpression): string {
  if (isComplement(unwrap(node.argument))) keepLowBits(out, node);
  const isJavaScript = out.lowBits.has(node);
  const a = typedOperand(out, node.argument);
  const site = out.site(node);
  if (isJavaScript) {
    const bigint = `typeof ${a.value}==="bigint"?~${a.value}`;
    const otherwise = `${bigint}:$truncating("^",${a.value},-1,${site})`;
    return `(${a.setUp}${all(NUMBER, a)}?~${a.value}:${otherwise})`;
  }
  const width = out.masks.has(node) ? '"long"' : widthOf(out, node, node.argument, a);
  const otherwise = `$complement(${a.value},${site},${width})`;
  if (a.width) return `(${a.setUp}${otherwise})`;
  return `(${a.setUp}${all(NUMBER, a)}&&${all(INT, a)}?~${a.value}:${otherwise})`;
}

/** Unary `-` and `+`. */
export function sign(out: Emitter, node: t.UnaryExpression): string {
  const a = operand(out, node.argument);
  const plain = `${node.operator} ${a.value}`;
  if (a.known !== undefined) return `(${plain})`;
  const otherwise = `${node.operator === "-" ? "$negate" : "$plus"}(${a.value},${out.site(node)})`;
  return `(${a.setUp}${all(NUMBER, a)}?${plain}:${otherwise})`;
}

/** The arguments of a comparison that follow its operands. */
export function comparing(out: Emitter, at: t.Node, ...sides: t.Node[]): string {
  const letters = sides.some((side) => mayBeByte(out, side));
  return `${out.site(at)},${letters},${sides.some((side) => isBitPattern(out, side))}`;
}

/** `<`, `<=`, `>` and `>=`. */
export function order(out: Emitter, node: t.BinaryExpression): string {
  const [a, b] = [operand(out, node.left), operand(out, node.right)];
  const { operator } = node;
  const otherwise = `$ordered(${quote(operator)},${a.value},${b.value},${out.site(node)})`;
  const plain = `${a.value}${operator}${b.value}`;
  const noted = out.loopDepth > 0 ? plain : `($noteBound(${a.value},${b.value}),${plain})`;
  return `(${a.setUp}${b.setUp}${all(NUMBER, a, b)}?${noted}:${otherwise})`;
}

/** A call of one of `Math`'s functions. */
export function mathCall(out: Emitter, node: t.Node, callee: string, args: t.Node[]): string {
  const name = quote(callee.slice("Math.".length));
  if (args.some(({ type }) => type === "SpreadElement")) {
    return `$math(${name},[${args.map((argument) => out.emit(argument))}],${out.site(node)})`;
  }
  if (callee === "Math.imul") for (const argument of args) keepLowBits(out, argument);
  const operands = args.map((argument) => operand(out, argument));
  const setUp = operands.map((each) => each.setUp).join("");
  const values = operands.map(({ value }) => value);
  const otherwise = `$math(${name},[${values}],${out.site(node)})`;
  return `(${setUp}${all(NUMBER, ...operands)}?${callee}(${values}):${otherwise})`;
}
