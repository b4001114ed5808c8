// What moves the cursor, which a dumb terminal cannot do.
import { Writable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import type { Stream, Terminal } from "../../host/terminal.ts";

export const CLEAR_LINE = "\r\x1b[K";

export function takesEscapes({ isTerminal }: Stream): boolean {
  return isTerminal && process.env.TERM !== "dumb";
}

/** Replaces the line of progress on standard error, where that can be done. */
export function showProgress(terminal: Terminal, text: string): void {
  if (takesEscapes(terminal.stderr)) terminal.err(CLEAR_LINE + text);
}

/** Where a line editor draws. On a dumb terminal it goes back with "\r", and clears with a new line. */
export function editorOutput(stream: Stream): NodeJS.WritableStream {
  if (!stream.isTerminal || takesEscapes(stream)) return process.stderr;
  const plain = new Writable({
    write(chunk, _, done) {
      const text = String(chunk).replace("\x1b[1G", "\r").replace("\x1b[2K", "\n");
      process.stderr.write(stripVTControlCharacters(text));
      done();
    },
  });
  return Object.assign(plain, { isTTY: true });
}
