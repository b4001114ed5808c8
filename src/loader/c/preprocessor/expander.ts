// Macro expansion, as gcc does it. What a macro was replaced by is read again from a stack, and the
// macro is disabled for as long as that is on the stack.
import { adviseOnUse } from "../api-changes.ts";
import { blamed, type Token } from "../token.ts";
import type { Budget } from "./budget.ts";
import { derive, endAt, type Lexeme, withSpace } from "./lexer.ts";
import type { Macro } from "./macro.ts";
import { Substitution } from "./substitution.ts";

/** In tokens. */
const COST_OF_A_USE = 6;

export type FindMacro = (name: string) => Macro | undefined;

export interface TokenStream {
  /** At the end it gives an "end" token, again and again. */
  take(): Lexeme;
  /** The next token as it is written: this carries out no directive. */
  peek(): Lexeme;
}

/** `tokens`, and after them `end`. */
export function streamOf(tokens: readonly Lexeme[], end: Lexeme): TokenStream {
  let at = 0;
  return { take: () => tokens[at++] ?? end, peek: () => tokens[at] ?? end };
}

interface Context {
  readonly tokens: readonly Lexeme[];
  at: number;
  /** Unset for an argument, which is expanded by itself: nothing is read past its end. */
  readonly macro: Macro | undefined;
}

export class Expander {
  private readonly stream: TokenStream;
  private readonly find: FindMacro;
  private readonly budget: Budget;
  private readonly contexts: Context[] = [];
  private readonly disabled = new Set<Macro>();

  constructor(stream: TokenStream, find: FindMacro, budget: Budget) {
    this.stream = stream;
    this.find = find;
    this.budget = budget;
  }

  /** The next token that is no use of a macro. */
  next(): Lexeme {
    // A macro that expands to nothing leaves its space to the token after it.
    let space = false;
    for (;;) {
      const token = this.nextAsWritten();
      const macro = token.kind === "name" && !token.painted ? this.find(token.text) : undefined;
      if (macro?.compute) return macro.compute(token);
      space ||= token.spaceBefore;
      if (!macro || !this.enter(macro, token)) return withSpace(token, space);
    }
  }

  nextAsWritten(): Lexeme {
    const context = this.current();
    if (!context) return this.stream.take();
    const token = context.tokens[context.at];
    if (!token) return endAt(context.tokens.at(-1) as Token);
    context.at++;
    if (token.kind !== "name" || token.painted) return token;
    const macro = this.find(token.text);
    if (!macro || !this.disabled.has(macro)) return token;
    return derive(token, "name", token.text, token.spaceBefore, token.expansion, true);
  }

  /** All that is left, without the "end" token. */
  rest(): Lexeme[] {
    const tokens: Lexeme[] = [];
    for (let token = this.next(); token.kind !== "end"; token = this.next()) tokens.push(token);
    return tokens;
  }

  /** Whether the next token will come straight from the stream. */
  isIdle(): boolean {
    return this.current() === undefined;
  }

  private current(): Context | undefined {
    const { contexts } = this;
    while (contexts.length > 0) {
      const context = contexts[contexts.length - 1] as Context;
      if (context.at < context.tokens.length || !context.macro) return context;
      this.disabled.delete(context.macro);
      contexts.pop();
    }
    return undefined;
  }

  private push(context: Context, at: Token): void {
    this.budget.checkDepth(this.contexts.push(context), at);
  }

  /** Starts on the macro's replacement. It is false if this is no call of a function-like one. */
  private enter(macro: Macro, use: Lexeme): boolean {
    const args = macro.parameters ? this.readCall(macro, use) : [];
    if (!args) return false;
    this.budget.spend(macro.body.length + COST_OF_A_USE, use);
    const tokens = new Substitution(macro, use, args, this.budget, this.expandArgument).replace();
    if (tokens[0]) tokens[0] = withSpace(tokens[0], false);
    this.push({ tokens, at: 0, macro }, use);
    this.disabled.add(macro);
    return true;
  }

  private readonly expandArgument = (tokens: readonly Lexeme[]): readonly Lexeme[] => {
    if (!tokens.some(({ kind, text }) => kind === "name" && this.find(text))) return tokens;
    this.push({ tokens, at: 0, macro: undefined }, tokens[0] as Token);
    const expanded = this.rest();
    this.contexts.pop();
    return expanded;
  };

  private readCall(macro: Macro, use: Lexeme): Lexeme[][] | undefined {
    const context = this.current();
    const following = context ? context.tokens[context.at] : this.stream.peek();
    if (following?.text !== "(") return undefined;
    this.nextAsWritten();
    const args = this.readArguments(macro, use);
    const wanted = (macro.parameters as string[]).length;
    const isEmpty = args.length === 1 && args[0]?.length === 0;
    if (isEmpty && wanted === (macro.variadic ? 1 : 0)) return [];
    if (args.length === wanted || (macro.variadic && args.length === wanted - 1)) return args;
    const message =
      args.length < wanted
        ? `macro "${use.text}" requires ${wanted} arguments, but only ${args.length} given`
        : `macro "${use.text}" passed ${args.length} arguments, but takes just ${wanted}`;
    const change = macro.name.source.library ? adviseOnUse(use.text, "macro") : undefined;
    const notes = [{ message: `macro "${use.text}" defined here`, at: macro.name }];
    this.budget.diagnostics.error(use, message, { notes, help: change?.help });
    return undefined;
  }

  private readArguments(macro: Macro, use: Lexeme): Lexeme[][] {
    const most = macro.variadic ? (macro.parameters as string[]).length : Infinity;
    let argument: Lexeme[] = [];
    const args = [argument];
    for (let depth = 0, count = 0; ; count++) {
      const token = this.nextAsWritten();
      if (token.kind === "end") {
        const message = `unterminated argument list invoking macro "${use.text}"`;
        this.budget.diagnostics.fatal(blamed(use), message);
      }
      if (token.text === "(") depth++;
      if (token.text === ")" && depth-- === 0) {
        this.budget.spend(count, use);
        return args;
      }
      if (token.text === "," && depth === 0 && args.length < most) {
        argument = [];
        args.push(argument);
      } else {
        argument.push(token);
      }
    }
  }
}
