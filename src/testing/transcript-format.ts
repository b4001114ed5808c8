// Transcripts, in cram's format. "  $ " starts a command and "  > " continues it; other indented
// lines are what it prints; "  [N]" is an exit status other than 0; the rest is prose.

import { isUtf8 } from "node:buffer";
import { isDeepStrictEqual } from "node:util";
import { diffArrays } from "diff";
import { LoadError } from "../loader/load-error.ts";
import { hexEscape } from "../report/text.ts";

export interface Step {
  /** The line of its `$`, counted from 1. */
  readonly line: number;
  readonly command: readonly string[];
  /** As a transcript shows it: with `(no-eol)` and `[N]`, and without the indent. */
  readonly output: readonly string[];
  /** Whether its transcript asks to run inside `kmod enter`. */
  readonly inside?: true;
}

/** The first line of a transcript whose commands are to see the emulated /dev, /proc and /sys. */
const INSIDE = /^#! *kmod enter[ \t\r]*\n/;

export const INDENT = "  ";
/** Beyond this many differing lines, no attempt is made to line the rest up. */
export const MAX_EDITS = 2000;

/** It throws a LoadError for a command that would be taken for prose, and so never run. */
export function parseTranscript(text: string, file = "transcript"): Step[] {
  const steps: { line: number; command: string[]; output: string[] }[] = [];
  let open: (typeof steps)[number] | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const rest = line.slice(INDENT.length);
    if (!line.startsWith(INDENT)) open = undefined;
    if (line.startsWith(`${INDENT}$ `)) {
      open = { line: index + 1, command: [rest.slice(2)], output: [] };
      steps.push(open);
    } else if (!open) {
      if (!/^\s+\$\s/.test(line)) continue;
      const where = { file, text, line: index + 1, column: 1 };
      throw new LoadError('a command starts with exactly two spaces, "$" and a space', where);
    } else if (rest.startsWith("> ") && open.output.length === 0) {
      open.command.push(rest.slice(2));
    } else {
      open.output.push(rest);
    }
  }
  return INSIDE.test(text) ? steps.map((step) => ({ ...step, inside: true })) : steps;
}

/** A line of bytes in the form that any file can hold: `a\x00b (esc)`. */
export function escapeLine(line: Buffer): string {
  const escaped = line
    .toString("latin1")
    .replace(/^[$>]|[^ -[\]-~]/g, (byte) => (byte === "\r" ? "\\r" : hexEscape(byte)));
  return `${escaped} (esc)`;
}

const SHORT_ESCAPES: Record<string, string> = { t: "\t", r: "\r", n: "\n", "\\": "\\" };

function unescapeLine(text: string): Buffer {
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/\\(?:x([\da-f]{2})|([trn\\]))/gi, (whole, hex, letter) =>
      hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (SHORT_ESCAPES[letter] ?? whole),
    );
  return Buffer.from(bytes, "latin1");
}

/** As it is, unless it would be read back as something else. */
function showLine(line: Buffer): string {
  const text = line.toString();
  return isUtf8(line) && !/^[$>] |[^\P{Cc}\t]/u.test(text) ? text : escapeLine(line);
}

function globToPattern(glob: string): string {
  return glob.replace(/\\[*?\\]|\*+|[^\w ]/g, (token) => {
    if (token.startsWith("*")) return ".*";
    return token === "?" ? "." : token.length > 1 ? token : `\\${token}`;
  });
}

function matches(expected: string, line: Buffer): boolean {
  if (line.equals(Buffer.from(expected))) return true;
  const [, body = "", form] = /^(.*) \((esc|re|glob)\)$/s.exec(expected) ?? [];
  if (form === undefined) return false;
  if (form === "esc") return line.equals(unescapeLine(body));
  try {
    return new RegExp(`^(?:${form === "re" ? body : globToPattern(body)})$`, "s").test(`${line}`);
  } catch {
    // A pattern that is not valid matches nothing, and the difference shows it.
    return false;
  }
}

/** `pieces` end in their newlines, if they have any. Each expected line that still fits is kept. */
function align(pieces: readonly string[], status: string, expected: readonly string[]): string[] {
  const lines = pieces.map((piece) =>
    Buffer.from(piece.endsWith("\n") ? piece.slice(0, -1) : `${piece} (no-eol)`, "latin1"),
  );
  const statusLine = status === "0" ? [] : [`[${status}]`];

  const changes = diffArrays<string | Buffer>([...expected], lines, {
    comparator: (want, line) => matches(want as string, line as Buffer),
    maxEditLength: MAX_EDITS,
  });
  if (!changes) return [...lines.map(showLine), ...statusLine];
  let next = 0;
  const shown = changes.flatMap(({ added, removed, value }) => {
    if (added) return (value as Buffer[]).map(showLine);
    next += value.length;
    return removed ? [] : expected.slice(next - value.length, next);
  });
  return [...shown, ...statusLine];
}

/**
 * What a command printed, as lines of a transcript. As in cram, a bare carriage return ends a line
 * too. A transcript that has it inside a line is just as right.
 */
export function transcribe(printed: Buffer, status: string, expected: readonly string[]): string[] {
  const text = printed.toString("latin1");
  const splitAt = (ends: RegExp) => align(text.split(ends).filter(Boolean), status, expected);
  const unsplit = splitAt(/(?<=\n)/);
  if (!text.includes("\r") || isDeepStrictEqual(unsplit, expected)) return unsplit;
  return splitAt(/(?<=\n)|(?<=\r)(?!\n)/);
}

/** A step's lines in the file, with this output. */
export function stepLines({ command }: Step, output: readonly string[]): string[] {
  const typed = command.map((line, index) => `${index === 0 ? "$" : ">"} ${line}`);
  return [...typed, ...output].map((line) => INDENT + line);
}
