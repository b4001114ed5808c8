// What the preprocessor hands to the parser.
import type { SourceFile } from "../../kernel/core/site.ts";

export interface CSource extends SourceFile {
  /** Whether it is one of kmod's own headers. */
  readonly library: boolean;
  /** The `#include` that brought it in. */
  readonly includedAt?: Position;
}

/** Counted from 1. A tab is one column. */
export interface Position {
  readonly source: CSource;
  readonly line: number;
  readonly column: number;
}

/** One use of a macro. */
export interface Expansion {
  /** Its name where it was used, which may come from an expansion in turn. */
  readonly use: Token;
  /** Whether the macro is one of kmod's own. */
  readonly library: boolean;
}

export type TokenKind = "name" | "number" | "string" | "character" | "punctuator" | "other" | "end";

/** Its position is where it is spelt. Keywords are names, and literals keep their quotes. */
export interface Token extends Position {
  readonly kind: TokenKind;
  readonly text: string;
  readonly spaceBefore: boolean;
  /** The macro whose body it comes from. A token of an argument keeps the one that it had. */
  readonly expansion: Expansion | undefined;
}

/** The token to blame: itself, or the use of the outermost macro that it comes from. */
export function blamed(token: Token): Token {
  let outer = token;
  while (outer.expansion) outer = outer.expansion.use;
  return outer;
}

/** The macro of kmod's own that the user wrote and that this token comes from, if there is one. */
export function libraryMacroOf(token: Token): string | undefined {
  let name: string | undefined;
  for (let from = token.expansion; from?.library; from = from.use.expansion) name = from.use.text;
  return name;
}
