// Inline assembly. With no instructions it is a barrier, and with any it is refused.
import type { Expression } from "../tree.ts";
import { parenthesized } from "./attributes.ts";
import { decayed } from "./conversions.ts";
import { KEYWORDS } from "./keywords.ts";
import { stringLiteral, textOf } from "./literals.ts";
import type { Parser } from "./parser.ts";
import { VOID } from "./type-rules.ts";

/** operand: ("[" name "]")? string ("(" expression ")")? | name */
function operand(p: Parser, evaluated: Expression[]): void {
  if (p.atIdentifier()) {
    p.next();
    return;
  }
  if (p.accept("[")) {
    p.identifier();
    p.expect("]");
  }
  const constraint = stringLiteral(p);
  if (!p.at("(")) return;
  const value = parenthesized(p, p.grammar.expression);
  if (value.kind !== "variable" && !/[=m]/.test(textOf(constraint) ?? ""))
    evaluated.push(decayed(value));
}

/** assembly: "asm" ("volatile" | "inline" | "goto")* "(" string (":" (operand ","?)*)* ")" */
export function assembly(p: Parser): Expression {
  const token = p.next();
  while (/^(?:volatile|inline|goto)$/.test(KEYWORDS.get(p.token.text) ?? "")) p.next();
  p.expect("(");
  if (textOf(stringLiteral(p))?.trim()) p.unsupported(token, "inline assembly");
  const evaluated: Expression[] = [];
  while (p.accept(":") || p.accept("::")) {
    if (p.at(":") || p.at("::") || p.at(")")) continue;
    do operand(p, evaluated);
    while (p.accept(","));
  }
  p.expect(")");
  const barrier: Expression = {
    kind: "builtin",
    name: "__builtin_barrier",
    type: VOID,
    token,
    args: [],
  };
  return evaluated.reduceRight(
    (right, left) => ({ kind: "comma", type: VOID, token, left, right }),
    barrier,
  );
}
