// `kmod shell`, when its commands are not typed.
import { causeOf, Misuse } from "../../host/refusal.ts";
import { decodeText, utf16Order } from "../../loader/decode.ts";
import type { Interpreter } from "./interpreter.ts";
import { parse, Unfinished } from "./syntax.ts";

const MAX_HELD = 32 * 1024 * 1024;

/** Gives each line as it comes, decoded as a file would be. UTF-16 waits for the end of the input. */
export async function* linesOfInput(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const decode = (bytes: Buffer) => decodeText(bytes, "-").replace(/\n$/, "").split("\n");
  let held = Buffer.alloc(0);
  try {
    for await (const chunk of input) {
      held = Buffer.concat([held, chunk]);
      if (held.length > MAX_HELD) throw new Error("this is too long for a script");
      const end = utf16Order(held) ? 0 : held.lastIndexOf("\n") + 1;
      if (end > 0) yield* decode(held.subarray(0, end));
      held = held.subarray(end);
    }
    if (held.length > 0) yield* decode(held);
  } catch (error) {
    throw new Misuse(`standard input: ${causeOf(error)}`);
  }
}

/** Runs each line as it comes, and ends at bad syntax. It fails if any of its commands did. */
export async function runScript(
  shell: Interpreter,
  lines: AsyncIterable<string> | Iterable<string>,
  signal: AbortSignal,
): Promise<number> {
  let pending = "";
  let unfinished: Unfinished | undefined;
  let number = 0;
  try {
    for await (const line of lines) {
      number++;
      if (!pending) shell.place = `line ${number}: `;
      pending += `${line.replace(/^\ufeff/, "")}\n`;
      try {
        const statements = parse(pending);
        [pending, unfinished] = ["", undefined];
        await shell.execute(statements, signal);
      } catch (error) {
        if (!(error instanceof Unfinished)) throw error;
        unfinished = error;
      }
      if (shell.exitStatus !== undefined || signal.aborted) break;
    }
    if (unfinished) throw unfinished;
  } catch (error) {
    shell.exitStatus = shell.complain(error);
  }
  await shell.finish();
  return shell.exitStatus ?? shell.failure;
}
