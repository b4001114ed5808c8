// The operand of `#include`, and where it may lead.
import { posix } from "node:path";
import type { Token } from "../token.ts";
import { spell } from "./lexer.ts";

export interface HeaderName {
  readonly path: string;
  /** Whether it is "in quotes", and not <in brackets>. */
  readonly quoted: boolean;
}

export function parseHeaderName(tokens: readonly Token[]): HeaderName | undefined {
  const [first] = tokens;
  if (first?.kind === "string") return { path: first.text.slice(1, -1), quoted: true };
  const close = tokens.findIndex(({ text }) => text === ">");
  if (first?.text !== "<" || close < 0) return undefined;
  return { path: spell(tokens.slice(1, close)), quoted: false };
}

/** The user's files that a header's name may mean, best first. */
export function candidateFiles(
  { path, quoted }: HeaderName,
  includer: string,
  includeDirectories: readonly string[],
): string[] {
  if (posix.isAbsolute(path)) return [posix.normalize(path)];
  const beside = quoted ? [posix.dirname(includer)] : [];
  return [...beside, ...includeDirectories].map((directory) => posix.join(directory, path));
}
