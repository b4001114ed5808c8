// Bounds the preprocessor's work, which a few lines of macros or includes can make exponential.
import { MAX_MACRO_DEPTH, MAX_TOKENS } from "../../limits.ts";
import type { Diagnostics } from "../diagnostics.ts";
import { blamed, type Token } from "../token.ts";

export class Budget {
  readonly diagnostics: Diagnostics;
  private left: number;

  constructor(diagnostics: Diagnostics, tokens: number = MAX_TOKENS) {
    this.diagnostics = diagnostics;
    this.left = tokens;
  }

  spend(tokens: number, at: Token): void {
    this.left -= tokens;
    if (this.left >= 0) return;
    const limit = MAX_TOKENS.toLocaleString("en");
    this.diagnostics.fatal(blamed(at), `this file grows past kmod's limit of ${limit} tokens`, {
      help: "Look for macros or headers that each repeat the one before.",
    });
  }

  checkDepth(depth: number, at: Token): void {
    if (depth <= MAX_MACRO_DEPTH) return;
    const message = `macros are nested past kmod's limit of ${MAX_MACRO_DEPTH} levels`;
    this.diagnostics.fatal(blamed(at), message);
  }
}
