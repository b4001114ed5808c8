import { statSync } from "node:fs";
import { resolve } from "node:path";
import { Refusal } from "../../host/refusal.ts";
import type { CliCommand } from "../command.ts";
import { runnerOf } from "../kernel.ts";
import { type FileKind, forceOption, OutputFile } from "../output-file.ts";

const SAVED_KERNEL: FileKind = { name: "a saved kernel", opening: /^\{"format":"kmod-kernel"/ };

export default {
  examples: ["kmod save lab3.kmod"],
  define: (command) =>
    command
      .argument("<file>", "where to write it, on this machine")
      .addOption(forceOption(SAVED_KERNEL)),

  async run(session, [file]: [string], { force }: { force?: boolean }) {
    const output = new OutputFile(session, file, SAVED_KERNEL, force);
    if (statSync(resolve(session.cwd, file), { throwIfNoEntry: false })?.isFile() === false) {
      throw new Refusal(`${file}: not a regular file`);
    }
    const runner = runnerOf(session);
    const text = runner.save();
    if (text === undefined) {
      throw new Refusal(`this kernel cannot be saved, as ${runner.journal.failure}`);
    }
    await output.write(text);
    return 0;
  },
} satisfies CliCommand;
