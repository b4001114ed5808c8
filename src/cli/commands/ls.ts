import { escapeJson } from "../../report/json.ts";
import { oneLine } from "../../report/text.ts";
import type { CommandOf } from "../../user/command.ts";
import { type Entry, longForm } from "../../user/verbs/names.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";
import { captureOutput } from "../printing.ts";

export default {
  examples: ["kmod ls -l /dev"],
  define: (command) =>
    command
      .argument("[path]", "a path in the emulated kernel", "/")
      .option("-l, --long", "with each entry's mode, and its size or device numbers")
      .addOption(jsonOption()),

  async run(session, [path]: [string], options: Partial<CommandOf<"ls">>) {
    const command = { ...options, verb: "ls", path } as const;
    // As with GNU ls, a pipe gets the names as they are.
    if (!options.json && !session.stdout.isTerminal) return runInKernel(session, command);
    const { status, text } = await captureOutput((out) =>
      runInKernel({ ...session, out }, { ...command, json: true }),
    );
    if (text === "") return status;
    const entries: Entry[] = JSON.parse(text);
    const lines = entries.map(
      (entry) => `${oneLine(options.long ? longForm(entry) : entry.name)}\n`,
    );
    await session.out(options.json ? escapeJson(text) : lines.join(""));
    return status;
  },
} satisfies CliCommand;
