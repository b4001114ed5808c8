// insmod's arguments, which reach the kernel as one string of bytes. Linux: lib/cmdline.c.
import { byteString, toBytes } from "../lib/string/byte-string.ts";

/** The value has one character to a byte, and is null for a bare name. */
export type Setting = [name: string, value: string | null];

/** A word ends at white space outside double quotes. To Linux, the byte 0xa0 is white space too. */
const WORD = /((?:"[^"]*"?|[^\t-\r \xa0"])+)[\t-\r \xa0]*/g;

/** Bytes as text, for a name or a message. */
export function decoded(bytes: string): string {
  return Buffer.from(toBytes(bytes)).toString();
}

function unquote(text: string): string {
  return text.startsWith('"') ? text.slice(1).replace(/"$/, "") : text;
}

/** The settings as far as a `--`, and the text that follows it. */
export function parseArguments(args: readonly string[]): { settings: Setting[]; ignored?: string } {
  const line = byteString(args.join(" "));
  const settings: Setting[] = [];
  for (const match of line.matchAll(WORD)) {
    const word = unquote(match[1] as string);
    if (word === "--")
      return { settings, ignored: decoded(line.slice(match.index + match[0].length)) };
    const equals = word.indexOf("=", 1);
    if (equals < 0) settings.push([decoded(word), null]);
    else settings.push([decoded(word.slice(0, equals)), unquote(word.slice(equals + 1))]);
  }
  return { settings };
}
