// `#if` and its kin: which lines count.
import { blamed, type Token } from "../token.ts";
import type { Budget } from "./budget.ts";
import { holds } from "./condition.ts";
import { Expander, type FindMacro, streamOf } from "./expander.ts";
import { FEATURE_TESTS } from "./features.ts";
import { type HeaderName, parseHeaderName } from "./header-name.ts";
import { derive, endAt, type Lexeme, spell } from "./lexer.ts";

/** What a condition can ask about. */
export interface Environment {
  readonly find: FindMacro;
  readonly budget: Budget;
  hasInclude(header: HeaderName): boolean;
}

export const OPENS_GROUP = new Set(["if", "ifdef", "ifndef"]);
export const CONTINUES_GROUP = new Set(["elif", "elifdef", "elifndef", "else"]);

function isOperator(name: string): boolean {
  return FEATURE_TESTS.has(name) || name === "__has_include" || name === "__has_include_next";
}

function isDefined(name: string, { find }: Environment): boolean {
  return find(name) !== undefined || isOperator(name);
}

/** defined: "defined" (name | "(" name ")") */
function readDefined(operator: Token, expander: Expander, environment: Environment): boolean {
  const { diagnostics } = environment.budget;
  const first = expander.nextAsWritten();
  const name = first.text === "(" ? expander.nextAsWritten() : first;
  if (name.kind !== "name") {
    diagnostics.fatal(operator, 'operator "defined" requires an identifier');
  }
  if (name !== first && expander.nextAsWritten().text !== ")") {
    diagnostics.fatal(name, "missing ')' after \"defined\"");
  }
  return isDefined(name.text, environment);
}

/** feature: operator "(" token* ")" */
function readFeature(operator: Token, expander: Expander, environment: Environment): boolean {
  const { diagnostics } = environment.budget;
  const malformed = () => diagnostics.fatal(operator, `"${operator.text}" needs an operand in ()`);
  if (expander.next().text !== "(") malformed();
  const operand: Lexeme[] = [];
  // `linux` is a macro, and must stay as it is in <linux/fs.h>.
  const read = () => (operand[0]?.text === "<" ? expander.nextAsWritten() : expander.next());
  for (let token = read(); token.text !== ")"; token = read()) {
    if (token.kind === "end") malformed();
    operand.push(token);
  }
  const test = FEATURE_TESTS.get(operator.text);
  if (test) return test(spell(operand));
  return environment.hasInclude(parseHeaderName(operand) ?? malformed());
}

/** Whether the group after `#if`, `#elif` or one of their kin is taken. `line` follows `keyword`. */
export function isTaken(
  keyword: Token,
  line: readonly Lexeme[],
  environment: Environment,
): boolean {
  const { budget, find } = environment;
  if (keyword.text === "else") return true;
  if (keyword.text.endsWith("def")) {
    const [name] = line;
    if (name?.kind !== "name") {
      const message = `no macro name given in #${keyword.text} directive`;
      return budget.diagnostics.fatal(name ?? keyword, message);
    }
    return isDefined(name.text, environment) !== keyword.text.endsWith("ndef");
  }
  const expander = new Expander(streamOf(line, endAt(keyword)), find, budget);
  const tokens: Token[] = [];
  for (let token = expander.next(); token.kind !== "end"; token = expander.next()) {
    const read = token.text === "defined" ? readDefined : isOperator(token.text) && readFeature;
    if (!read) tokens.push(token);
    else tokens.push(derive(token, "number", read(token, expander, environment) ? "1" : "0"));
  }
  if (tokens.length === 0) {
    budget.diagnostics.fatal(blamed(keyword), `#${keyword.text} with no expression`);
  }
  return holds(tokens, budget.diagnostics);
}
