// One C file on its way through the preprocessor, and each directive but the conditionals.
import { posix } from "node:path";
import type { Diagnostics } from "../diagnostics.ts";
import { adviseOnHeader } from "../headers/advice.ts";
import { IncludedHeaders } from "../headers/included.ts";
import type { Library } from "../headers/library.ts";
import { visibleThrough } from "../headers/linux-names.ts";
import type { CSource, Token } from "../token.ts";
import { Budget } from "./budget.ts";
import type { Environment } from "./conditionals.ts";
import { Expander, type FindMacro, streamOf } from "./expander.ts";
import { candidateFiles, type HeaderName, parseHeaderName } from "./header-name.ts";
import { derive, endAt, type Lexeme, lex, spell } from "./lexer.ts";
import { MacroTable } from "./macro-table.ts";
import { refuseStray, withBytesEscaped } from "./output.ts";
import { predefinedMacros } from "./predefined.ts";
import { guardOf, Reader } from "./reader.ts";

export interface PreprocessorInput {
  /** The text of one of the user's files, if there is such a file. */
  read(path: string): string | undefined;
  readonly includeDirectories: readonly string[];
  /** As after -D: "X", "X=1" or "F(x)=x". */
  readonly defines: readonly string[];
  /** LINUX_VERSION_CODE */
  readonly linuxVersion: number;
  readonly moduleName: string;
}

/** Kbuild names them on gcc's command line. */
const ALWAYS_INCLUDED = ["linux/kconfig.h", "linux/compiler_types.h"];

/** In tokens. */
const COST_OF_OPENING = 500;

export class Preprocessor implements Environment {
  readonly budget: Budget;
  readonly headers: IncludedHeaders;
  readonly macros: MacroTable;
  readonly find: FindMacro;
  /** The headers of Linux's that the file includes and kmod does not have. */
  readonly absentHeaders = new Set<string>();
  private readonly input: PreprocessorInput;
  private readonly diagnostics: Diagnostics;
  private readonly reader: Reader;
  private readonly includedOnce = new Set<string>();
  private readonly guards = new Map<string, string | undefined>();
  private output: Lexeme[] = [];

  constructor(path: string, input: PreprocessorInput, library: Library, diagnostics: Diagnostics) {
    this.input = input;
    this.diagnostics = diagnostics;
    this.budget = new Budget(diagnostics);
    this.headers = new IncludedHeaders(library, this);
    const predefined = predefinedMacros(path, input.moduleName, input.linuxVersion);
    this.macros = new MacroTable(predefined, this.headers, () => this.reader.depth, diagnostics);
    this.find = this.macros.find;
    const tokens = this.open({ path, text: input.read(path) ?? "", library: false });
    this.reader = new Reader(tokens, this, (keyword, line) => this.obey(keyword, line));
  }

  run(): Lexeme[] {
    for (const definition of this.input.defines) {
      const text = definition.includes("=") ? definition.replace("=", " ") : `${definition} 1`;
      const line = this.open({ path: "<command-line>", text, library: false });
      this.obey(derive(line.pop() as Token, "name", "define"), line);
    }
    for (const path of ALWAYS_INCLUDED) this.headers.include(path);
    return this.drain(new Expander(this.reader, this.find, this.budget));
  }

  /** All that `expander` gives, as the parser wants it. */
  drain(expander: Expander): Lexeme[] {
    const output: Lexeme[] = [];
    this.output = output;
    for (;;) {
      const token = expander.next();
      // A macro can repeat a long token cheaply, and the parser reads it each time.
      this.budget.spend(token.text.length >> 4, token);
      if (token.kind === "string" || token.kind === "character") {
        output.push(withBytesEscaped(token));
      } else if (token.kind === "other") {
        refuseStray(token, this.diagnostics);
      } else if (token.text === "_Pragma") {
        this.pragmaOperator(token, expander);
      } else {
        output.push(token);
        if (token.kind === "end") return output;
      }
    }
  }

  hasInclude(header: HeaderName): boolean {
    const { path } = header;
    if (this.headers.library.has(path) || visibleThrough(path, this.input.linuxVersion))
      return true;
    return this.findFile(header, this.reader.peek().source.path) !== undefined;
  }

  private open(source: CSource): Lexeme[] {
    const text = source.text.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n");
    const tokens = lex({ ...source, text });
    const last = tokens.at(-2);
    if (last?.text === "/*") this.diagnostics.fatal(last, "unterminated comment");
    return tokens;
  }

  private obey(keyword: Lexeme, line: Lexeme[]): void {
    const { diagnostics, macros } = this;
    switch (keyword.text) {
      case "define":
        if (this.macroName(keyword, line)) macros.define(line);
        break;
      case "undef":
        if (this.macroName(keyword, line)) macros.undefine((line[0] as Token).text);
        break;
      case "include":
      case "include_next":
        this.include(keyword, line);
        break;
      case "error":
        diagnostics.error(keyword, `#error ${spell(line)}`.trim());
        break;
      case "warning":
        diagnostics.warning(keyword, `#warning ${spell(line)}`.trim());
        break;
      case "line":
        this.renumber(keyword, this.expand(keyword, line));
        break;
      case "pragma":
        this.pragma(keyword, line);
        break;
      case "ident":
      case "sccs":
        break;
      default:
        if (keyword.kind === "number") this.renumber(keyword, [keyword, ...line]);
        else diagnostics.error(keyword, `invalid preprocessing directive #${keyword.text}`);
    }
  }

  private expand(keyword: Token, line: readonly Lexeme[]): Lexeme[] {
    return new Expander(streamOf(line, endAt(keyword)), this.find, this.budget).rest();
  }

  private macroName(keyword: Token, [name]: readonly Token[]): boolean {
    if (name?.kind === "name" && name.text !== "defined") return true;
    const message = name
      ? `"${name.text}" cannot be used as a macro name`
      : `no macro name given in #${keyword.text} directive`;
    this.diagnostics.error(name ?? keyword, message);
    return false;
  }

  private findFile(header: HeaderName, includer: string, skip?: string) {
    for (const path of candidateFiles(header, includer, this.input.includeDirectories)) {
      const text = path === skip ? undefined : this.input.read(path);
      if (text !== undefined) return { path, text };
    }
    return undefined;
  }

  private include(keyword: Token, line: readonly Lexeme[]): void {
    const at = line[0] ?? keyword;
    const header = parseHeaderName(line) ?? parseHeaderName(this.expand(keyword, line));
    if (!header?.path) this.diagnostics.fatal(at, '#include expects "FILENAME" or <FILENAME>');
    // Kbuild puts the kernel's directories before the module's own -I.
    if (!header.quoted && this.headers.include(header.path)) return;
    const includer = keyword.source.path;
    const skip = keyword.text === "include_next" ? includer : undefined;
    const file = this.findFile(header, includer, skip);
    if (file) {
      this.enter({ ...file, library: false, includedAt: at }, at);
    } else if (!this.headers.include(header.path)) {
      const substitutes = visibleThrough(header.path, this.input.linuxVersion);
      if (!substitutes) {
        const help = adviseOnHeader(header, this.headers.library);
        this.diagnostics.fatal(at, `${header.path}: No such file or directory`, { help });
      }
      for (const path of substitutes) this.headers.include(path);
      this.absentHeaders.add(header.path);
    }
  }

  private enter(source: CSource, at: Token): void {
    const guard = this.guards.get(source.path);
    if (this.includedOnce.has(source.path) || (guard && this.find(guard))) return;
    this.budget.spend(COST_OF_OPENING + (source.text.length >> 3), at);
    const tokens = this.open(source);
    this.budget.spend(tokens.length, at);
    this.guards.set(source.path, guardOf(tokens));
    this.reader.include(tokens, at);
  }

  private renumber(keyword: Token, [number, name]: readonly Token[]): void {
    if (!/^\d{1,10}$/.test(number?.text ?? "") || (name && name.kind !== "string")) {
      this.diagnostics.error(number ?? keyword, '#line expects a number, and then "FILENAME"');
      return;
    }
    const { source, line } = keyword;
    const { renumbered } = this.macros;
    const path = name?.text.slice(1, -1).replace(/\\(.)/g, "$1") ?? renumbered.get(source)?.path;
    renumbered.set(source, { path: path ?? source.path, shift: Number(number?.text) - line - 1 });
  }

  /** "_Pragma" "(" string ")" */
  private pragmaOperator(operator: Token, expander: Expander): void {
    const [open, literal, close] = [expander.next(), expander.next(), expander.next()];
    if (open.text !== "(" || literal.kind !== "string" || close.text !== ")") {
      this.diagnostics.fatal(operator, "_Pragma takes a parenthesized string literal");
    }
    this.budget.spend(literal.text.length, operator);
    const text = literal.text.replace(/^\w*"|"$/g, "").replace(/\\(["\\])/g, "$1");
    const line = lex({ ...operator.source, text }).slice(0, -1);
    this.pragma(
      operator,
      line.map((token) => derive(operator, token.kind, token.text, token.spaceBefore)),
    );
  }

  /** Like gcc, it ignores those that it does not know. */
  private pragma(at: Token, line: readonly Lexeme[]): void {
    const [first, second] = line;
    const operand = line.find(({ kind }) => kind === "string")?.text.slice(1, -1) ?? "";
    switch (first?.text === "GCC" ? `GCC ${second?.text}` : first?.text) {
      case "once":
        this.includedOnce.add(posix.normalize(at.source.path));
        break;
      case "pack":
        this.output.push(derive(first as Token, "name", "__kmod_pragma_pack"));
        for (const token of line.slice(1)) this.output.push(token);
        break;
      case "push_macro":
        this.macros.push(operand);
        break;
      case "pop_macro":
        this.macros.pop(operand);
        break;
      case "GCC warning":
        this.diagnostics.warning(at, operand);
        break;
      case "GCC error":
        this.diagnostics.error(at, operand);
    }
  }
}
