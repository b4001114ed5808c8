// The expressions that bind tightest: names, literals, parentheses, and what follows them.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { gccBuiltin } from "./builtins.ts";
import { argumentList, call } from "./calls.ts";
import { noteLiteral } from "./constants.ts";
import { decayed } from "./conversions.ts";
import { ABANDONED } from "./cursor.ts";
import { kmodBuiltin } from "./kmod-builtins.ts";
import { characterLiteral, numberLiteral, stringLiteral, stringOf } from "./literals.ts";
import { dereference, memberOf, step, subscript } from "./lvalues.ts";
import type { Parser } from "./parser.ts";
import { compatible, unqualified } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

const FUNCTION_NAME = new Set(["__func__", "__FUNCTION__", "__PRETTY_FUNCTION__"]);

function undeclaredName(p: Parser, token: Token): never {
  const name = token.text;
  const where = p.function ? "(first use in this function)" : "here (not in a function)";
  p.undeclared(
    token,
    p.at("(") ? `implicit declaration of function '${name}'` : `'${name}' undeclared ${where}`,
  );
  p.outermost.names.set(name, { kind: "invalid", token });
  throw ABANDONED;
}

export function named(p: Parser, token: Token): Expression {
  const name = token.text;
  if (name.startsWith("__")) {
    if (FUNCTION_NAME.has(name)) return stringOf(p.function?.definition.name ?? "", token);
    if (name.startsWith("__builtin_") && p.at("(")) return gccBuiltin(p, token);
    if (name.startsWith("__kmod_") && p.at("(") && !p.scope.find(name))
      return kmodBuiltin(p, token);
  }
  const entity = p.lookUp(name) ?? undeclaredName(p, token);
  switch (entity.kind) {
    case "variable":
      return { kind: "variable", type: entity.type, token, variable: entity };
    case "function":
      return { kind: "function", type: entity.type, token, function: entity };
    case "enumerator":
      return { kind: "constant", type: entity.type, token, value: entity.value };
    case "typedef":
      return p.fail(token, `expected expression before '${name}'`);
    case "invalid":
      throw ABANDONED;
  }
}

/** generic: "_Generic" "(" assignment ("," (type-name | "default") ":" assignment)+ ")" */
function genericSelection(p: Parser): Expression {
  const token = p.next();
  p.expect("(");
  const selector = unqualified(decayed(p.grammar.assignment(p)).type);
  let chosen: Expression | undefined;
  let otherwise: Expression | undefined;
  while (p.accept(",")) {
    const at = p.token;
    const type = p.accept("default") ? undefined : p.grammar.typeName(p);
    p.expect(":");
    const value = p.grammar.assignment(p);
    if (!type) otherwise = value;
    else if (compatible(selector, type)) {
      if (chosen) p.error(at, "'_Generic' selector matches multiple associations");
      chosen = value;
    }
  }
  p.expect(")");
  return (
    chosen ??
    otherwise ??
    p.fail(
      token,
      `'_Generic' selector of type ${quoted(selector)} is not compatible with any association`,
    )
  );
}

/** primary: name | number | character | string | generic | "(" expression ")" | "(" block ")" */
export function primary(p: Parser): Expression {
  const { kind } = p.token;
  if (p.atIdentifier()) return named(p, p.next());
  if (kind === "number") return noteLiteral(p, numberLiteral(p));
  if (kind === "string") return stringLiteral(p);
  if (kind === "character") return noteLiteral(p, characterLiteral(p));
  if (p.at("_Generic")) return genericSelection(p);
  if (!p.at("(")) p.expected("expression");
  const open = p.next();
  const inner = p.at("{") ? p.grammar.statementExpression(p, open) : p.grammar.expression(p);
  p.expect(")");
  return inner;
}

/** postfix: primary ("[" expression "]" | arguments | "." name | "->" name | "++" | "--")* */
export function postfix(p: Parser, first: Expression): Expression {
  for (let operand = first; ; p.descend()) {
    const { token } = p;
    if (token.kind !== "punctuator") return operand;
    if (p.at("(")) {
      operand = call(p, operand, argumentList(p));
    } else if (p.accept("[")) {
      operand = subscript(p, operand, p.grammar.expression(p), token);
      p.expect("]");
    } else if (p.accept(".")) {
      operand = memberOf(p, operand, p.identifier(), token);
    } else if (p.accept("->")) {
      operand = memberOf(p, dereference(p, operand, token), p.identifier(), token);
    } else if (p.accept("++") || p.accept("--")) {
      operand = step(p, operand, token, true);
    } else {
      return operand;
    }
  }
}
