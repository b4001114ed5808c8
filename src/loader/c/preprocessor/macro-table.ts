// The macros in force: the user's, then the compiler's, then those of the headers included so far.
import { posix } from "node:path";
import type { Diagnostics } from "../diagnostics.ts";
import type { Entry } from "../headers/header-index.ts";
import type { IncludedHeaders } from "../headers/included.ts";
import { blamed, type CSource, type Token } from "../token.ts";
import { derive, type Lexeme, lex } from "./lexer.ts";
import { isSameDefinition, type Macro, parseMacro } from "./macro.ts";
import { quote } from "./substitution.ts";

const CLOCK_MACROS = ["__DATE__", "__TIME__", "__TIMESTAMP__"];

export class MacroTable {
  /** What `#line` has made of a file. Diagnostics keep to the real lines, which they show. */
  readonly renumbered = new Map<CSource, { path: string; shift: number }>();
  private readonly own = new Map<string, Macro>();
  /** How many headers had been included at each name's `#undef`. A later one defines it anew. */
  private readonly removed = new Map<string, number>();
  private readonly pushed = new Map<string, (Macro | undefined)[]>();
  private readonly builtIn = new Map<string, Macro>();
  private readonly predefined: ReadonlyMap<string, string>;
  private readonly computed: ReadonlyMap<string, (use: Token) => string>;
  private readonly headers: IncludedHeaders;
  private readonly diagnostics: Diagnostics;

  constructor(
    predefined: ReadonlyMap<string, string>,
    headers: IncludedHeaders,
    includeLevel: () => number,
    diagnostics: Diagnostics,
  ) {
    this.predefined = predefined;
    this.headers = headers;
    this.diagnostics = diagnostics;
    let counter = 0;
    const pathOf = ({ source }: Token) => this.renumbered.get(source)?.path ?? source.path;
    this.computed = new Map<string, (use: Token) => string>([
      ["__COUNTER__", () => `${counter++}`],
      ["__INCLUDE_LEVEL__", () => `${includeLevel()}`],
      ["__LINE__", ({ line, source }) => `${line + (this.renumbered.get(source)?.shift ?? 0)}`],
      ["__FILE__", (use) => quote(pathOf(use))],
      ["__FILE_NAME__", (use) => quote(posix.basename(pathOf(use)))],
      ...CLOCK_MACROS.map((name) => [name, () => '""'] as const),
    ]);
  }

  readonly find = (name: string): Macro | undefined => {
    const own = this.own.get(name);
    if (own) return own;
    const removedAt = this.removed.get(name);
    if (removedAt !== undefined) return this.headers.macro(name, { after: removedAt });
    return this.findBuiltIn(name) ?? this.headers.macro(name);
  };

  /** Each is parsed when it is first used. */
  private findBuiltIn(name: string): Macro | undefined {
    const compute = this.computed.get(name);
    const rest = compute ? "" : this.predefined.get(name);
    if (rest === undefined) return undefined;
    let macro = this.builtIn.get(name);
    if (macro) return macro;
    const line = lex({ path: "<built-in>", text: name + rest, library: true }).slice(0, -1);
    macro = parseMacro(line, this.diagnostics) as Macro;
    if (compute) macro = { ...macro, compute: (use) => this.tokenFor(use, compute(blamed(use))) };
    this.builtIn.set(name, macro);
    return macro;
  }

  private tokenFor(use: Lexeme, text: string): Lexeme {
    const token = derive(use, text[0] === '"' ? "string" : "number", text);
    return CLOCK_MACROS.includes(use.text) ? derive(use, "other", use.text) : token;
  }

  /** What one of kmod's declarations sees: none of the user's, so that `flags` cannot break it. */
  findForLibrary(name: string, before: Entry): Macro | undefined {
    // The user's own `pr_fmt` has kept the header's out, which is then still needed.
    const anyGroup = this.own.has(name);
    const { headers } = this;
    const macro = this.findBuiltIn(name) ?? headers.macro(name, { before });
    return macro ?? (anyGroup ? headers.macro(name, { before, anyGroup }) : undefined);
  }

  userMacros(): Iterable<Macro> {
    return this.own.values();
  }

  /** `line` is what follows `#define`, and starts with a name. */
  define(line: readonly Lexeme[]): void {
    const macro = parseMacro(line, this.diagnostics);
    if (!macro) return;
    const { name } = macro;
    const previous = this.own.get(name.text);
    if (previous && !isSameDefinition(previous, macro)) {
      const message = "this is the location of the previous definition";
      const notes = [{ message, at: previous.name }];
      this.diagnostics.warning(name, `"${name.text}" redefined`, { notes });
    }
    this.own.set(name.text, macro);
  }

  undefine(name: string): void {
    this.own.delete(name);
    this.removed.set(name, this.headers.count);
  }

  /** `#pragma push_macro` */
  push(name: string): void {
    const stack = this.pushed.get(name) ?? [];
    stack.push(this.find(name));
    this.pushed.set(name, stack);
  }

  pop(name: string): void {
    const stack = this.pushed.get(name);
    if (!stack?.length) return;
    const macro = stack.pop();
    if (macro) this.own.set(name, macro);
    else this.undefine(name);
  }
}
