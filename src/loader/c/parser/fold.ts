// What can be known of an expression's value without running it.
import type { Token } from "../token.ts";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../tree.ts";
import { type IntegerType, isBool, type PointerType, sizeOf, type Type } from "../types.ts";
import { INT, isInteger, precisionOf } from "./type-rules.ts";

export function wrapped(value: bigint, type: IntegerType): bigint {
  if (isBool(type)) return value === 0n ? 0n : 1n;
  const bits = precisionOf(type);
  return type.signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export function constant(value: bigint | number, type: IntegerType, token: Token): Expression {
  return { kind: "constant", type, token, value: wrapped(BigInt(value), type) };
}

export function truthValue(truth: boolean, token: Token): Expression {
  return { kind: "constant", type: INT, token, value: truth ? 1n : 0n };
}

/** Gives nothing for a division by zero or a shift past the width: those are run-time findings. */
export function calculate(
  operator: ArithmeticOperator,
  a: bigint,
  b: bigint,
  type: IntegerType,
): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? undefined : a / b;
    case "%":
      return b === 0n ? undefined : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    default:
      if (b < 0n || b >= type.size * 8) return undefined;
      return operator === "<<" ? a << b : a >> b;
  }
}

export function holds<N extends bigint | number>(
  operator: ComparisonOperator,
  a: N,
  b: N,
): boolean {
  if (a === b) return operator === "==" || operator === "<=" || operator === ">=";
  return operator === "!=" || operator.startsWith(a < b ? "<" : ">");
}

/** A floating constant. It is an error unless it is folded into an integer. */
export function floating(real: number, type: Type, token: Token): Expression {
  const node = { kind: "builtin", name: "floating", args: [], type, token, real } as const;
  return node;
}

export function realOf(expression: Expression): number | undefined {
  return "real" in expression ? (expression.real as number) : undefined;
}

/** So many bytes into something with static storage, or with no `base` a plain number. */
export interface Address {
  readonly base?: object;
  readonly offset: bigint;
}

function moved(address: Address | undefined, bytes: bigint): Address | undefined {
  return address && { base: address.base, offset: BigInt.asUintN(64, address.offset + bytes) };
}

export function constantAddress(pointer: Expression): Address | undefined {
  switch (pointer.kind) {
    case "constant":
      return { offset: BigInt.asUintN(64, pointer.value) };
    case "convert":
      return pointer.type.kind === "pointer" ? constantAddress(pointer.operand) : undefined;
    case "address":
      return constantPlace(pointer.operand);
    case "offset": {
      if (pointer.right.kind !== "constant") return undefined;
      const bytes = pointer.right.value * BigInt(sizeOf((pointer.type as PointerType).target));
      return moved(constantAddress(pointer.left), pointer.operator === "+" ? bytes : -bytes);
    }
    default:
      return undefined;
  }
}

function constantPlace(place: Expression): Address | undefined {
  switch (place.kind) {
    case "variable":
    case "compound":
      return place.variable.storage === "static" ? { base: place.variable, offset: 0n } : undefined;
    case "function":
      return { base: place.function, offset: 0n };
    case "string":
      return { base: place, offset: 0n };
    case "dereference":
      return constantAddress(place.pointer);
    case "member":
      return moved(constantPlace(place.record), BigInt(place.member.offset));
    default:
      return undefined;
  }
}

/** Whether a scalar is true, if it is a constant of any kind. */
export function constantTruth(test: Expression): boolean | undefined {
  if (test.kind === "constant") return test.value !== 0n;
  if (test.type.kind !== "pointer") return realOf(test) === undefined ? undefined : !!realOf(test);
  const address = constantAddress(test);
  if (!address?.base) return address && address.offset !== 0n;
  return "weak" in address.base && address.base.weak ? undefined : true;
}

/** The same where it must still be evaluated, as `f() && 0` must. */
export function knownTruth(test: Expression): boolean | undefined {
  if (test.kind === "comma") return knownTruth(test.right);
  if (test.kind === "convert" && sizeOf(test.type) >= sizeOf(test.operand.type)) {
    return knownTruth(test.operand);
  }
  if (test.kind === "unary" && test.operator === "!") {
    const truth = knownTruth(test.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (test.kind === "logical") {
    const decisive = test.operator === "||";
    const [left, right] = [knownTruth(test.left), knownTruth(test.right)];
    if (left === decisive || right === decisive) return decisive;
    return left === right ? left : undefined;
  }
  const value = optimizedValue(test);
  return value === undefined ? constantTruth(test) : value !== 0n;
}

/** An integer's value as gcc's optimiser finds it, which sees through `const` variables. */
export function optimizedValue(expression: Expression): bigint | undefined {
  if (expression.kind === "constant") return expression.value;
  if (!isInteger(expression.type)) return undefined;
  const value = unwrappedValue(expression, expression.type);
  return value === undefined ? undefined : wrapped(BigInt(value), expression.type);
}

function unwrappedValue(expression: Expression, type: IntegerType): bigint | boolean | undefined {
  switch (expression.kind) {
    case "variable": {
      const value = expression.variable.initializer?.[0]?.value;
      const fixed = type.const && !type.volatile && !expression.variable.weak;
      return fixed && value?.kind === "constant" ? value.value : undefined;
    }
    case "convert":
      return optimizedValue(expression.operand);
    case "unary": {
      const value = optimizedValue(expression.operand);
      if (value === undefined) return undefined;
      if (expression.operator === "!") return value === 0n;
      return expression.operator === "-" ? -value : ~value;
    }
    case "arithmetic":
    case "compare": {
      const left = optimizedValue(expression.left);
      const right = left === undefined ? undefined : optimizedValue(expression.right);
      if (left === undefined || right === undefined) return undefined;
      if (expression.kind === "compare") return holds(expression.operator, left, right);
      return calculate(expression.operator, left, right, type);
    }
    default:
      return undefined;
  }
}
