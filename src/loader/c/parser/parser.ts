// The state that every rule of the grammar shares, and the lookup of names.
import type { Diagnostics } from "../diagnostics.ts";
import type { KernelLayout } from "../kernel-layout.ts";
import type { NameSpace, Preprocessed } from "../preprocessed.ts";
import type { Token } from "../token.ts";
import type {
  CFunction,
  Expression,
  Initializer,
  Literal,
  ModuleDeclaration,
  NamedConstant,
  Variable,
} from "../tree.ts";
import type { RecordDefinition, Type } from "../types.ts";
import { ABANDONED, Cursor, type Details } from "./cursor.ts";
import { SPECIFIER_KEYWORDS, TYPE_KEYWORDS } from "./keywords.ts";
import { type Entity, type FunctionState, Scope, type Tag } from "./scope.ts";

export interface ParseOptions {
  readonly kernelLayout?: (name: string) => KernelLayout | undefined;
}

/** The attributes that mean something here. */
export interface Attributes {
  packed?: boolean;
  aligned?: number;
  weak?: boolean;
  section?: string;
  cleanup?: Token;
  noreturn?: boolean;
  mustCheck?: boolean;
  /** What to say of a call that is not optimised away. */
  error?: string;
  /** Arguments are counted from 1, and `first` is 0 if they come as a `va_list`. */
  format?: { readonly style: string; readonly index: number; readonly first: number };
}

export interface Specifiers {
  readonly type: Type;
  /** "typedef", "extern", "static", "auto" or "register". */
  readonly storage: string | undefined;
  readonly inline: boolean;
  /** Whether the type is `__auto_type`. */
  readonly inferred: boolean;
  readonly attributes: Attributes;
}

export interface Initialized {
  /** An array's has its length. */
  readonly type: Type;
  readonly initializer: Initializer;
}

/** C's grammar is circular. These are the rules that a file needs from those that import it. */
export interface Grammar {
  expression(p: Parser): Expression;
  assignment(p: Parser): Expression;
  conditional(p: Parser): Expression;
  statementExpression(p: Parser, open: Token): Expression;
  specifiers(p: Parser): Specifiers;
  typeName(p: Parser): Type;
  externalDeclarations(p: Parser): void;
}

export class Parser extends Cursor {
  /** What has been fetched from kmod's headers. The file's own names hide these. */
  readonly libraryScope = new Scope();
  readonly fileScope = new Scope();
  scope = this.fileScope;
  function: FunctionState | undefined;
  inLibrary = false;
  inStaticInitializer = false;
  /** Set while a macro is tried as a constant, when nobody will read the errors. */
  speculating = false;
  /** From `#pragma pack`: the present limit on alignment is the last, and 0 is none. */
  packing = [0];
  /** The type that the latest `_IOR` or its kin took the size of. */
  ioctlArgument: Type | undefined;

  readonly variables = new Set<Variable>();
  readonly functions: CFunction[] = [];
  readonly constants: NamedConstant[] = [];
  readonly literals: Literal[] = [];
  readonly declarations: ModuleDeclaration[] = [];
  /** The user's names with linkage, wherever they were declared. */
  readonly linked = new Map<string, Variable | CFunction>();
  readonly traits = new Map<CFunction, Attributes>();
  readonly registers = new Set<Variable>();
  /** Tags that the user was first to mention. A header that is read later may mean them too. */
  readonly mentioned = new Map<string, Tag>();
  /** Records that a header has only pointed to so far, with their tags. */
  readonly postponed = new Map<RecordDefinition, string>();
  private readonly asked = { ordinary: new Set<string>(), tag: new Set<string>() };
  private readonly fetched = new Set<readonly Token[]>();

  constructor(
    readonly file: Preprocessed,
    diagnostics: Diagnostics,
    readonly options: ParseOptions,
    readonly grammar: Grammar,
  ) {
    super(file.tokens, diagnostics);
  }

  get outermost(): Scope {
    return this.inLibrary ? this.libraryScope : this.fileScope;
  }

  warn(at: Token, message: string, details?: Details): void {
    if (!this.inLibrary) this.diagnostics.warning(at, message, details);
  }

  /** For what Linux would build. */
  unsupported(at: Token, what: string, instead?: string): never {
    const help = "This is a limit of kmod's, and no mistake in the module";
    this.fail(at, `kmod does not support ${what}`, {
      help: instead ? `${help}: ${instead}.` : `${help}.`,
    });
  }

  lookUp(name: string): Entity | undefined {
    return this.scope.find(name) ?? this.libraryName(name);
  }

  libraryName(name: string): Entity | undefined {
    if (!this.libraryScope.names.has(name)) this.fetch(name, "ordinary");
    return this.libraryScope.names.get(name);
  }

  libraryTag(name: string): Tag | undefined {
    this.fetch(name, "tag");
    return this.libraryScope.findTag(name);
  }

  /** Whether its size is known. Every use of a size asks this first, so a header is read in time. */
  isComplete(type: Type): boolean {
    if (type.kind === "array") return type.length !== undefined;
    if (type.kind !== "record") return type.kind !== "void";
    const tag = type.record.members ? undefined : this.postponed.get(type.record);
    if (tag) this.fetch(tag, "tag");
    return type.record.members !== undefined;
  }

  startsType(token: Token): boolean {
    if (token.kind !== "name") return false;
    return TYPE_KEYWORDS.has(token.text) || this.lookUp(token.text)?.kind === "typedef";
  }

  startsSpecifiers(token: Token): boolean {
    return SPECIFIER_KEYWORDS.has(token.text) || this.startsType(token);
  }

  /** Reports a name that nothing declares, with what the headers have to say of it. */
  undeclared(name: Token, message: string, space: NameSpace = "ordinary", at = name): void {
    if (this.speculating) throw ABANDONED;
    const advice = this.file.adviseOn(name.text, space, this.scope.visible(space));
    this.error(at, advice.message ?? message, { help: advice.help });
  }

  /** Parses one statement or declaration. If that is abandoned, moves past it and gives false. */
  recovering(rule: () => void): boolean {
    const { position, scope, depth, inStaticInitializer } = this;
    try {
      rule();
      return true;
    } catch (thrown) {
      if (thrown !== ABANDONED) throw thrown;
      Object.assign(this, { scope, depth, inStaticInitializer });
      this.skipConstruct(position);
      return false;
    }
  }

  /** Applies `rule` to other tokens, outside any function, and then carries on where it was. */
  detour<Result>(tokens: readonly Token[], scope: Scope, rule: () => Result): Result {
    const saved = {
      tokens: this.tokens,
      position: this.position,
      token: this.token,
      depth: this.depth,
      scope: this.scope,
      function: this.function,
      inLibrary: this.inLibrary,
      inStaticInitializer: this.inStaticInitializer,
      packing: this.packing,
    };
    this.tokens = tokens;
    this.seek(0);
    this.scope = scope;
    this.function = undefined;
    this.inLibrary = scope === this.libraryScope;
    this.inStaticInitializer = false;
    this.packing = [0];
    try {
      return rule();
    } finally {
      Object.assign(this, saved);
    }
  }

  private fetch(name: string, space: NameSpace): void {
    if (this.asked[space].has(name)) return;
    this.asked[space].add(name);
    const tokens = this.file.declarationOf(name, space);
    if (!tokens || this.fetched.has(tokens)) return;
    this.fetched.add(tokens);
    this.detour(tokens, this.libraryScope, () => this.grammar.externalDeclarations(this));
  }
}
