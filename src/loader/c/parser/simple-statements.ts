// The statements that hold no other: jumps, and expressions.
import type { Token } from "../token.ts";
import type { Expression, Statement } from "../tree.ts";
import { assigned } from "./assignment.ts";
import { converted, decayed } from "./conversions.ts";
import { expression } from "./expressions.ts";
import { namedLabel } from "./labels.ts";
import type { Parser } from "./parser.ts";
import type { FunctionState } from "./scope.ts";
import { VOID } from "./type-rules.ts";

/** return: "return" expression? ";" */
export function returnStatement(p: Parser, f: FunctionState, token: Token): Statement {
  const { result } = f.definition.type;
  let value = p.at(";") ? undefined : expression(p);
  if (result.kind !== "void") {
    if (value) value = assigned(p, value, result, { kind: "return", at: value.token });
    else p.error(token, "'return' with no value, in function returning non-void");
  } else if (value && value.type.kind !== "void") {
    p.error(value.token, "'return' with a value, in function returning void");
    value = converted(decayed(value), VOID);
  }
  f.reachable = false;
  return { kind: "return", token, end: p.semicolon(), value };
}

/** jump: ("goto" name | "break" | "continue") ";" */
export function jump(p: Parser, f: FunctionState, token: Token, live: boolean): Statement {
  f.reachable = false;
  if (token.text === "goto") {
    if (p.at("*")) p.unsupported(token, "computed goto", "use a switch");
    const name = p.identifier();
    const target = namedLabel(p, f, name);
    target.firstUse ??= name;
    return { kind: "goto", token, end: p.semicolon(), label: target.label };
  }
  if (token.text === "break") {
    if (!f.breakable) p.fail(token, "break statement not within loop or switch");
    f.breakable.broken ||= live;
    return { kind: "break", token, end: p.semicolon() };
  }
  if (!f.loop) p.fail(token, "continue statement not within a loop");
  f.loop.continued ||= live;
  return { kind: "continue", token, end: p.semicolon() };
}

export function expressionStatement(
  p: Parser,
  f: FunctionState,
  token: Token,
  value: Expression,
): Statement {
  const callee =
    value.kind === "call" && value.callee.kind === "function" ? value.callee.function : undefined;
  const traits = callee && p.traits.get(callee);
  if (traits?.mustCheck && value.type.kind !== "void") {
    const declared = "declared with attribute 'warn_unused_result'";
    p.warn(value.token, `ignoring return value of '${callee?.name}' ${declared}`);
  }
  const stops = value.kind === "builtin" && /^__builtin_(?:unreachable|trap)$/.test(value.name);
  if (stops || traits?.noreturn) f.reachable = false;
  return { kind: "expression", token, end: p.semicolon(), expression: decayed(value) };
}
