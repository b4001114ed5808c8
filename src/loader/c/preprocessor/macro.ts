// What a `#define` says.
import type { Diagnostics } from "../diagnostics.ts";
import type { Token } from "../token.ts";
import { type Lexeme, spell } from "./lexer.ts";

export interface Macro {
  readonly name: Token;
  /** Unset for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  /** Whether the last parameter takes all the arguments that are left. */
  readonly variadic: boolean;
  readonly body: readonly Lexeme[];
  /** For each token of the body, the index of the parameter that it names, or -1. */
  readonly slots: readonly number[];
  /** Gives the one token that `__LINE__` or one of its kin stands for. */
  readonly compute?: (use: Lexeme) => Lexeme;
}

class Malformed extends Error {
  readonly at: Token;

  constructor(at: Token, message: string) {
    super(message);
    this.at = at;
  }
}

/** parameters: "(" (name ",")* (name | name? "...")? ")" */
function parseParameters(line: readonly Lexeme[]) {
  const indexes = new Map<string, number>();
  let variadic = false;
  let at = 2;
  const unexpected = (wanted: string) => {
    const found = line[at] ? `, found "${line[at]?.text}"` : " before end of line";
    return new Malformed(line[at] ?? (line.at(-1) as Token), `expected ${wanted}${found}`);
  };
  while (line[at]?.text !== ")") {
    if (variadic) throw unexpected("')' after \"...\"");
    if (indexes.size > 0) {
      if (line[at]?.text !== ",") throw unexpected("',' or ')'");
      at++;
    }
    const token = line[at];
    if (token?.kind !== "name" && token?.text !== "...") throw unexpected("parameter name");
    const name = token.kind === "name" ? token.text : "__VA_ARGS__";
    if (indexes.has(name)) throw new Malformed(token, `duplicate macro parameter "${name}"`);
    indexes.set(name, indexes.size);
    if (token.kind === "name") at++;
    variadic = line[at]?.text === "...";
    if (variadic) at++;
  }
  return { indexes, variadic, bodyStart: at + 1 };
}

/** The index of the ")" that matches the "(" at `open`, or -1. */
export function closingParenthesis(tokens: readonly Token[], open: number): number {
  if (tokens[open]?.text !== "(") return -1;
  for (let at = open, depth = 0; at < tokens.length; at++) {
    const { text } = tokens[at] as Token;
    if (text === "(") depth++;
    else if (text === ")" && --depth === 0) return at;
  }
  return -1;
}

export function isOptional(macro: Macro, at: number): boolean {
  return macro.variadic && macro.body[at]?.text === "__VA_OPT__";
}

function checkEnds(tokens: readonly Token[], what: string): void {
  const paste = [tokens[0], tokens.at(-1)].find((token) => token?.text === "##");
  if (paste) throw new Malformed(paste, `'##' cannot appear at either end of ${what}`);
}

function checkBody(macro: Macro): void {
  const { body, slots } = macro;
  checkEnds(body, "a macro expansion");
  if (!macro.parameters) return;
  let optionalEnd = -1;
  body.forEach((token, at) => {
    if (token.text === "#" && (slots[at + 1] ?? -1) < 0 && !isOptional(macro, at + 1)) {
      throw new Malformed(token, "'#' is not followed by a macro parameter");
    }
    if (!isOptional(macro, at)) return;
    if (at < optionalEnd) throw new Malformed(token, "__VA_OPT__ may not appear in a __VA_OPT__");
    optionalEnd = closingParenthesis(body, at + 1);
    if (optionalEnd < 0) throw new Malformed(token, "unterminated __VA_OPT__");
    checkEnds(body.slice(at + 2, optionalEnd), "__VA_OPT__");
  });
}

/** `line` is what follows `#define`, and starts with a name. */
export function parseMacro(line: readonly Lexeme[], diagnostics: Diagnostics): Macro | undefined {
  try {
    const list = line[1]?.text === "(" && !line[1].spaceBefore ? parseParameters(line) : undefined;
    const body = line.slice(list?.bodyStart ?? 1);
    const macro: Macro = {
      name: line[0] as Token,
      parameters: list && [...list.indexes.keys()],
      variadic: list?.variadic ?? false,
      body,
      slots: body.map(({ text }) => list?.indexes.get(text) ?? -1),
    };
    checkBody(macro);
    return macro;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    diagnostics.error(error.at, error.message);
    return undefined;
  }
}

export function isSameDefinition(a: Macro, b: Macro): boolean {
  return a.parameters?.join() === b.parameters?.join() && spell(a.body) === spell(b.body);
}
