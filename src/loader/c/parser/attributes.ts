// Attributes, and the small constructs that both declarations and records can hold.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { optimizedValue } from "./fold.ts";
import { stringLiteral, textOf } from "./literals.ts";
import type { Attributes, Parser } from "./parser.ts";

const MAX_ALIGNMENT = 2 ** 28;
/** Those that would change what the code does, and so cannot be ignored as the rest are. */
const UNSUPPORTED = new Set([
  "alias",
  "ifunc",
  "mode",
  "vector_size",
  "scalar_storage_order",
  "weakref",
]);

export function requireConstant(p: Parser, expression: Expression, message: string): bigint {
  return optimizedValue(expression) ?? p.fail(expression.token, message);
}

export function integerConstant(p: Parser, message: string): bigint {
  return requireConstant(p, p.grammar.conditional(p), message);
}

export function alignment(p: Parser): number {
  const { token } = p;
  const value = integerConstant(p, "requested alignment is not an integer constant");
  if (value < 0n || value & (value - 1n)) {
    p.fail(token, `requested alignment '${value}' is not a positive power of 2`);
  }
  if (value > MAX_ALIGNMENT) {
    p.fail(token, `requested alignment '${value}' exceeds maximum ${MAX_ALIGNMENT}`);
  }
  return Number(value);
}

export function parenthesized<Result>(p: Parser, rule: (p: Parser) => Result): Result {
  p.expect("(");
  const result = rule(p);
  p.expect(")");
  return result;
}

export function plainName({ text }: Token): string {
  return text.replace(/^__(.+)__$/, "$1");
}

function text(p: Parser): string {
  return textOf(stringLiteral(p)) ?? "";
}

function format(p: Parser): Attributes["format"] {
  const style = plainName(p.next());
  const position = () => {
    p.expect(",");
    return Number(integerConstant(p, "'format' attribute argument is not an integer constant"));
  };
  return { style, index: position(), first: position() };
}

/** attribute: name ("(" arguments ")")? */
function attribute(p: Parser, into: Attributes): void {
  if (p.token.kind !== "name") p.expected("')'");
  const token = p.next();
  const name = plainName(token);
  if (name === "packed" || name === "weak" || name === "noreturn") into[name] = true;
  else if (name === "warn_unused_result") into.mustCheck = true;
  else if (name === "section" || name === "error") into[name] = parenthesized(p, text);
  else if (name === "cleanup") into.cleanup = parenthesized(p, () => p.identifier());
  else if (name === "format") into.format = parenthesized(p, format);
  else if (name === "aligned") {
    into.aligned = Math.max(into.aligned ?? 0, p.at("(") ? parenthesized(p, alignment) : 16);
  } else if (UNSUPPORTED.has(name)) p.unsupported(token, `the '${name}' attribute`);
  else if (p.at("(")) p.skipParentheses();
}

export function isAttribute({ text }: Token): boolean {
  return text === "__attribute__" || text === "__attribute";
}

/** attributes: ("__attribute__" "(" "(" attribute? ("," attribute?)* ")" ")")* */
export function attributes(p: Parser, into: Attributes = {}): Attributes {
  while (isAttribute(p.token)) {
    p.next();
    p.expect("(");
    p.expect("(");
    do if (!p.at(",") && !p.at(")")) attribute(p, into);
    while (p.accept(","));
    p.expect(")");
    p.expect(")");
  }
  return into;
}

/** static-assertion: "_Static_assert" "(" conditional ("," string)? ")" ";" */
function staticAssertion(p: Parser): void {
  const token = p.next();
  p.expect("(");
  const value = integerConstant(p, "expression in static assertion is not constant");
  const reason = p.accept(",") ? `: "${text(p)}"` : "";
  p.expect(")");
  p.semicolon();
  if (value === 0n) p.error(token, `static assertion failed${reason}`);
}

/** pack: "__kmod_pragma_pack" "(" (("push" | "pop" | name | number) ","?)* ")" */
function pragmaPack(p: Parser): void {
  p.next();
  p.expect("(");
  const { packing } = p;
  if (p.at(")")) packing[packing.length - 1] = 0;
  while (!p.accept(")")) {
    if (p.atEnd) p.expected("')'");
    const token = p.next();
    if (token.text === "push") packing.push(packing.at(-1) ?? 0);
    else if (token.text === "pop" && packing.length > 1) packing.pop();
    else if (/^(?:[01248]|16)$/.test(token.text)) packing[packing.length - 1] = Number(token.text);
    else if (token.kind === "number") {
      p.warn(token, `alignment must be a small power of two, not ${token.text}`);
    }
  }
}

/** Parses what stands where a declaration can but declares nothing, if that is next. */
export function directive(p: Parser): boolean {
  if (p.at("_Static_assert")) staticAssertion(p);
  else if (p.at("__kmod_pragma_pack")) pragmaPack(p);
  else return false;
  return true;
}
