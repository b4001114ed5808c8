// The tokens of a file and of those that it includes, less the directives and what `#if` leaves out.
import { MAX_INCLUDE_DEPTH } from "../../limits.ts";
import type { Token } from "../token.ts";
import { CONTINUES_GROUP, type Environment, isTaken, OPENS_GROUP } from "./conditionals.ts";
import type { TokenStream } from "./expander.ts";
import type { Lexeme } from "./lexer.ts";

/** Carries out any directive but a conditional. `line` is what follows its keyword. */
export type Obey = (keyword: Lexeme, line: Lexeme[]) => void;

/** An `#if` whose `#endif` is still to come. */
interface Conditional {
  readonly opening: Token;
  taken: boolean;
  sawElse: boolean;
}

interface OpenFile {
  readonly tokens: readonly Lexeme[];
  at: number;
  readonly conditionals: Conditional[];
}

export function startsDirective(token: Lexeme): boolean {
  return token.startsLine && token.text === "#";
}

/** The index of the first token of the line after the one that has `at`. */
export function nextLine(tokens: readonly Lexeme[], at: number): number {
  let next = at + 1;
  while (!(tokens[next] as Lexeme).startsLine) next++;
  return next;
}

/** The index of the directive that ends the group which starts at `start`, or of the file's end. */
function endOfGroup(tokens: readonly Lexeme[], start: number): number {
  let at = start;
  for (let depth = 0; at < tokens.length - 1; at = nextLine(tokens, at)) {
    const keyword = tokens[at + 1] as Lexeme;
    if (!startsDirective(tokens[at] as Lexeme) || keyword.startsLine) continue;
    if (OPENS_GROUP.has(keyword.text)) depth++;
    else if (keyword.text === "endif" && depth-- === 0) break;
    else if (CONTINUES_GROUP.has(keyword.text) && depth === 0) break;
  }
  return at;
}

/** The macro of an `#ifndef` around the whole file. While it is defined, the file need not be read. */
export function guardOf(tokens: readonly Lexeme[]): string | undefined {
  const [hash, keyword, name] = tokens;
  if (hash?.text !== "#" || keyword?.text !== "ifndef" || name?.kind !== "name") return undefined;
  const end = endOfGroup(tokens, nextLine(tokens, 0));
  const isLast = tokens[end + 1]?.text === "endif" && nextLine(tokens, end) === tokens.length - 1;
  return isLast ? name.text : undefined;
}

export class Reader implements TokenStream {
  private readonly environment: Environment;
  private readonly obey: Obey;
  private readonly includers: OpenFile[] = [];
  private file: OpenFile;

  constructor(tokens: readonly Lexeme[], environment: Environment, obey: Obey) {
    this.environment = environment;
    this.obey = obey;
    this.file = { tokens, at: 0, conditionals: [] };
  }

  get depth(): number {
    return this.includers.length;
  }

  /** Reads `tokens` next, and then goes on after the directive `at`. */
  include(tokens: readonly Lexeme[], at: Token): void {
    const { budget } = this.environment;
    if (this.includers.push(this.file) >= MAX_INCLUDE_DEPTH) {
      const message = `#include nested depth ${this.depth} exceeds maximum of ${MAX_INCLUDE_DEPTH}`;
      const help = "Headers that include one another need include guards, or #pragma once.";
      budget.diagnostics.fatal(at, message, { help });
    }
    this.file = { tokens, at: 0, conditionals: [] };
  }

  peek(): Lexeme {
    return this.file.tokens[this.file.at] as Lexeme;
  }

  take(): Lexeme {
    for (;;) {
      const token = this.peek();
      if (startsDirective(token)) {
        this.directive();
      } else if (token.kind !== "end") {
        this.file.at++;
        return token;
      } else {
        const open = this.file.conditionals.at(-1)?.opening;
        if (open) this.fail(open, `unterminated #${open.text}`);
        const includer = this.includers.pop();
        if (!includer) return token;
        this.file = includer;
      }
    }
  }

  private fail(at: Token, message: string): never {
    return this.environment.budget.diagnostics.fatal(at, message);
  }

  private directive(): void {
    const { file } = this;
    const start = file.at;
    file.at = nextLine(file.tokens, start);
    if (file.at === start + 1) return;
    const keyword = file.tokens[start + 1] as Lexeme;
    const line = file.tokens.slice(start + 2, file.at);
    if (OPENS_GROUP.has(keyword.text)) {
      file.conditionals.push({ opening: keyword, taken: false, sawElse: false });
      this.startGroup(keyword, line);
    } else if (CONTINUES_GROUP.has(keyword.text)) {
      this.startGroup(keyword, line);
    } else if (keyword.text !== "endif") {
      this.obey(keyword, line);
    } else if (!file.conditionals.pop()) {
      this.fail(keyword, "#endif without #if");
    }
  }

  private startGroup(keyword: Token, line: readonly Lexeme[]): void {
    const conditional = this.file.conditionals.at(-1);
    if (!conditional) this.fail(keyword, `#${keyword.text} without #if`);
    if (conditional.sawElse) this.fail(keyword, `#${keyword.text} after #else`);
    conditional.sawElse = keyword.text === "else";
    if (!conditional.taken && isTaken(keyword, line, this.environment)) conditional.taken = true;
    else this.file.at = endOfGroup(this.file.tokens, this.file.at);
  }
}
