// The preprocessor's way in. Start here, then read reader.ts and expander.ts.
import { CompilationStopped, Diagnostics } from "../diagnostics.ts";
import { adviseOn } from "../headers/advice.ts";
import { type Declaration, DeclarationSplitter } from "../headers/declarations.ts";
import type { Entry } from "../headers/header-index.ts";
import { installedLibrary, type Library } from "../headers/library.ts";
import type { Preprocessed } from "../preprocessed.ts";
import { Budget } from "./budget.ts";
import { Preprocessor, type PreprocessorInput } from "./directives.ts";
import { Expander, streamOf } from "./expander.ts";
import { endAt, type Lexeme } from "./lexer.ts";
import { withBytesEscaped } from "./output.ts";
import { Reader } from "./reader.ts";

export type { PreprocessorInput };

/** For all the macros that are expanded only to see whether they are constants. */
const MAX_CONSTANT_TOKENS = 500_000;

function expandDeclarations(entry: Entry, preprocessor: Preprocessor): Declaration[] {
  const { budget, headers, macros } = preprocessor;
  const find = (name: string) => macros.findForLibrary(name, entry);
  const environment = { find, budget, hasInclude: () => false };
  // A `#define` among a struct's members is in the index already.
  const reader = new Reader(headers.library.tokensOf(entry), environment, () => {});
  const splitter = new DeclarationSplitter();
  const tokens = preprocessor.drain(new Expander(reader, find, budget));
  return tokens.flatMap((token) => splitter.add(token) ?? []);
}

/** A macro that is never used may be any nonsense, so nothing here is an error. */
function* objectMacros({ macros, find }: Preprocessor) {
  const diagnostics = new Diagnostics();
  const budget = new Budget(diagnostics, MAX_CONSTANT_TOKENS);
  for (const macro of macros.userMacros()) {
    const name = macro.name as Lexeme;
    if (macro.parameters || macro.body.length === 0 || name.source.library) continue;
    diagnostics.errors = 0;
    try {
      const end = endAt(name);
      const tokens = new Expander(streamOf([name], end), find, budget).rest();
      if (diagnostics.errors === 0) yield { name, tokens: [...tokens.map(withBytesEscaped), end] };
    } catch (error) {
      if (!(error instanceof CompilationStopped)) throw error;
    }
  }
}

export function preprocess(
  path: string,
  input: PreprocessorInput,
  diagnostics: Diagnostics,
  library: Library = installedLibrary(),
): Preprocessed {
  const preprocessor = new Preprocessor(path, input, library, diagnostics);
  const { headers, absentHeaders } = preprocessor;
  const expanded = new Map<string, Declaration[]>();

  function declarationsAt(entry: Entry): Declaration[] {
    const key = entry.join();
    const declarations = expanded.get(key) ?? expandDeclarations(entry, preprocessor);
    expanded.set(key, declarations);
    return declarations;
  }

  return {
    tokens: preprocessor.run(),
    declarationOf(name, space) {
      const entry = headers.declaration(name, space);
      return entry && declarationsAt(entry).findLast((each) => each[space].includes(name))?.tokens;
    },
    adviseOn(name, space, declared) {
      const macros = Array.from(preprocessor.macros.userMacros(), (macro) => macro.name.text);
      const known = space === "tag" ? declared : [...declared, ...macros];
      return adviseOn(name, space, known, { headers, absentHeaders });
    },
    objectMacros: () => objectMacros(preprocessor),
  };
}
