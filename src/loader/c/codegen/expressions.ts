// C's operators. Where C leaves the order of evaluation open, it is gcc's for x86-64.
import { blamed, libraryMacroOf } from "../token.ts";
import type { Expression } from "../tree.ts";
import { type IntegerType, isBool, type PointerType, sizeOf, type Type } from "../types.ts";
import { isKernelStruct, kernelType } from "./boundary.ts";
import type { Emitter, ExpressionRules, NodeOf } from "./emitter.ts";
import { arithmetic, converted, inBitField, literalOf, operate } from "./integers.ts";
import { addressOf, type Place, placeOf, read, write } from "./places.ts";

const UNSIGNED_LONG: IntegerType = {
  kind: "integer",
  name: "long unsigned int",
  size: 8,
  signed: false,
};

function readLvalue(out: Emitter, node: Expression): string {
  return read(out, placeOf(out, node), node.type, node.token);
}

/** Evaluates an expression for its effects alone. */
export function discard(out: Emitter, node: Expression): void {
  // `(void)x` is how C says that a variable is unused, and reads nothing.
  if (node.kind === "convert") discard(out, node.operand);
  else if (node.kind !== "variable") out.value(node);
}

function convert(out: Emitter, { operand, type: to }: NodeOf<"convert">): string {
  if (to.kind === "void") {
    discard(out, operand);
    return "0";
  }
  const from = operand.type;
  if (to.kind === "pointer" && operand.kind === "constant" && operand.value === 0n) return "null";
  const code = out.value(operand);
  if (to.kind === "integer") {
    if (from.kind === "integer") return converted(from, to, code);
    return isBool(to)
      ? `(${code}?1:0)`
      : converted(UNSIGNED_LONG, to, `$pointerToInteger(${code})`);
  }
  if (from.kind === "integer")
    return `$pointerFromInteger(${converted(from, UNSIGNED_LONG, code)})`;
  if (to.kind !== "pointer" || to.target.kind !== "record" || isPointerTo(from, to.target))
    return code;
  return `$castToStruct(${code},${kernelType(out.output, to.target)},${isKernelStruct(to.target)})`;
}

function isPointerTo(type: Type, { record }: Type & { kind: "record" }): boolean {
  return type.kind === "pointer" && type.target.kind === "record" && type.target.record === record;
}

function compare(out: Emitter, { operator, left, right }: NodeOf<"compare">): string {
  const [a, b] = [out.value(left), out.value(right)];
  const isPointer = left.type.kind === "pointer";
  if (operator !== "==" && operator !== "!=") {
    if (isPointer) return `($place(${a})${operator}$place(${b})?1:0)`;
    if (out.loopDepth > 0) return `(${a}${operator}${b}?1:0)`;
    const [x, y] = [out.temporary(), out.temporary()];
    return `($noteBound(${x}=${a},${y}=${b}),${x}${operator}${y}?1:0)`;
  }
  // `$same` also shows `check` which numbers the module is looking for.
  const equal = b === "null" || b === "0" ? `${a}===${b}` : `$same(${a},${b})`;
  return operator === "==" ? `(${equal}?1:0)` : `(${equal}?0:1)`;
}

function offset(out: Emitter, { operator, left, right, type }: NodeOf<"offset">): string {
  const pointer = out.value(left);
  const size = sizeOf((type as PointerType).target) * (operator === "-" ? -1 : 1);
  const count = out.value(right);
  const bytes = sizeOf(right.type) === 8 ? `$scaled(${count},${size})` : `${count}*${size}`;
  return `$advance(${pointer},${bytes})`;
}

function logical(out: Emitter, { operator, left, right }: NodeOf<"logical">): string {
  const result = out.keep(`${out.value(left)}?1:0`);
  out.flow.when(operator === "&&" ? result : `!${result}`, () =>
    out.add(`${result}=${out.value(right)}?1:0`),
  );
  return result;
}

function conditional(out: Emitter, node: NodeOf<"conditional">): string {
  const result = out.temporary();
  const test = out.keep(out.value(node.test));
  const outer = out.previous.test;
  const arm = (value: Expression, name: string) => () => {
    out.previous.test = () => test;
    if (!libraryMacroOf(node.token)) out.cover(name, value.token, value.token);
    out.add(`${result}=${out.value(value)}`);
  };
  out.flow.when(test, arm(node.whenTrue, "if"), arm(node.whenFalse, "else"));
  out.previous.test = outer;
  return result;
}

/** Stores, and gives what the target then holds. */
function assign(
  out: Emitter,
  place: Place,
  node: NodeOf<"assign" | "update">,
  value: string,
): string {
  const { type } = node.target;
  const kept = out.keep(value);
  write(out, place, type, kept, node.token);
  if (place.kind !== "memory") return kept;
  if (type.kind === "record") return addressOf(out, place, type);
  return place.bits ? inBitField(type as IntegerType, place.bits.width, kept) : kept;
}

function isPrevious(node: Expression): boolean {
  return node.kind === "convert" ? isPrevious(node.operand) : node.kind === "previous";
}

function operandOf(value: Expression): Expression | undefined {
  if (value.kind === "convert") return operandOf(value.operand);
  if (!("right" in value)) return undefined;
  // In `integer += pointer`, the sides have changed places.
  return isPrevious(value.right) ? value.left : value.right;
}

function update(out: Emitter, node: NodeOf<"update">): string {
  // In `total += f()`, the call comes before the load of `total`.
  const operand = operandOf(node.value);
  if (operand) out.evaluated.set(operand, out.value(operand));
  const place = placeOf(out, node.target);
  const old = out.keep(read(out, place, node.target.type, node.target.token));
  out.previous.target = () => old;
  const value = out.value(node.value);
  if (operand) out.evaluated.delete(operand);
  const stored = assign(out, place, node, value);
  return node.postfix ? old : stored;
}

function unary(out: Emitter, { operator, operand, type }: NodeOf<"unary">): string {
  const code = out.value(operand);
  if (operator === "!") return `(${code}?0:1)`;
  return operate(type as IntegerType, "-", operator === "-" ? "0" : "(-1)", code);
}

function isUsers({ token }: Expression): boolean {
  return !token.source.library && !blamed(token).source.library;
}

/** A string literal as JavaScript text, if that would have the same bytes. */
export function textOf(node: Expression): string | undefined {
  if (node.kind === "convert" || node.kind === "address") return textOf(node.operand);
  if (node.kind !== "string") return undefined;
  const bytes = node.bytes.subarray(0, -1);
  const text = Buffer.from(bytes).toString();
  return !text.includes("\0") && Buffer.from(text).equals(bytes) ? text : undefined;
}

export function noteLiteral(out: Emitter, node: Expression): void {
  const text = textOf(node);
  if (text !== undefined && isUsers(node)) out.output.strings.add(text);
}

export const expressionRules: ExpressionRules = {
  constant(out, node) {
    const value = Number(node.value);
    // A size that was worked out is worth trying too. What is negative is mostly an errno.
    if (isUsers(node) && value > 0 && Number.isSafeInteger(value)) out.output.numbers.add(value);
    return literalOf(node.value);
  },

  string(out, node) {
    const { output } = out;
    noteLiteral(out, node);
    return output.constant(`$literal(${output.bytes(node.bytes)})`, output.loadConstants);
  },

  function: (out, node) => `$pointerFrom(${out.linker.meaningOf(node.function, node.token).code})`,
  variable: readLvalue,
  compound: readLvalue,
  dereference: readLvalue,
  member: readLvalue,
  address: (out, { operand }) => addressOf(out, placeOf(out, operand), operand.type),
  convert,
  unary,
  arithmetic,
  compare,
  logical,
  offset,
  conditional,
  update,
  previous: (out, node) => (out.previous[node.of] as () => string)(),

  difference(out, { left, right }) {
    const size = sizeOf((left.type as PointerType).target) || 1;
    return `(Math.trunc(($place(${out.value(left)})-$place(${out.value(right)}))/${size})+0)`;
  },

  comma(out, { left, right }) {
    discard(out, left);
    return out.value(right);
  },

  assign(out, node) {
    const value = out.keep(out.value(node.value));
    return assign(out, placeOf(out, node.target), node, value);
  },
};
