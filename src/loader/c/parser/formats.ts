// Checks the arguments of printk, sscanf and their kin against the format, as -Wformat does.
import type { Token } from "../token.ts";
import type { Expression } from "../tree.ts";
import type { Type } from "../types.ts";
import { textOf } from "./literals.ts";
import type { Attributes, Parser } from "./parser.ts";
import {
  CHAR,
  DOUBLE,
  differOnlyInSign,
  INT,
  integerOfSize,
  LONG_LONG,
  pointerTo,
  promoted,
  similar,
  UNSIGNED_LONG_LONG,
  VOID_POINTER,
} from "./type-rules.ts";
import { quoted } from "./type-spelling.ts";

// The letters of an extension such as %pK are plain text to this: any pointer will do.
const PRINT = /%[-+ #0']*(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqzZtj]?)(.?)/gs;
const SCAN = /%(\*?)(\d*)(hh|ll|[hlLqzZtj]?)(\[\^?\]?[^\]]*\]|.?)/gs;
const SIZES: Record<string, number> = { hh: 1, h: 2, "": 4 };

/** What a conversion prints, or what it scans into. */
function typeFor(letter: string, length: string, scans: boolean): Type | undefined {
  if (/^[diouxXn]$/.test(letter)) {
    const signed = "din".includes(letter);
    const longLong = signed ? LONG_LONG : UNSIGNED_LONG_LONG;
    const type = /ll|L|q/.test(length) ? longLong : integerOfSize(SIZES[length] ?? 8, signed);
    return scans || letter === "n" ? pointerTo(type) : promoted(type);
  }
  if (letter === "s" || (scans && /^[c[]/.test(letter))) return pointerTo(CHAR);
  if (letter === "c") return INT;
  if (letter === "p") return VOID_POINTER;
  return /^[aefg]$/i.test(letter) ? DOUBLE : undefined;
}

function suits(given: Type, wanted: Type): boolean {
  if (wanted.kind !== "pointer") return differOnlyInSign(given, wanted) || similar(given, wanted);
  if (given.kind !== "pointer") return false;
  return wanted === VOID_POINTER || differOnlyInSign(given.target, wanted.target);
}

export function checkFormat(
  p: Parser,
  format: NonNullable<Attributes["format"]>,
  args: readonly Expression[],
  call: Token,
): void {
  const text = textOf(args[format.index - 1]);
  const scans = format.style.endsWith("scanf");
  if (text === undefined || format.first === 0 || !(scans || format.style.endsWith("printf")))
    return;
  let next = format.first - 1;
  const take = (what: string, wanted: Type) => {
    const given = args[next++];
    if (!given) {
      p.warn(call, `${what} expects a matching ${quoted(wanted)} argument`);
    } else if (!suits(given.type, wanted)) {
      const has = `argument ${next} has type ${quoted(given.type)}`;
      p.warn(given.token, `${what} expects argument of type ${quoted(wanted)}, but ${has}`);
    }
  };
  for (const [whole, width, precision, length = "", letter = ""] of text.matchAll(
    scans ? SCAN : PRINT,
  )) {
    if (letter === "%") continue;
    const wanted = typeFor(letter, length, scans);
    if (!wanted) {
      const shown = JSON.stringify(letter).slice(1, -1);
      const problem = letter
        ? `unknown conversion type character '${shown}'`
        : "spurious trailing '%'";
      p.warn(call, `${problem} in format`);
      return;
    }
    if (width === "*" && scans) continue;
    if (width === "*") take("field width specifier '*'", INT);
    if (precision === "*") take("field precision specifier '.*'", INT);
    take(`format '${whole}'`, wanted);
  }
  if (next < args.length) p.warn(call, "too many arguments for format");
}
