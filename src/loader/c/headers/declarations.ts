// Tells where each declaration of a header ends and which names it gives, without parsing it. It
// needs to be right only for the plain style of kmod's own headers.
import { endAt } from "../preprocessor/lexer.ts";
import type { Token } from "../token.ts";

export interface Declaration {
  /** They finish with an "end" token. */
  readonly tokens: readonly Token[];
  readonly ordinary: readonly string[];
  /** Only those whose members it gives. */
  readonly tag: readonly string[];
}

const words = (text: string) => new Set(text.split(/\s+/));
const TAG_KEYWORDS = words("struct union enum");
const TYPE_KEYWORDS = words("void char short int long signed unsigned _Bool __signed__ __int128");
const TYPEOF = words("typeof __typeof __typeof__");
const ANNOTATIONS = words("__attribute__ __attribute _Alignas asm __asm__");
const QUALIFIERS = words(`typedef extern static inline __inline __inline__ _Noreturn const volatile
  restrict __restrict __restrict__ __volatile__ __extension__`);

function nesting({ kind, text }: Token): number {
  if (kind !== "punctuator") return 0;
  return "([{".includes(text) ? 1 : ")]}".includes(text) ? -1 : 0;
}

class NameFinder {
  readonly ordinary: string[] = [];
  readonly tag: string[] = [];
  private readonly tokens: readonly Token[];
  private at = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
    if (this.text === "_Static_assert") return;
    this.specifiers();
    while (this.at < tokens.length) this.declarator();
  }

  private get text(): string {
    return this.tokens[this.at]?.text ?? "";
  }

  private get isName(): boolean {
    return this.tokens[this.at]?.kind === "name";
  }

  /** One token, or all up to the bracket that matches it. */
  private skip(): void {
    let depth = 0;
    while (this.at < this.tokens.length) {
      depth += nesting(this.tokens[this.at++] as Token);
      if (depth <= 0) return;
    }
  }

  private skipAnnotations(): void {
    while (QUALIFIERS.has(this.text) || ANNOTATIONS.has(this.text)) {
      const takesOperand = ANNOTATIONS.has(this.text);
      this.at++;
      if (takesOperand) this.skip();
    }
  }

  private skipPastComma(): void {
    while (this.at < this.tokens.length && this.text !== "," && this.text !== "}") this.skip();
    if (this.text === ",") this.at++;
  }

  /** The first name that is no keyword is a typedef's, unless a type came before it. */
  private specifiers(): void {
    for (let typed = false; ; typed = true) {
      this.skipAnnotations();
      const { text } = this;
      if (!this.isName || (typed && !TYPE_KEYWORDS.has(text))) return;
      if (TAG_KEYWORDS.has(text)) this.tagged();
      else this.at++;
      if (TYPEOF.has(text)) this.skip();
    }
  }

  private tagged(): void {
    const isEnum = this.text === "enum";
    this.at++;
    this.skipAnnotations();
    const name = this.isName ? (this.tokens[this.at++] as Token).text : undefined;
    if (this.text !== "{") return;
    if (name) this.tag.push(name);
    this.at++;
    while (this.at < this.tokens.length && (this.text as string) !== "}") {
      if (isEnum) {
        this.ordinary.push(this.text);
        this.skipPastComma();
      } else if (TAG_KEYWORDS.has(this.text)) {
        this.tagged();
      } else {
        this.skip();
      }
    }
    this.at++;
  }

  private declarator(): void {
    for (this.skipAnnotations(); this.text === "*" || this.text === "("; this.skipAnnotations()) {
      this.at++;
    }
    if (this.isName) this.ordinary.push(this.text);
    this.skipPastComma();
    if (this.text === "}") this.at++;
  }
}

/** Takes expanded tokens one at a time. */
export class DeclarationSplitter {
  private tokens: Token[] = [];
  private depth = 0;
  /** The token before the last bracket that was opened at the top level. */
  private beforeBracket = "";
  private inFunction = false;

  get isBetweenDeclarations(): boolean {
    return this.tokens.length === 0;
  }

  /** Gives the declaration that `token` ends, if it ends one. */
  add(token: Token): Declaration | undefined {
    const { tokens } = this;
    const change = nesting(token);
    if (this.depth === 0 && change > 0) {
      const previous = tokens.at(-1)?.text ?? "";
      const followsParameters = previous === ")" && !ANNOTATIONS.has(this.beforeBracket);
      this.inFunction = token.text === "{" && followsParameters && this.beforeBracket !== "=";
      this.beforeBracket = previous;
    }
    tokens.push(token);
    this.depth += change;
    if (this.depth > 0 || !(token.text === ";" || this.inFunction)) return undefined;
    this.tokens = [];
    this.inFunction = false;
    const { ordinary, tag } = new NameFinder(tokens);
    return { tokens: [...tokens, endAt(token)], ordinary, tag };
  }
}
