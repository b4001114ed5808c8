// The types of C's operators. Each function checks its operands, converts them, and folds.
import type { Token } from "../token.ts";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../tree.ts";
import { type IntegerType, type PointerType, sizeOf, type Type } from "../types.ts";
import { asValue, condition, converted, isNullPointer, promote, reduced } from "./conversions.ts";
import {
  calculate,
  constant,
  constantAddress,
  constantTruth,
  floating,
  holds,
  knownTruth,
  realOf,
  truthValue,
} from "./fold.ts";
import type { Parser } from "./parser.ts";
import {
  commonType,
  INT,
  isFloating,
  isInteger,
  isScalar,
  LONG,
  similar,
  unqualified,
} from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);
const ON_REALS: Record<string, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
};

export function binary(
  p: Parser,
  operator: string,
  a: Expression,
  b: Expression,
  token: Token,
): Expression {
  if (operator === "&&" || operator === "||") {
    return logical(operator, condition(p, a), condition(p, b), token);
  }
  const left = promote(asValue(p, a));
  const right = promote(asValue(p, b));
  const result = COMPARISONS.has(operator)
    ? comparison(p, operator as ComparisonOperator, left, right, token)
    : left.type.kind === "integer" && right.type.kind === "integer"
      ? arithmetic(operator as ArithmeticOperator, left, right, token)
      : pointerArithmetic(p, operator, left, right, token);
  if (result) return result;
  const have = `have ${quoted(left.type)} and ${quoted(right.type)}`;
  p.fail(token, `invalid operands to binary ${operator} (${have})`);
}

function commonTypeOf(a: Expression, b: Expression): IntegerType {
  return commonType(a.type as IntegerType, b.type as IntegerType);
}

function arithmetic(
  operator: ArithmeticOperator,
  a: Expression,
  b: Expression,
  token: Token,
): Expression | undefined {
  const shifts = operator === "<<" || operator === ">>";
  const type = shifts ? (a.type as IntegerType) : commonTypeOf(a, b);
  const left = converted(a, type);
  const right = shifts ? b : converted(b, type);
  if (left.kind === "constant" && right.kind === "constant") {
    const value = calculate(operator, left.value, right.value, type);
    if (value !== undefined) return constant(value, type, token);
  } else if (isFloating(right.type) || isFloating(type)) {
    const [x, y, apply] = [realOf(left), realOf(right), ON_REALS[operator]];
    if (!apply) return undefined;
    if (x !== undefined && y !== undefined) return floating(apply(x, y), type, token);
  }
  return reduced({ kind: "arithmetic", operator, type, token, left, right });
}

function requireSize(p: Parser, { target }: PointerType, token: Token): void {
  if (target.kind === "void" || p.isComplete(target)) return;
  p.fail(token, `invalid use of undefined type ${quoted(target)}`);
}

function pointerArithmetic(
  p: Parser,
  operator: string,
  left: Expression,
  right: Expression,
  token: Token,
): Expression | undefined {
  if (operator === "+" && isInteger(left.type) && right.type.kind === "pointer") {
    return pointerArithmetic(p, operator, right, left, token);
  }
  if (left.type.kind !== "pointer" || (operator !== "+" && operator !== "-")) return undefined;
  requireSize(p, left.type, token);
  if (isInteger(right.type)) {
    return { kind: "offset", operator, type: unqualified(left.type), token, left, right };
  }
  if (operator === "+" || right.type.kind !== "pointer") return undefined;
  if (!similar(left.type.target, right.type.target)) return undefined;
  const size = BigInt(sizeOf(left.type.target));
  if (size === 0n) p.fail(token, "arithmetic on pointer to an empty aggregate");
  const [to, from] = [constantAddress(left), constantAddress(right)];
  if (to && from && to.base === from.base) {
    return constant(BigInt.asIntN(64, to.offset - from.offset) / size, LONG, token);
  }
  return { kind: "difference", type: LONG, token, left, right };
}

function comparison(
  p: Parser,
  operator: ComparisonOperator,
  a: Expression,
  b: Expression,
  token: Token,
): Expression | undefined {
  if (!isScalar(a.type) || !isScalar(b.type)) return undefined;
  if (a.type.kind === "integer" && b.type.kind === "integer") {
    const type = commonTypeOf(a, b);
    const [left, right] = [converted(a, type), converted(b, type)];
    const x = left.kind === "constant" ? left.value : realOf(left);
    const y = right.kind === "constant" ? right.value : realOf(right);
    if (x !== undefined && y !== undefined) return truthValue(holds(operator, x, y), token);
    return { kind: "compare", operator, type: INT, token, left, right };
  }
  if (a.type.kind === "pointer" && b.type.kind === "pointer") {
    const [x, y] = [a.type.target, b.type.target];
    if (x.kind !== "void" && y.kind !== "void" && !similar(x, y)) {
      p.warn(token, "comparison of distinct pointer types lacks a cast");
    }
  } else if (!isNullPointer(a.type.kind === "integer" ? a : b)) {
    p.warn(token, "comparison between pointer and integer");
  }
  const left = a.type.kind === "integer" ? converted(a, b.type) : a;
  const right = b.type.kind === "integer" ? converted(b, a.type) : b;
  const [x, y] = [constantAddress(left), constantAddress(right)];
  if (x && y && x.base === y.base) return truthValue(holds(operator, x.offset, y.offset), token);
  return { kind: "compare", operator, type: INT, token, left, right };
}

function logical(
  operator: "&&" | "||",
  left: Expression,
  right: Expression,
  token: Token,
): Expression {
  const decisive = operator === "||";
  const [first, second] = [constantTruth(left), constantTruth(right)];
  if (first === decisive) return truthValue(decisive, token);
  if (first !== undefined && second !== undefined) return truthValue(second, token);
  const evaluated = knownTruth(left) === decisive ? truthValue(decisive, token) : right;
  return { kind: "logical", operator, type: INT, token, left, right: evaluated };
}

const UNARY_NAMES: Record<string, string> = {
  "+": "unary plus",
  "-": "unary minus",
  "~": "bit-complement",
  "!": "unary exclamation mark",
};

/** `token` is one of + - ~ ! */
export function unary(p: Parser, token: Token, given: Expression): Expression {
  const operator = token.text as "+" | "-" | "~" | "!";
  const value = asValue(p, given);
  if (operator === "!" && isScalar(value.type)) {
    const truth = constantTruth(value);
    if (truth !== undefined) return truthValue(!truth, token);
    return { kind: "unary", operator, type: INT, token, operand: value };
  }
  const operand = promote(value);
  const type: Type = unqualified(operand.type);
  if (type.kind !== "integer" || (operator === "~" && isFloating(type))) {
    p.fail(token, `wrong type argument to ${UNARY_NAMES[operator]}`);
  }
  const real = realOf(operand);
  if (real !== undefined) return floating(operator === "-" ? -real : real, type, token);
  if (operand.kind === "constant") {
    if (operator === "+") return operand;
    return constant(operator === "-" ? -operand.value : ~operand.value, type, token);
  }
  if (operator === "+") return { kind: "convert", type, token, operand };
  return reduced({ kind: "unary", operator, type, token, operand });
}
