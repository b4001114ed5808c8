// kmod's own headers, as all compilations in a process share them. Only what is used is ever lexed.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Diagnostics } from "../diagnostics.ts";
import type { NameSpace } from "../preprocessed.ts";
import { type Lexeme, lex } from "../preprocessor/lexer.ts";
import { type Macro, parseMacro } from "../preprocessor/macro.ts";
import type { CSource } from "../token.ts";
import type { Entry, Header, HeaderIndex } from "./header-index.ts";
import { indexDirectory } from "./indexer.ts";

const FROM_SOURCES = import.meta.url.endsWith(".ts");

/** The package's include/, or a path under it. */
export function includePath(path = ""): string {
  const root = FROM_SOURCES ? "../../../.." : "..";
  return fileURLToPath(new URL(`${root}/include/${path}`, import.meta.url));
}

export class Library {
  readonly headers: readonly Header[];
  readonly numbers: ReadonlyMap<string, number>;
  readonly entries: Record<NameSpace | "macro", ReadonlyMap<string, readonly Entry[]>>;
  private readonly sources: readonly CSource[];
  private readonly lexed = new Map<number, Lexeme[]>();
  private readonly macros = new Map<Entry, Macro | undefined>();

  constructor({ headers, macro, ordinary, tag }: HeaderIndex) {
    this.headers = headers;
    this.numbers = new Map(headers.map(({ path }, number) => [path, number]));
    this.entries = { macro: new Map(macro), ordinary: new Map(ordinary), tag: new Map(tag) };
    this.sources = headers.map(({ path, text }) => ({ path: `<${path}>`, text, library: true }));
  }

  has(path: string): boolean {
    return this.numbers.has(path);
  }

  tokensOf([header, start, end, line]: Entry): readonly Lexeme[] {
    const key = start * this.headers.length + header;
    const tokens = this.lexed.get(key) ?? lex(this.sources[header] as CSource, [start, end, line]);
    this.lexed.set(key, tokens);
    return tokens;
  }

  /** Nothing, if the entry is an `#undef`. */
  macroOf(entry: Entry, diagnostics: Diagnostics): Macro | undefined {
    let macro = this.macros.get(entry);
    if (macro) return macro;
    const tokens = this.tokensOf(entry);
    if (tokens[0]?.text === "define") macro = parseMacro(tokens.slice(1, -1), diagnostics);
    this.macros.set(entry, macro);
    return macro;
  }
}

function loadIndex(): HeaderIndex {
  if (!FROM_SOURCES) {
    return JSON.parse(readFileSync(new URL("headers.json", import.meta.url), "utf8"));
  }
  return indexDirectory(includePath());
}

let installed: Library | undefined;

export function installedLibrary(): Library {
  installed ??= new Library(loadIndex());
  return installed;
}
