// One use of a macro: its body, with the arguments put in and `#` and `##` carried out.
import type { Expansion, Token } from "../token.ts";
import type { Budget } from "./budget.ts";
import { derive, kindOf, type Lexeme, spell, withSpace } from "./lexer.ts";
import { closingParenthesis, isOptional, type Macro } from "./macro.ts";

type Tokens = readonly Lexeme[];

interface CountedExpansion extends Expansion {
  /** The length of the chain that `blamed` has to walk. */
  readonly depth: number;
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

function stringOf(tokens: Tokens): string {
  const escaped = tokens.map((token) => {
    const isLiteral = token.kind === "string" || token.kind === "character";
    return isLiteral ? derive(token, token.kind, quote(token.text).slice(1, -1)) : token;
  });
  const text = spell(escaped);
  // A stray backslash would escape the closing quote.
  return `"${tokens.at(-1)?.text === "\\" ? text.slice(0, -1) : text}"`;
}

export class Substitution {
  private readonly macro: Macro;
  /** One short, if the variable arguments were left out along with their comma. */
  private readonly args: readonly Tokens[];
  private readonly expanded: Tokens[] = [];
  private readonly expansion: CountedExpansion;
  private readonly budget: Budget;
  private readonly expand: (tokens: Tokens) => Tokens;
  private at = 0;

  constructor(
    macro: Macro,
    use: Token,
    args: readonly Tokens[],
    budget: Budget,
    expand: (tokens: Tokens) => Tokens,
  ) {
    this.macro = macro;
    this.args = args;
    const depth = ((use.expansion as CountedExpansion | undefined)?.depth ?? 0) + 1;
    budget.checkDepth(depth, use);
    this.expansion = { use, library: macro.name.source.library, depth };
    this.budget = budget;
    this.expand = expand;
  }

  /** replacement: (operand ("##" operand)*)*, up to the index `end` of the body. */
  replace(end: number = this.macro.body.length): Lexeme[] {
    const { body, slots } = this.macro;
    const result: Lexeme[] = [];
    let space = false;
    while (this.at < end) {
      const first = body[this.at] as Lexeme;
      const start = result.length;
      space ||= first.spaceBefore;
      this.operand(result, body[this.at + 1]?.text === "##");
      while (this.at < end && body[this.at]?.text === "##") {
        while (body[this.at]?.text === "##") this.at++;
        const left = result.length > start ? result.at(-1) : undefined;
        if (left?.text === "," && this.isVariable(slots[this.at] as number)) {
          this.afterComma(result);
          continue;
        }
        const joint = result.length;
        this.operand(result, true);
        if (left && result.length > joint) this.paste(result, joint);
      }
      if (result.length === start) continue;
      result[start] = withSpace(result[start] as Lexeme, space);
      space = false;
    }
    return result;
  }

  private isVariable(slot: number): boolean {
    return this.macro.variadic && slot === (this.macro.parameters as string[]).length - 1;
  }

  /** GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no arguments. */
  private afterComma(result: Lexeme[]): void {
    if (!this.args[this.macro.slots[this.at] as number]) result.pop();
    this.operand(result, true);
  }

  /** operand: "#"? (parameter | "__VA_OPT__" "(" replacement ")") | token */
  private operand(result: Lexeme[], asWritten: boolean): void {
    const { macro, expansion } = this;
    const token = macro.body[this.at] as Lexeme;
    if (token.text === "#" && macro.parameters) {
      this.at++;
      const text = stringOf(this.argument(true));
      this.budget.spend(text.length, expansion.use);
      result.push(derive(token, "string", text, token.spaceBefore, expansion));
    } else if ((macro.slots[this.at] as number) >= 0 || isOptional(macro, this.at)) {
      const tokens = this.argument(asWritten);
      this.budget.spend(tokens.length, expansion.use);
      for (const each of tokens) result.push(each);
    } else {
      this.at++;
      result.push(derive(token, token.kind, token.text, token.spaceBefore, expansion));
    }
  }

  private argument(asWritten: boolean): Tokens {
    if (isOptional(this.macro, this.at)) return this.optional();
    const slot = this.macro.slots[this.at++] as number;
    return asWritten ? (this.args[slot] ?? []) : this.expandedArgument(slot);
  }

  private expandedArgument(slot: number): Tokens {
    this.expanded[slot] ??= this.expand(this.args[slot] ?? []);
    return this.expanded[slot];
  }

  private optional(): Tokens {
    const close = closingParenthesis(this.macro.body, this.at + 1);
    const given = this.expandedArgument((this.macro.parameters as string[]).length - 1).length > 0;
    this.at += 2;
    const tokens = given ? this.replace(close) : [];
    this.at = close + 1;
    return tokens;
  }

  /** Makes one token of the two that meet at `joint`. */
  private paste(result: Lexeme[], joint: number): void {
    const [left, right] = [result[joint - 1], result[joint]] as [Lexeme, Lexeme];
    const text = left.text + right.text;
    this.budget.spend(text.length >> 2, this.expansion.use);
    const kind = kindOf(text);
    if (kind) {
      result.splice(joint - 1, 2, derive(left, kind, text, left.spaceBefore, this.expansion));
      return;
    }
    const pair = `"${left.text}" and "${right.text}"`;
    const message = `pasting ${pair} does not give a valid preprocessing token`;
    this.budget.diagnostics.error(this.expansion.use, message);
  }
}
