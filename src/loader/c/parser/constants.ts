// The user's integers: `kmod ioctl` and its kin take their names for numbers, and `check` tries them.
import { CompilationStopped, Diagnostics } from "../diagnostics.ts";
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import { ABANDONED } from "./cursor.ts";
import type { Parser } from "./parser.ts";
import { Scope } from "./scope.ts";

function comesFromIoctl(token: Token): boolean {
  for (let from = token.expansion; from; from = from.use.expansion) {
    if (from.library && from.use.text === "_IOC") return true;
  }
  return false;
}

/** `tokens` are those that have just been parsed to give the value. */
export function noteConstant(
  p: Parser,
  name: string,
  value: bigint,
  tokens: readonly Token[],
): void {
  if (!tokens.some(comesFromIoctl)) p.constants.push({ name, value });
  else p.constants.push({ name, value, ioctl: { argument: p.ioctlArgument } });
}

/** Keeps a literal of the user's for `check` to try, since folding may leave no trace of it. */
export function noteLiteral(p: Parser, literal: Expression): Expression {
  if (literal.kind === "constant" && !literal.token.source.library) p.literals.push(literal);
  return literal;
}

/** Tries each of the user's macros as a constant, and says nothing of those that are none. */
export function noteMacroConstants(p: Parser): void {
  const { diagnostics } = p;
  p.speculating = true;
  for (const { name, tokens } of p.file.objectMacros()) {
    p.diagnostics = new Diagnostics();
    p.ioctlArgument = undefined;
    try {
      p.detour(tokens, new Scope(p.fileScope), () => {
        const result = p.grammar.conditional(p);
        if (!p.atEnd || p.diagnostics.errors > 0 || result.kind !== "constant") return;
        noteConstant(p, name.text, result.value, tokens);
      });
    } catch (thrown) {
      if (thrown !== ABANDONED && !(thrown instanceof CompilationStopped)) throw thrown;
    }
  }
  p.speculating = false;
  p.diagnostics = diagnostics;
}
