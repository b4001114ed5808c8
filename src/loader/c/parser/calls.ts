// Calls of functions.
import { adviseOnUse } from "../api-changes.ts";
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { FunctionType } from "../types.ts";
import { assigned } from "./assignment.ts";
import { asValue, promote } from "./conversions.ts";
import { checkFormat } from "./formats.ts";
import type { Parser } from "./parser.ts";
import { unqualified } from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

/** arguments: "(" (assignment ("," assignment)*)? ")" */
export function argumentList(p: Parser): Expression[] {
  p.expect("(");
  const args: Expression[] = [];
  if (p.accept(")")) return args;
  do args.push(p.grammar.assignment(p));
  while (p.accept(","));
  p.expect(")");
  return args;
}

interface Callee {
  readonly name: string;
  readonly token: Token;
  /** Whether it is one of the kernel's functions. */
  readonly library?: boolean;
}

export function convertArguments(
  p: Parser,
  { name, token, library }: Callee,
  type: FunctionType,
  args: readonly Expression[],
): Expression[] {
  const { parameters } = type;
  const tooFew = args.length < parameters.length;
  if (tooFew || (args.length > parameters.length && type.prototyped && !type.variadic)) {
    const change = library ? adviseOnUse(name, "call") : undefined;
    p.fail(token, `too ${tooFew ? "few" : "many"} arguments to function '${name}'`, {
      help: change?.help ?? `its type is ${quoted(type)}`,
    });
  }
  const api = library ? name : undefined;
  return args.map((arg, index) => {
    const parameter = parameters[index];
    if (!parameter) return promote(asValue(p, arg));
    const argument = `argument ${index + 1} of '${name}'`;
    return assigned(p, arg, parameter, { kind: "argument", at: arg.token, argument, api });
  });
}

function nameOf(callee: Expression): string {
  if (callee.kind === "function") return callee.function.name;
  if (callee.kind === "variable") return callee.variable.name;
  return (callee.kind === "member" && callee.member.name) || "<pointer>";
}

export function call(p: Parser, called: Expression, given: readonly Expression[]): Expression {
  const { token } = called;
  const pointer = asValue(p, called);
  if (pointer.type.kind !== "pointer" || pointer.type.target.kind !== "function") {
    const name = called.kind === "variable" ? ` '${called.variable.name}'` : "";
    p.fail(token, `called object${name} is not a function or function pointer`);
  }
  const type = pointer.type.target;
  const direct = pointer.kind === "address" && pointer.operand.kind === "function";
  const callee = direct ? pointer.operand : pointer;
  const known = callee.kind === "function" ? callee.function : undefined;
  const args = convertArguments(
    p,
    { name: nameOf(callee), token, library: known?.library },
    type,
    given,
  );
  const format = known && p.traits.get(known)?.format;
  if (format) checkFormat(p, format, args, token);
  if (type.result.kind === "record" && !p.isComplete(type.result)) {
    p.fail(token, `invalid use of undefined type ${quoted(type.result)}`);
  }
  return { kind: "call", type: unqualified(type.result), token, callee, args };
}
