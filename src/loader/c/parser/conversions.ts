import type { ArithmeticOperator, Expression } from "../tree.ts";
import { type BitField, type IntegerType, isBool, type Type } from "../types.ts";
import { constant, constantAddress, constantTruth, floating, realOf } from "./fold.ts";
import type { Parser } from "./parser.ts";
import {
  INT,
  integerOfSize,
  isFloating,
  isScalar,
  pointerTo,
  precisionOf,
  promoted,
  UNSIGNED,
  unqualified,
  type WideBitField,
} from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

export function isLvalue(expression: Expression): boolean {
  const { kind } = expression;
  if (kind === "member") return isLvalue(expression.record);
  return kind === "variable" || kind === "dereference" || kind === "compound" || kind === "string";
}

/** An array becomes a pointer to its first element, and a function a pointer to itself. */
export function decayed(operand: Expression): Expression {
  const { type, token } = operand;
  if (type.kind === "array")
    return { kind: "address", type: pointerTo(type.element), token, operand };
  if (type.kind !== "function") return operand;
  if (operand.kind === "dereference") return rvalue(operand.pointer);
  return { kind: "address", type: pointerTo(type), token, operand };
}

/** The bit-field whose type the expression has. */
function bitsOf(expression: Expression): BitField | undefined {
  if (expression.kind === "member") return expression.member.bits;
  if (expression.kind === "assign" || expression.kind === "update")
    return bitsOf(expression.target);
  return expression.kind === "comma" ? bitsOf(expression.right) : undefined;
}

/** The same value, but no longer a place or a bit-field. */
export function rvalue(operand: Expression): Expression {
  if (!isScalar(operand.type) || !(isLvalue(operand) || bitsOf(operand))) return operand;
  return { kind: "convert", type: unqualified(operand.type), token: operand.token, operand };
}

/** Cuts a result down to the precision of a wide bit-field, if that is its type. */
export function reduced(expression: Expression): Expression {
  const { type, token } = expression;
  if (type.kind !== "integer" || !("precision" in type)) return expression;
  const apply = (operator: ArithmeticOperator, left: Expression, right: Expression): Expression => {
    return { kind: "arithmetic", operator, type, token, left, right };
  };
  if (!type.signed) return apply("&", expression, constant(-1n, type, token));
  const spare = constant(64 - precisionOf(type), INT, token);
  return apply(">>", apply("<<", expression, spare), spare);
}

function foldedConversion(operand: Expression, type: IntegerType): Expression | undefined {
  const { token } = operand;
  const real = realOf(operand);
  if (isFloating(type)) {
    const value = operand.kind === "constant" ? Number(operand.value) : real;
    if (value === undefined) return undefined;
    return floating(type.size === 4 ? Math.fround(value) : value, type, token);
  }
  if (operand.kind === "constant") return constant(operand.value, type, token);
  if (isBool(type)) {
    const truth = constantTruth(operand);
    return truth === undefined ? undefined : constant(Number(truth), type, token);
  }
  if (real !== undefined && Number.isFinite(real)) return constant(Math.trunc(real), type, token);
  const address = operand.type.kind === "pointer" ? constantAddress(operand) : undefined;
  return address && !address.base ? constant(address.offset, type, token) : undefined;
}

/** Between scalars, or to void, with no questions asked. */
export function converted(operand: Expression, to: Type): Expression {
  const from = operand.type;
  if (from === to || to.kind === "record") return operand;
  const type = unqualified(to);
  if (type.kind === "integer") {
    const folded = foldedConversion(operand, type);
    if (folded) return folded;
    const same = from.kind === "integer" && from.name === type.name && from.size === type.size;
    if (same && precisionOf(from) === precisionOf(type)) return operand;
  }
  return reduced({ kind: "convert", type, token: operand.token, operand });
}

/** The same, where the result must have exactly that type and be no lvalue. */
export function castTo(operand: Expression, to: Type): Expression {
  const type = unqualified(to);
  const result = converted(operand, type);
  if (result !== operand || result.kind === "constant" || !isScalar(type)) return result;
  if (realOf(result) !== undefined) return result;
  return { kind: "convert", type, token: operand.token, operand };
}

/** The integer promotions. `bits` is for a value that stands for a bit-field. */
export function promote(operand: Expression, bits = bitsOf(operand)): Expression {
  const { type, token } = operand;
  if (type.kind !== "integer") return operand;
  if (!bits || bits.width === 64) return converted(operand, promoted(type));
  if (bits.width > 32) {
    const wide: WideBitField = { ...integerOfSize(8, type.signed), precision: bits.width };
    return { kind: "convert", type: wide, token, operand };
  }
  return { kind: "convert", type: bits.width < 32 || type.signed ? INT : UNSIGNED, token, operand };
}

export function isNullPointer(expression: Expression): boolean {
  if (expression.kind === "constant") return expression.value === 0n;
  if (expression.kind !== "convert" || expression.type.kind !== "pointer") return false;
  const { operand, type } = expression;
  if (type.target.kind !== "void" || type.target.const || type.target.volatile) return false;
  return operand.kind === "constant" && operand.value === 0n;
}

/** The operand as a value: decayed, and known to have one. */
export function asValue(p: Parser, operand: Expression): Expression {
  const { type, token } = operand;
  if (type.kind === "void") p.fail(token, "void value not ignored as it ought to be");
  if (type.kind === "record" && !p.isComplete(type)) {
    p.fail(token, `invalid use of undefined type ${quoted(type)}`);
  }
  return decayed(operand);
}

/** The operand as something to branch on. */
export function condition(p: Parser, operand: Expression): Expression {
  const test = asValue(p, operand);
  if (test.type.kind !== "record") return test;
  p.fail(test.token, `used ${test.type.record.keyword} type value where scalar is required`);
}
