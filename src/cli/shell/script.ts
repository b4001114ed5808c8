// `kmod shell`, when its commands are not typed.
import type { Interpreter } from "./interpreter.ts";
import { parse, Unfinished } from "./syntax.ts";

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
