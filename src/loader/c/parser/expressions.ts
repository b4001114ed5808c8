// The grammar of expressions, from the comma down to casts and prefix operators.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { alignOf, sizeOf, type Type } from "../types.ts";
import { choice } from "./conditional.ts";
import { asValue, castTo, condition, converted, decayed } from "./conversions.ts";
import { constant } from "./fold.ts";
import { compoundLiteral, unionOf } from "./initializers.ts";
import { addressOf, assign, compoundAssign, dereference, step } from "./lvalues.ts";
import { failIncomplete } from "./members.ts";
import { binary, unary } from "./operators.ts";
import type { Parser } from "./parser.ts";
import { postfix, primary } from "./primary.ts";
import { isScalar, similar, UNSIGNED_LONG, unqualified } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

const PRECEDENCE = new Map(
  ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"].flatMap(
    (operators, level) => operators.split(" ").map((operator) => [operator, level + 1] as const),
  ),
);
const COMPOUND_ASSIGNMENTS = new Set("+= -= *= /= %= &= |= ^= <<= >>=".split(" "));

/** expression: assignment ("," assignment)* */
export function expression(p: Parser): Expression {
  const { depth } = p;
  let left = assignment(p);
  while (p.at(",")) {
    const token = p.next();
    p.descend();
    const right = decayed(assignment(p));
    left = { kind: "comma", type: unqualified(right.type), token, left: decayed(left), right };
  }
  p.depth = depth;
  return left;
}

/** assignment: conditional (("=" | "+=" | "-=" | ...) assignment)? */
export function assignment(p: Parser): Expression {
  const target = conditional(p);
  if (!p.at("=") && !COMPOUND_ASSIGNMENTS.has(p.token.text)) return target;
  const token = p.next();
  p.descend();
  const value = assignment(p);
  p.depth--;
  return (token.text === "=" ? assign : compoundAssign)(p, target, value, token);
}

/** conditional: operation ("?" expression? ":" conditional)? */
export function conditional(p: Parser): Expression {
  const first = operation(p, 1);
  if (!p.at("?")) return first;
  const token = p.next();
  const test = condition(p, first);
  p.descend();
  const middle = p.at(":") ? undefined : expression(p);
  p.expect(":");
  const last = conditional(p);
  p.depth--;
  return choice(p, test, middle, last, token);
}

/** operation: cast (binary-operator cast)*, of the operators that bind at least as `lowest` does. */
function operation(p: Parser, lowest: number): Expression {
  const { depth } = p;
  let left = cast(p);
  for (;;) {
    const level = PRECEDENCE.get(p.token.text);
    if (level === undefined || level < lowest) break;
    const token = p.next();
    left = binary(p, token.text, left, operation(p, level + 1), token);
    if (left.kind !== "constant") p.descend();
  }
  p.depth = depth;
  return left;
}

function parenthesizedType(p: Parser): Type | undefined {
  if (!p.at("(") || !p.startsType(p.peek(1))) return undefined;
  p.next();
  const type = p.grammar.typeName(p);
  p.expect(")");
  return type;
}

/** cast: "(" type-name ")" (cast | braced-initializer) | prefix */
function cast(p: Parser): Expression {
  const { depth, token } = p;
  p.descend();
  const type = parenthesizedType(p);
  let result: Expression;
  if (!type) result = prefix(p);
  else if (p.at("{")) result = postfix(p, compoundLiteral(p, type, token));
  else result = explicitConversion(p, cast(p), type, token);
  p.depth = depth;
  return result;
}

function explicitConversion(p: Parser, operand: Expression, type: Type, token: Token): Expression {
  if (type.kind === "void") return converted(decayed(operand), type);
  const value = asValue(p, operand);
  if (type.kind === "record") {
    if (similar(type, value.type)) return value;
    if (type.record.keyword === "union") return unionOf(p, type, value, token);
    p.fail(token, "conversion to non-scalar type requested");
  }
  if (!isScalar(type)) p.fail(token, `cast specifies ${type.kind} type`);
  if (!isScalar(value.type)) {
    if (type.kind === "pointer") p.fail(token, "cannot convert to a pointer type");
    p.fail(token, "aggregate value used where an integer was expected");
  }
  return castTo(value, type);
}

/** prefix: ("++" | "--" | "&" | "*" | "+" | "-" | "~" | "!") cast | measure | postfix */
function prefix(p: Parser): Expression {
  const { token } = p;
  switch (token.text) {
    case "++":
    case "--":
      return step(p, operandOf(p), token, false);
    case "&":
      return addressOf(p, operandOf(p), token);
    case "*":
      return dereference(p, operandOf(p), token);
    case "+":
    case "-":
    case "~":
    case "!":
      return unary(p, token, operandOf(p));
    case "__extension__":
      return operandOf(p);
    case "sizeof":
    case "_Alignof":
    case "__alignof":
    case "__alignof__":
      return measure(p);
    default:
      if (p.at("&&") && p.peek(1).kind === "name") {
        p.unsupported(token, "the address of a label", "use a switch");
      }
      return postfix(p, primary(p));
  }
}

function operandOf(p: Parser): Expression {
  p.next();
  return cast(p);
}

/** measure: ("sizeof" | "_Alignof") ("(" type-name ")" | cast) */
function measure(p: Parser): Expression {
  const token = p.next();
  const written = parenthesizedType(p);
  let operand: Expression | undefined;
  if (!written) operand = cast(p);
  else if (p.at("{")) operand = postfix(p, compoundLiteral(p, written, token));
  const type = operand?.type ?? (written as Type);
  if (operand?.kind === "member" && operand.member.bits) {
    p.fail(token, `'${token.text}' applied to a bit-field`);
  }
  if (type.kind !== "void" && !p.isComplete(type)) {
    const message = `invalid application of '${token.text}' to incomplete type ${quoted(type)}`;
    if (type.kind === "record") failIncomplete(p, type, token, message);
    p.fail(token, message);
  }
  if (token.text !== "sizeof")
    return constant(operand ? alignmentOf(operand) : alignOf(type), UNSIGNED_LONG, token);
  if (token.expansion?.use.text.startsWith("_IO")) p.ioctlArgument = type;
  return constant(sizeOf(type), UNSIGNED_LONG, token);
}

function alignmentOf(operand: Expression): number {
  const natural = alignOf(operand.type);
  if (operand.kind === "variable") return Math.max(operand.variable.align, natural);
  return operand.kind === "member" ? Math.min(natural, alignOf(operand.record.type)) : natural;
}
