import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { causeOf, Misuse } from "../../host/refusal.ts";
import { decodeText } from "../../loader/decode.ts";
import type { CliCommand, Console } from "../command.ts";
import { completeLine } from "../completion/line.ts";
import { Interpreter } from "../shell/interpreter.ts";
import { Prompt } from "../shell/prompt.ts";
import { linesOfInput, runScript } from "../shell/script.ts";

function readScript(file: string, cwd: string): string {
  try {
    return decodeText(readFileSync(resolve(cwd, file)), file);
  } catch (error) {
    throw new Misuse(`${file}: ${causeOf(error)}`);
  }
}

export default {
  examples: [
    "kmod shell",
    "kmod shell < script.txt",
    "kmod shell -c 'modprobe mailbox; echo hi > /dev/mailbox'",
  ],
  define: (command) =>
    command
      .argument("[file]", "a script (default: standard input)")
      .option("-c, --command <text>", "the script itself")
      .addHelpText(
        "after",
        "\nA script runs to its end, and exits with the status of its first failure.",
      ),

  async run(terminal, [file]: [string?], { command }: { command?: string }) {
    const { commands, dispatch, cwd, signal } = terminal;
    const isCommand = (name: string) => commands.has(name);
    if (command !== undefined && file !== undefined)
      throw new Misuse("give a file or -c, not both");
    const text = command ?? (file === undefined ? undefined : readScript(file, cwd));
    if (text !== undefined)
      return runScript(new Interpreter(terminal, dispatch, isCommand), text.split("\n"), signal);

    if (!terminal.stdin.isTerminal) {
      // Standard input is the script, so its commands get none.
      const shell = new Interpreter(
        { ...terminal, input: async () => Buffer.alloc(0) },
        dispatch,
        isCommand,
      );
      const lines = linesOfInput(process.stdin);
      return runScript(shell, lines, signal).finally(() => process.stdin.destroy());
    }
    const prompt = new Prompt(terminal);
    const shell = new Interpreter(prompt.terminal, dispatch, isCommand, true);
    return prompt.converse(shell, (line) =>
      completeLine(line, { ...terminal, cwd: shell.cwd }, commands, [...shell.builtins.keys()]),
    );
  },
} satisfies CliCommand<Console>;
