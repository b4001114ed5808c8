// The `__kmod_` builtins, by which kmod's headers reach the kernel.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { decayed, isLvalue } from "./conversions.ts";
import type { Parser } from "./parser.ts";
import { UNSIGNED_LONG, unqualified, VOID_POINTER } from "./type-rules.ts";

const TYPED_RESULT = new Set(["__kmod_call", "__kmod_value", "__kmod_next"]);

/** kmod-builtin: "(" (type-name | assignment)? ("," assignment)* ")" */
export function kmodBuiltin(p: Parser, token: Token): Expression {
  const name = token.text;
  p.expect("(");
  const typed = TYPED_RESULT.has(name) || name === "__kmod_type" || p.startsType(p.token);
  const typeArgument = typed ? p.grammar.typeName(p) : undefined;
  if (typeArgument) p.isComplete(typeArgument);
  const args: Expression[] = [];
  while (!p.accept(")")) {
    if (typed || args.length > 0) p.expect(",");
    const arg = p.grammar.assignment(p);
    if (name === "__kmod_place" && !isLvalue(arg)) p.fail(arg.token, "lvalue required");
    args.push(name === "__kmod_place" ? arg : decayed(arg));
  }
  let type: Type = VOID_POINTER;
  if (typeArgument && TYPED_RESULT.has(name)) type = unqualified(typeArgument);
  else if (name === "__kmod_address") type = UNSIGNED_LONG;
  else if (name === "__kmod_whole" && args[0]) type = unqualified(args[0].type);
  return { kind: "builtin", name, type, token, args, typeArgument };
}
