// The last look at each token before the parser gets it.
import type { Diagnostics } from "../diagnostics.ts";
import type { Token } from "../token.ts";
import { derive, type Lexeme } from "./lexer.ts";

/** A byte of the file that is not UTF-8, as `decodeC` keeps it, or else an escaped backslash. */
const RAW_BYTE = /\\\\|\\?([\udc80-\udcff])/gu;

const PASTED_FROM_A_PAGE: [characters: string, plain: string][] = [
  ["“”", 'a plain "'],
  ["‘’", "a plain '"],
  ["–—−", "a plain -"],
  ["\u00a0\u2002\u2003\u2009\u200b\ufeff", "an ordinary space"],
];

/** gcc copies a literal's bytes as they are in the file, whatever their encoding. */
export function withBytesEscaped(literal: Lexeme): Lexeme {
  const text = literal.text.replace(RAW_BYTE, (match, byte?: string) => {
    return byte ? `\\${(byte.charCodeAt(0) & 0xff).toString(8)}` : match;
  });
  return text === literal.text ? literal : derive(literal, literal.kind, text);
}

/** Says why a token of the kind "other" has no place in a program. */
export function refuseStray(token: Token, diagnostics: Diagnostics): void {
  const { text } = token;
  const quote = /["']/.exec(text)?.[0];
  if (quote) diagnostics.fatal(token, `missing terminating ${quote} character`);
  if (text.startsWith("__")) {
    const help =
      "Linux is built with -Werror=date-time. Use MODULE_VERSION() to tell builds apart.";
    diagnostics.fatal(token, `macro "${text}" might prevent reproducible builds`, { help });
  }
  const plain = PASTED_FROM_A_PAGE.find(([characters]) => characters.includes(text))?.[1];
  const help = plain && `It may have been copied from a web page or a PDF: type ${plain} instead.`;
  const code = text.codePointAt(0) as number;
  const isByte = code < 0x20 || (code >= 0xdc80 && code <= 0xdcff);
  const shown = isByte ? `\\${(code & 0xff).toString(8)}` : text;
  diagnostics.error(token, `stray '${shown}' in program`, { help });
}
