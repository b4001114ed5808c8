// `echo` and `printf`, as bytes.
import { Misuse, Refusal } from "../../host/refusal.ts";
import { bytesOf, parseCInteger } from "../arguments.ts";

const LETTERS: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};
const ESCAPE = /\\(?:x([\da-fA-F]{1,2})|(0[0-7]{0,3}|[1-7][0-7]{0,2})|([abefnrtv\\]))/g;
const BASES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, o: 8 };

function readEscapes(bytes: string): string {
  return bytes.replace(
    ESCAPE,
    (_, hex, octal, letter) =>
      LETTERS[letter] ??
      String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal, 8)),
  );
}

/** As bash's: -n leaves out the newline, and -e reads backslashes. */
export function echo(args: readonly string[]): Buffer {
  const count = [...args, ""].findIndex((word) => !/^-[ne]+$/.test(word));
  const flags = args.slice(0, count).join("");
  const text = bytesOf(args.slice(count).join(" "));
  return Buffer.from(
    (flags.includes("e") ? readEscapes(text) : text) + (flags.includes("n") ? "" : "\n"),
    "latin1",
  );
}

function convert(conversion: string, argument = ""): string {
  if (conversion === "s") return bytesOf(argument);
  const base = BASES[conversion];
  if (!base) throw new Misuse(`printf: %${conversion} is not one of %s, %d, %u, %x, %o and %%`);
  const number = parseCInteger(argument || "0");
  if (number === undefined) throw new Refusal(`printf: "${argument}" is not a number`);
  return number.toString(base);
}

/** The format is used again for as long as arguments are left. */
export function printf([format, ...args]: readonly string[]): Buffer {
  if (format === undefined) throw new Misuse("printf: it needs a format");
  const pieces = bytesOf(format).split(/%(\d{0,6}.?)/s);
  let bytes = "";
  for (let before = Infinity; args.length < before && (args.length > 0 || before === Infinity); ) {
    before = args.length;
    for (const [index, piece] of pieces.entries()) {
      const [width, conversion] = [piece.slice(0, -1), piece.slice(-1)];
      if (index % 2 === 0) bytes += readEscapes(piece);
      else if (conversion === "%") bytes += "%";
      else
        bytes += convert(conversion, args.shift()).padStart(
          Number(width),
          width.startsWith("0") ? "0" : " ",
        );
    }
  }
  return Buffer.from(bytes, "latin1");
}
