// Statements. As they are parsed, `reachable` follows control, and code that it cannot reach is
// left out: drivers count on gcc to drop what `if (IS_ENABLED(...))` guards.
import type { Token } from "../token.ts";
import type { Block, Expression, Statement } from "../tree.ts";
import { assembly } from "./assembly.ts";
import { attributes, isAttribute, parenthesized } from "./attributes.ts";
import { asValue, condition, decayed, promote, rvalue } from "./conversions.ts";
import { ABANDONED } from "./cursor.ts";
import { declaration } from "./declarations.ts";
import { expression } from "./expressions.ts";
import { knownTruth, optimizedValue } from "./fold.ts";
import { KEYWORDS } from "./keywords.ts";
import { label, localLabels, refuseDuplicates, requireDefined } from "./labels.ts";
import type { Parser } from "./parser.ts";
import { type Breakable, type FunctionState, Scope, type SwitchState } from "./scope.ts";
import { expressionStatement, jump, returnStatement } from "./simple-statements.ts";
import { atUnknownType } from "./specifiers.ts";
import { isInteger, unqualified, VOID } from "./type-rules.ts";

function atDeclaration(p: Parser): boolean {
  while (p.at("__extension__")) p.next();
  if (p.token.kind !== "name") return false;
  if (p.at("_Static_assert") || p.at("__kmod_pragma_pack")) return true;
  if (!isAttribute(p.token)) return p.startsSpecifiers(p.token) || atUnknownType(p);
  // Before a bare semicolon they are the statement's, as `fallthrough` is.
  const start = p.position;
  attributes(p);
  if (p.at(";")) return false;
  p.seek(start);
  return true;
}

function localDeclaration(p: Parser, f: FunctionState, out: Statement[]): void {
  const start = out.length;
  const heading = declaration(p, out);
  if (heading) p.unsupported(heading.name, "nested functions", "is a '}' missing above?");
  if (f.reachable) return;
  // A later label can bring the variable into use, but nothing runs its initializer.
  for (const each of out.slice(start))
    if (each.kind === "declare") each.variable.initializer = undefined;
}

/** Parses what `rule` does in a scope of its own, and makes a block of it. */
function scoped(
  p: Parser,
  f: FunctionState,
  rule: (body: Statement[]) => void,
  scope = new Scope(p.scope),
): Block {
  const { token, scope: outer } = p;
  const { cleanups } = f;
  const body: Statement[] = [];
  p.scope = scope;
  rule(body);
  requireDefined(p, scope.labels);
  p.scope = outer;
  f.cleanups = cleanups;
  return { kind: "block", token, end: p.previous, body };
}

/**
 * block: "{" (local-labels | label | declaration | statement)* "}"
 *
 * `takeLast` is given the expression of the last statement, which then stays out of the block.
 */
export function block(
  p: Parser,
  f: FunctionState,
  scope?: Scope,
  takeLast?: (last: Expression) => void,
): Block {
  const item = (body: Statement[]) => {
    if (label(p, f, body)) return;
    if (p.at("__label__")) localLabels(p);
    else if (atDeclaration(p)) localDeclaration(p, f, body);
    else statement(p, f, body, takeLast);
  };
  const items = (body: Statement[]) => {
    p.expect("{");
    while (!p.accept("}")) {
      if (p.atEnd) p.expected("declaration or statement");
      const { loop, breakable, switch: enclosing } = f;
      if (p.recovering(() => item(body))) continue;
      Object.assign(f, { loop, breakable, switch: enclosing });
      f.lost++;
    }
  };
  return scoped(p, f, items, scope);
}

/** statement-expression: "(" block ")" */
export function statementExpression(p: Parser, token: Token): Expression {
  const f =
    p.function ?? p.fail(token, "braced-group within expression allowed only inside a function");
  const { reachable, entries, lost, switch: enclosing } = f;
  const { inStaticInitializer } = p;
  f.switch = undefined;
  p.inStaticInitializer = false;
  let result: Expression | undefined;
  let body = block(p, f, undefined, (last) => {
    result = rvalue(last);
  });
  Object.assign(f, { reachable, entries, switch: enclosing });
  p.inStaticInitializer = inStaticInitializer;
  if (!result && f.lost > lost) throw ABANDONED;
  if (result && result.type.kind !== "void") {
    if (body.body.length === 0 && result.kind === "constant") return result;
    return { kind: "statements", type: unqualified(result.type), token, body, result };
  }
  if (result) {
    const last: Statement = {
      kind: "expression",
      token: result.token,
      end: body.end,
      expression: result,
    };
    body = { ...body, body: [...body.body, last] };
  }
  return { kind: "statements", type: VOID, token, body };
}

/** The body of an `if`, a loop or a `switch`. */
function substatement(p: Parser, f: FunctionState): Block {
  const whole = scoped(p, f, (body) => {
    while (label(p, f, body));
    if (atDeclaration(p)) p.expected("expression");
    statement(p, f, body);
  });
  const [only] = whole.body;
  return whole.body.length === 1 && only?.kind === "block" ? only : whole;
}

function test(p: Parser): Expression {
  return condition(p, expression(p));
}

/** if: "if" "(" expression ")" statement ("else" statement)? */
function ifStatement(p: Parser, f: FunctionState, token: Token): Statement {
  const tested = parenthesized(p, test);
  const truth = knownTruth(tested);
  f.reachable = truth !== false;
  const whenTrue = substatement(p, f);
  const fallsOut = f.reachable;
  f.reachable = truth !== true;
  const whenFalse = p.accept("else") ? substatement(p, f) : undefined;
  f.reachable ||= fallsOut;
  return { kind: "if", token, end: p.previous, test: tested, whenTrue, whenFalse };
}

function loopBody(p: Parser, f: FunctionState, exits: Breakable): Block {
  const { loop, breakable } = f;
  f.loop = exits;
  f.breakable = exits;
  const body = substatement(p, f);
  Object.assign(f, { loop, breakable });
  return body;
}

function loopAfter(
  p: Parser,
  f: FunctionState,
  token: Token,
  tested?: Expression,
  step?: Expression,
): Statement {
  const truth = tested ? knownTruth(tested) : true;
  const exits = { broken: false, continued: false };
  f.reachable = truth !== false;
  const body = loopBody(p, f, exits);
  f.reachable = exits.broken || truth !== true;
  return { kind: "loop", token, end: p.previous, test: tested, step, body, testsFirst: true };
}

/** do: "do" statement "while" "(" expression ")" ";" */
function doStatement(p: Parser, f: FunctionState, token: Token): Statement {
  const exits = { broken: false, continued: false };
  const body = loopBody(p, f, exits);
  p.expect("while");
  const tested = parenthesized(p, test);
  f.reachable = exits.broken || ((f.reachable || exits.continued) && knownTruth(tested) !== true);
  return { kind: "loop", token, end: p.semicolon(), test: tested, body, testsFirst: false };
}

/** for: "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement */
function forStatement(p: Parser, f: FunctionState, token: Token): Statement {
  const whole = scoped(p, f, (body) => {
    p.expect("(");
    if (atDeclaration(p)) localDeclaration(p, f, body);
    else if (!p.accept(";")) body.push(expressionStatement(p, f, p.token, expression(p)));
    const tested = p.at(";") ? undefined : test(p);
    p.expect(";");
    const step = p.at(")") ? undefined : decayed(expression(p));
    p.expect(")");
    body.push(loopAfter(p, f, token, tested, step));
  });
  return { ...whole, token };
}

/** switch: "switch" "(" expression ")" statement */
function switchStatement(p: Parser, f: FunctionState, token: Token): Statement {
  const value = promote(asValue(p, parenthesized(p, expression)));
  if (!isInteger(value.type)) p.fail(token, "switch quantity not an integer");
  const state: SwitchState = {
    type: value.type,
    known: optimizedValue(value),
    written: [],
    cases: [],
  };
  const exits = { broken: false, continued: false };
  const { breakable, switch: enclosing } = f;
  Object.assign(f, { breakable: exits, switch: state, reachable: false });
  const body = substatement(p, f);
  Object.assign(f, { breakable, switch: enclosing });
  refuseDuplicates(p, state.written);
  const { cases, otherwise, known } = state;
  f.entries -= cases.length + (otherwise ? 1 : 0);
  f.reachable ||= exits.broken || !(otherwise || (known !== undefined && cases.length > 0));
  return { kind: "switch", token, end: p.previous, value, body, cases, otherwise };
}

function keywordStatement(p: Parser, f: FunctionState, live: boolean): Statement | undefined {
  const { token } = p;
  switch (KEYWORDS.get(token.text)) {
    case "if":
      return ifStatement(p, f, p.next());
    case "while":
      return loopAfter(p, f, p.next(), parenthesized(p, test));
    case "do":
      return doStatement(p, f, p.next());
    case "for":
      return forStatement(p, f, p.next());
    case "switch":
      return switchStatement(p, f, p.next());
    case "return":
      return returnStatement(p, f, p.next());
    case "goto":
    case "break":
    case "continue":
      return jump(p, f, p.next(), live);
    case "asm":
      return expressionStatement(p, f, token, assembly(p));
    case "else":
      return p.fail(token, "'else' without a previous 'if'");
    default:
      return undefined;
  }
}

/** statement: block | if | while | do | for | switch | return | jump | assembly | expression? ";" */
function statement(
  p: Parser,
  f: FunctionState,
  out: Statement[],
  takeLast?: (last: Expression) => void,
): void {
  if (p.accept(";")) return;
  const { token } = p;
  const { reachable, entries } = f;
  p.descend();
  let parsed: Statement | undefined;
  if (p.at("{")) {
    parsed = block(p, f);
  } else {
    // A label further in may lead back to its start, so it is taken as reached until that is known.
    f.reachable = true;
    parsed = keywordStatement(p, f, reachable);
    const value = parsed ? undefined : expression(p);
    if (value && takeLast && endsBlock(p)) takeLast(decayed(value));
    else if (value) parsed = expressionStatement(p, f, token, value);
  }
  p.depth--;
  if (!reachable && f.entries === entries) f.reachable = false;
  else if (parsed) out.push(parsed);
}

/** Whether only semicolons come before the `}`. */
function endsBlock(p: Parser): boolean {
  let ahead = 0;
  while (p.peek(ahead).text === ";") ahead++;
  return ahead > 0 && p.peek(ahead).text === "}";
}
