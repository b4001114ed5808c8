// From text to preprocessing tokens. It refuses nothing, since `#if 0` may hide any text: what is
// no token of C's becomes an "other".
import type { CSource, Expansion, Token, TokenKind } from "../token.ts";

export interface Lexeme extends Token {
  readonly startsLine: boolean;
  /** Whether it named a macro inside that macro's own expansion. If so, it is never expanded. */
  readonly painted: boolean;
}

/** A part of a file, in offsets, and the line that it starts on. */
export type Span = readonly [start: number, end: number, line: number];

/** Tokens are made here and in `lex` alone, so that V8 sees them all in one shape. */
export function derive(
  from: Token,
  kind: TokenKind,
  text: string,
  spaceBefore: boolean = from.spaceBefore,
  expansion: Expansion | undefined = from.expansion,
  painted = false,
): Lexeme {
  const { source, line, column } = from;
  return { kind, text, source, line, column, spaceBefore, expansion, startsLine: false, painted };
}

export function withSpace(token: Lexeme, space: boolean): Lexeme {
  if (token.spaceBefore === space) return token;
  return derive(token, token.kind, token.text, space, token.expansion, token.painted);
}

export function endAt(token: Token): Lexeme {
  return derive(token, "end", "");
}

/** The tokens as text, with one space wherever there was any. */
export function spell(tokens: readonly Token[]): string {
  return tokens
    .map(({ text, spaceBefore }, at) => (spaceBefore && at ? ` ${text}` : text))
    .join("");
}

const SPLICE = /\\[ \t]*\n/g;
const NAME = /[\w$]*/y;
const WIDE_NAME = /[$\p{ID_Continue}]*/uy;
const NUMBER = /[\w.$]*/y;
const PUNCTUATOR =
  /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|%:%:|<[:%]|[:%]>|%:|[-+*/%&|^<>=!]=?|[.:#~?]/y;
const DIGRAPHS = new Map(
  Object.entries({ "<:": "[", ":>": "]", "<%": "{", "%>": "}", "%:": "#", "%:%:": "##" }),
);
const LITERAL_PREFIX = /^(?:[LuU]|u8)$/;

function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function endOfLine(text: string, start: number): number {
  const end = text.indexOf("\n", start);
  return end < 0 ? text.length : end;
}

function endOfNumber(text: string, start: number): number {
  let end = endOfMatch(NUMBER, text, start);
  while ((text[end] === "+" || text[end] === "-") && "eEpP".includes(text[end - 1] as string)) {
    end = endOfMatch(NUMBER, text, end + 1);
  }
  return end;
}

/** Just past the quote that matches the one at `start`, or -1 if its line has none. */
function endOfLiteral(text: string, start: number): number {
  for (let at = start + 1; at < text.length && text[at] !== "\n"; at++) {
    if (text[at] === text[start]) return at + 1;
    if (text[at] === "\\" && text[at + 1] !== "\n") at++;
  }
  return -1;
}

function isDigit(character: string): boolean {
  return character >= "0" && character <= "9";
}

/** Where `scan` leaves its second result, which saves an object for each token. */
let scannedKind: TokenKind = "other";

function scanned(kind: TokenKind, end: number): number {
  scannedKind = kind;
  return end;
}

function scanLiteral(text: string, quote: number): number {
  const end = endOfLiteral(text, quote);
  if (end < 0) return scanned("other", endOfLine(text, quote));
  return scanned(text[quote] === '"' ? "string" : "character", end);
}

/** The end of the token at `start`. */
function scan(text: string, start: number): number {
  const first = text[start] as string;
  if ("(),;{}[]".includes(first)) return scanned("punctuator", start + 1);
  if (first === '"' || first === "'") return scanLiteral(text, start);
  if (isDigit(first) || (first === "." && isDigit(text[start + 1] ?? ""))) {
    return scanned("number", endOfNumber(text, start));
  }
  let end = endOfMatch(NAME, text, start);
  if (text.charCodeAt(end) > 127) end = endOfMatch(WIDE_NAME, text, end);
  if (end > start) {
    const quoted = text[end] === '"' || text[end] === "'";
    if (quoted && LITERAL_PREFIX.test(text.slice(start, end))) return scanLiteral(text, end);
    return scanned("name", end);
  }
  end = endOfMatch(PUNCTUATOR, text, start);
  if (end > start) return scanned("punctuator", end);
  return scanned("other", start + ((text.codePointAt(start) as number) > 0xffff ? 2 : 1));
}

/** The kind of token that `text` is, if it is exactly one. */
export function kindOf(text: string): TokenKind | undefined {
  return scan(text, 0) === text.length && scannedKind !== "other" ? scannedKind : undefined;
}

/** Joins each line that ends in a backslash to the next, and says where in the result it did. */
function splice(written: string): { text: string; joins: number[] } {
  const joins: number[] = [];
  let removed = 0;
  const text = written.replace(SPLICE, (match, offset: number) => {
    joins.push(offset - removed);
    removed += match.length;
    return "";
  });
  return { text, joins };
}

/** They finish with an "end" token. A comment that is never closed is the "other" before it. */
export function lex(source: CSource, span: Span = [0, source.text.length, 1]): Lexeme[] {
  const [start, end] = span;
  const { text, joins } = splice(source.text.slice(start, end));
  const tokens: Lexeme[] = [];
  let line = span[2];
  let lineStart = start && source.text.lastIndexOf("\n", start - 1) + 1 - start;
  let joinsPassed = 0;
  let startsLine = true;
  let spaceBefore = false;
  let at = 0;

  function add(kind: TokenKind, text: string): void {
    for (; joinsPassed < joins.length && (joins[joinsPassed] as number) <= at; joinsPassed++) {
      line++;
      lineStart = Math.max(lineStart, joins[joinsPassed] as number);
    }
    tokens.push({
      kind,
      text,
      source,
      line,
      column: at - lineStart + 1,
      spaceBefore,
      expansion: undefined,
      startsLine,
      painted: false,
    });
    startsLine = spaceBefore = false;
  }

  function skipComment(): void {
    const close = text.indexOf("*/", at + 2);
    if (close < 0) add("other", "/*");
    for (const stop = close < 0 ? text.length : close + 2; at < stop; at++) {
      if (text[at] !== "\n") continue;
      line++;
      lineStart = at + 1;
    }
    spaceBefore = true;
  }

  while (at < text.length) {
    const first = text[at];
    if (first === " " || first === "\t" || first === "\f" || first === "\v") {
      at++;
      spaceBefore = true;
    } else if (first === "\n") {
      line++;
      lineStart = ++at;
      startsLine = spaceBefore = true;
    } else if (first === "/" && text[at + 1] === "*") {
      skipComment();
    } else if (first === "/" && text[at + 1] === "/") {
      at = endOfLine(text, at);
    } else {
      const stop = scan(text, at);
      const spelling = text.slice(at, stop);
      const mayBeDigraph = scannedKind === "punctuator" && spelling.length > 1;
      add(scannedKind, (mayBeDigraph && DIGRAPHS.get(spelling)) || spelling);
      at = stop;
    }
  }
  startsLine = true;
  add("end", "");
  return tokens;
}
