import { CompilationStopped, Diagnostics } from "../../src/loader/c/diagnostics.ts";
import { indexHeaders } from "../../src/loader/c/headers/indexer.ts";
import { Library } from "../../src/loader/c/headers/library.ts";
import type { Preprocessed } from "../../src/loader/c/preprocessed.ts";
import { preprocess } from "../../src/loader/c/preprocessor/preprocess.ts";
import type { Token } from "../../src/loader/c/token.ts";

interface Setting {
  files?: Record<string, string>;
  /** They stand in for kmod's own. */
  headers?: Record<string, string>;
  includeDirectories?: string[];
  defines?: string[];
  linuxVersion?: number;
}

export function textOf(tokens: readonly Token[] | undefined) {
  return tokens
    ?.map(({ text }) => text)
    .join(" ")
    .trim();
}

/** Preprocesses `source` as m.c. Each problem is "file:line:column: message". */
export function preprocessed(source: string, { files, headers = {}, ...rest }: Setting = {}) {
  const diagnostics = new Diagnostics();
  const all = new Map(Object.entries({ "m.c": source, ...files }));
  const defaults = { includeDirectories: [], defines: [], linuxVersion: 0x060c00, moduleName: "m" };
  const input = { ...defaults, ...rest, read: (path: string) => all.get(path) };
  let file: Preprocessed | undefined;
  try {
    file = preprocess("m.c", input, diagnostics, new Library(indexHeaders(headers)));
  } catch (error) {
    if (!(error instanceof CompilationStopped)) throw error;
  }
  const problems = diagnostics.list.map(({ at, message }) => {
    return `${at.source.path}:${at.line}:${at.column}: ${message}`;
  });
  return { file: file!, text: textOf(file?.tokens), problems, diagnostics };
}
