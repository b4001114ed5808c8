// A place in a list of tokens, and what happens when the next one is wrong.
import { MAX_NESTING } from "../../limits.ts";
import type { Diagnostic, Diagnostics } from "../diagnostics.ts";
import { blamed, type Token } from "../token.ts";
import { KEYWORDS } from "./keywords.ts";

export type Details = Pick<Diagnostic, "help" | "notes">;

/** Thrown to give up on a statement or a declaration, once the reason has been reported. */
export const ABANDONED = new Error("a syntax error was not recovered from");

export class Cursor {
  position = 0;
  token: Token;
  /** How deep in the syntax tree the token is. */
  depth = 0;

  constructor(
    public tokens: readonly Token[],
    public diagnostics: Diagnostics,
  ) {
    this.token = this.peek(0);
  }

  peek(ahead: number): Token {
    return (this.tokens[this.position + ahead] ?? this.tokens.at(-1)) as Token;
  }

  get previous(): Token {
    return this.tokens[this.position - 1] ?? this.token;
  }

  get atEnd(): boolean {
    return this.token.kind === "end";
  }

  seek(position: number): void {
    this.position = position;
    this.token = this.peek(0);
  }

  next(): Token {
    const token = this.token;
    if (token.kind !== "end") this.token = this.tokens[++this.position] as Token;
    return token;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  accept(text: string): boolean {
    if (this.token.text !== text) return false;
    this.next();
    return true;
  }

  expect(text: string): Token {
    return this.token.text === text ? this.next() : this.expected(`'${text}'`);
  }

  atIdentifier(): boolean {
    return this.token.kind === "name" && !KEYWORDS.has(this.token.text);
  }

  identifier(): Token {
    return this.atIdentifier() ? this.next() : this.expected("identifier");
  }

  /** One that is missing at the end of a line is reported there, and taken as read. */
  semicolon(wanted = "';'"): Token {
    if (this.at(";")) return this.next();
    const last = blamed(this.previous);
    if (blamed(this.token).line === last.line && !this.at("}")) this.expected(wanted);
    const after = { ...last, column: last.column + last.text.length, text: " " };
    this.error(after, `expected ${wanted} ${placeOf(this.token)}`);
    return this.previous;
  }

  expected(what: string): never {
    this.fail(this.token, `expected ${what} ${placeOf(this.token)}`);
  }

  error(at: Token, message: string, details?: Details): void {
    // Each open block would otherwise miss its brace at the end of the input.
    const last = this.diagnostics.list.at(-1);
    if (last?.severity === "error" && last.at === at) return;
    this.diagnostics.error(at, message, details);
  }

  fail(at: Token, message: string, details?: Details): never {
    this.error(at, message, details);
    throw ABANDONED;
  }

  /** Goes one level down the tree. The caller puts `depth` back. */
  descend(): void {
    if (++this.depth <= MAX_NESTING) return;
    this.diagnostics.fatal(this.token, `the code is nested more than ${MAX_NESTING} levels deep`, {
      help: "This is a limit of kmod's: split the expression or the function.",
    });
  }

  /** Passes over a `(` and all up to its `)`. */
  skipParentheses(): void {
    this.expect("(");
    for (let open = 1; open > 0; this.next()) {
      if (this.atEnd) this.expected("')'");
      if (this.at("(")) open++;
      else if (this.at(")")) open--;
    }
  }

  /** Moves past the statement or declaration that begins at `start` and is wrong at this token. */
  skipConstruct(start: number): void {
    const wrong = this.position;
    this.seek(start);
    let braces = 0;
    let parentheses = 0;
    // Only in the head of a `for` does a semicolon within parentheses end nothing.
    let inLoopHead = false;
    while (!this.atEnd) {
      if (this.at("}") && braces === 0 && this.position > start) return;
      const passed = this.position >= wrong;
      const { text } = this.next();
      if (text === "{") braces++;
      else if (text === "}") braces = Math.max(0, braces - 1);
      if (braces > 0) continue;
      if (text === "for") inLoopHead = true;
      else if (text === "(") parentheses++;
      else if (text === ")" && --parentheses <= 0) inLoopHead = false;
      if (!passed || this.at("else")) continue;
      if (text === ";" && !inLoopHead) return;
      if (text === "}" && !this.continuesAfterBrace()) return;
    }
  }

  private continuesAfterBrace(): boolean {
    if (this.at("}") || this.atEnd) return false;
    return blamed(this.token).line === blamed(this.previous).line;
  }
}

function placeOf(token: Token): string {
  switch (token.kind) {
    case "end":
      return "at end of input";
    case "name":
      return `before '${token.text}'`;
    case "number":
      return "before numeric constant";
    case "string":
      return "before string constant";
    case "character":
      return `before ${token.text}`;
    default:
      return `before '${token.text}' token`;
  }
}
