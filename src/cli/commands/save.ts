import { renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { causeOf, Refusal } from "../../host/refusal.ts";
import type { CliCommand } from "../command.ts";
import { runnerOf } from "../kernel.ts";

/** A write that fails leaves what was there before. */
function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.new`;
  try {
    writeFileSync(temporary, text, { flag: "wx" });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export default {
  examples: ["kmod save lab3.kmod"],
  define: (command) => command.argument("<file>", "where to write it, on this machine"),

  async run(session, [file]: [string]) {
    const runner = runnerOf(session);
    const text = runner.save();
    if (text === undefined) {
      throw new Refusal(`this kernel cannot be saved, as ${runner.journal.failure}`);
    }
    const path = resolve(session.cwd, file);
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
        throw new Error("not a regular file");
      }
      replaceFile(path, text);
    } catch (error) {
      throw new Refusal(`${file}: ${causeOf(error)}`);
    }
    return 0;
  },
} satisfies CliCommand;
