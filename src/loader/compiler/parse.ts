// Text to a syntax tree, and the errors that point into the text.
import { createRequire } from "node:module";
import type { ParseError, ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";
import type { SourceFile } from "../../kernel/core/site.ts";
import { MAX_NESTING } from "../limits.ts";
import { LoadError, type LoadErrorDetails } from "../load-error.ts";
import { positionOf } from "./nodes.ts";
import { AWAIT } from "./refusals.ts";

const OPTIONS: ParserOptions = {
  sourceType: "module",
  plugins: ["typescript", "explicitResourceManagement", "decorators"],
  attachComment: false,
  allowUndeclaredExports: true,
  createImportExpressions: true,
};

/** For a line that does not parse because it is C. */
const HINTS: [RegExp, string][] = [
  [/\byield\b/, "JavaScript keeps the word `yield`: Linux's yield() is yield_()."],
  [/\bgoto\s+\w/, "There is no goto: unwind with early returns, try and finally, or devm_*."],
  [/\w->\w/, "A pointer's member is `p.member`."],
  [/[(,]\s*&\w/, 'There is no &: variable() gives a pointer, and so does address_of(p, "member").'],
  [/\b0\d+\b/, "An octal number is written like 0o644."],
  [/^\s*static\s/, "A top-level `let` or `const` is static already."],
];

/** Loaded at its first use, which a module that is in the cache never comes to. */
let babel: typeof import("@babel/parser") | undefined;

export function errorAt(
  source: SourceFile,
  node: t.Node,
  message: string,
  help?: string,
): LoadError {
  return new LoadError(message, {
    file: source.path,
    text: source.text,
    ...positionOf(node),
    help,
  });
}

/** A line is known only if the limit was reached before JavaScript's own stack ran out. */
export function nestedTooDeeply(details: LoadErrorDetails): LoadError {
  const limit = details.line ? `: the limit is ${MAX_NESTING} levels` : " to be compiled";
  return new LoadError(`this code is nested too deeply${limit}`, details);
}

function syntaxError({ path, text }: SourceFile, error: ParseError): LoadError {
  const { loc, reasonCode } = error;
  const where = { file: path, text, line: loc.line, column: loc.column + 1 };
  if (/^[ \t]*#[ \t]*include\b/m.test(text)) {
    return new LoadError("this is C source: its name must end in .c", where);
  }
  if (/await/i.test(reasonCode) || text.startsWith("await", loc.index)) {
    const [message, help] = AWAIT;
    return new LoadError(message, { ...where, help });
  }
  const reason = error.message.replace(/\.? \(\d+:\d+\)$/, "");
  const message = `syntax error: ${reason.charAt(0).toLowerCase()}${reason.slice(1)}`;
  const [line = ""] = text.slice(loc.index - loc.column).split("\n", 1);
  const help = HINTS.find(([pattern]) => pattern.test(line))?.[1];
  return new LoadError(message, { ...where, help });
}

export function parse(source: SourceFile): t.Program {
  babel ??= createRequire(import.meta.url)("@babel/parser") as NonNullable<typeof babel>;
  try {
    return babel.parse(source.text, OPTIONS).program;
  } catch (error) {
    if (error instanceof RangeError) throw nestedTooDeeply({ file: source.path });
    throw error instanceof SyntaxError ? syntaxError(source, error as ParseError) : error;
  }
}
