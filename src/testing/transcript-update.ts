// Records new output in a transcript. It edits the file's own bytes, so all that is not a changed
// line of output stays as it was: the encoding, a byte-order mark, each line's ending.
import { isUtf8 } from "node:buffer";
import { decodeText, utf16Order } from "../loader/decode.ts";
import type { StepResult } from "./transcript.ts";
import { escapeLine, INDENT } from "./transcript-format.ts";

/** A file as a string of its code units, which splits into lines without being decoded. */
interface Units {
  readonly text: string;
  /** The units for a line of output. */
  encode(line: string): string;
  toBytes(text: string): Buffer;
}

const LINE_ENDING = /(\r{1,2}\n|\r|\n)/;
/** With which DOS tools end a file. */
const CTRL_Z = "\x1a";

/** In Windows-1252 if that reads back the same, and otherwise escaped. */
function legacyEncoder(): Units["encode"] {
  const read = (units: string) => decodeText(Buffer.from(INDENT + units, "latin1"), "").slice(2);
  const high = Array.from({ length: 128 }, (_, index) => String.fromCharCode(128 + index));
  const byCharacter = new Map(high.map((byte) => [read(byte), byte]));
  return (line) => {
    const units = line.replace(/[^\0-\x7f]/g, (character) => byCharacter.get(character) ?? "?");
    return read(units) === line ? units : escapeLine(Buffer.from(line));
  };
}

function unitsOf(bytes: Buffer): Units {
  const order = utf16Order(bytes);
  if (order) {
    const ordered = (buffer: Buffer) => (order === "big" ? Buffer.from(buffer).swap16() : buffer);
    const toBytes = (text: string) => ordered(Buffer.from(text, "utf16le"));
    return { text: ordered(bytes).toString("utf16le"), encode: (line) => line, toBytes };
  }
  const encode = isUtf8(bytes)
    ? (line: string) => Buffer.from(line).toString("latin1")
    : legacyEncoder();
  return { text: bytes.toString("latin1"), encode, toBytes: (text) => Buffer.from(text, "latin1") };
}

/** The file, with what each of its steps printed this time. */
export function recordResults(bytes: Buffer, results: readonly StepResult[]): Buffer {
  const { text, encode, toBytes } = unitsOf(bytes);
  const trailer = text.endsWith(CTRL_Z) ? CTRL_Z : "";
  // Lines and their endings alternate, and the last line has none.
  let pieces = text.slice(0, text.length - trailer.length).split(LINE_ENDING);
  const usualEnding = pieces[1] ?? "\n";
  for (const { line, command, output, actual, passed } of results.toReversed()) {
    if (passed) continue;
    // Each line of output goes with the ending before it, so that the file ends as it did.
    const start = 2 * (line - 1 + command.length) - 1;
    const old = new Map(output.map((each, index) => [each, pieces[start + 2 * index + 1]]));
    const ending = pieces[start] ?? usualEnding;
    const fresh = actual.flatMap((each) => [ending, old.get(each) ?? INDENT + encode(each)]);
    pieces = pieces.slice(0, start).concat(fresh, pieces.slice(start + 2 * output.length));
  }
  return toBytes(pieces.join("") + trailer);
}
