// Finds what each function and static variable of a module's files means: a definition in one of
// them, an export of the kernel, or a symbol that another module has to export.
import { exportsName, type Library, libraries } from "../../kernel-exports.ts";
import type { Token } from "../token.ts";
import type { CFunction, TranslationUnit, Variable } from "../tree.ts";
import { type Output, quote } from "./output.ts";

export type CSymbol = Variable | CFunction;

export type Meaning =
  | { readonly kind: "own"; readonly code: string; readonly definition: CSymbol }
  | { readonly kind: "kernel"; readonly code: string; readonly value: unknown }
  | { readonly kind: "imported"; readonly code: string }
  /** A weak symbol that nothing defines, or one that has been reported. */
  | { readonly kind: "absent"; readonly code: "null" };

const ABSENT: Meaning = { kind: "absent", code: "null" };

function isDefined(symbol: CSymbol): boolean {
  return symbol.kind === "function" ? symbol.body !== undefined : symbol.defined;
}

export class Linker {
  /** What has been referred to, in order. Writing one definition may add others. */
  readonly needed = new Map<CSymbol, string>();
  /** Where each symbol of another module is first used. */
  readonly undefinedSymbols = new Map<string, Token>();
  private readonly globals = new Map<string, CSymbol>();

  constructor(
    units: readonly TranslationUnit[],
    private readonly output: Output,
  ) {
    for (const { variables, functions } of units) {
      for (const symbol of [...variables, ...functions]) {
        if (symbol.external && !symbol.library && isDefined(symbol)) this.define(symbol);
      }
    }
  }

  global(name: string): CSymbol | undefined {
    return this.globals.get(name);
  }

  /** `use` is the token to blame if there is no such thing. */
  meaningOf(symbol: CSymbol, use: Token = symbol.token): Meaning {
    const definition = (symbol.external && this.globals.get(symbol.name)) || symbol;
    if (isDefined(definition)) {
      const code = this.needed.get(definition) ?? this.output.uniqueName("symbol");
      this.needed.set(definition, code);
      return { kind: "own", code, definition };
    }
    if (symbol.library || exportsName("kmod", symbol.name)) return this.exported(symbol.name, use);
    if (symbol.weak) return ABSENT;
    if (!symbol.external) {
      this.output.diagnostics.error(use, `'${symbol.name}' is used but never defined`);
      return ABSENT;
    }
    if (!this.undefinedSymbols.has(symbol.name)) this.undefinedSymbols.set(symbol.name, use);
    return { kind: "imported", code: `$module.imports.get(${quote(symbol.name)})` };
  }

  /** One of the kernel's exports. */
  exported(name: string, use: Token): Meaning {
    const library = (Object.keys(libraries) as Library[]).find((each) => exportsName(each, name));
    if (!library) {
      this.output.diagnostics.error(use, `kmod does not model '${name}'`, {
        help: "Linux has it, so this is a limit of kmod's and no mistake in the module.",
      });
      return ABSENT;
    }
    const code = this.output.constant(`$libraries[${quote(library)}].${name}`);
    return { kind: "kernel", code, value: libraries[library][name] };
  }

  private define(symbol: CSymbol): void {
    const earlier = this.globals.get(symbol.name);
    if (!earlier || earlier.weak) {
      this.globals.set(symbol.name, symbol);
    } else if (!symbol.weak) {
      this.output.diagnostics.error(symbol.token, `multiple definition of '${symbol.name}'`, {
        notes: [{ message: "first defined here", at: earlier.token }],
        help: "Define it in one file and declare it `extern` in the header, or make it `static`.",
      });
    }
  }
}
