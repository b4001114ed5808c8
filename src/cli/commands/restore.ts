import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { listDifferences } from "../../host/differences.ts";
import { decodeLines } from "../../host/history-text.ts";
import { MAX_JOURNAL_BYTES } from "../../host/journal.ts";
import type { History } from "../../host/records.ts";
import { causeOf, Refusal } from "../../host/refusal.ts";
import { decodeText } from "../../loader/decode.ts";
import { LoadError } from "../../loader/load-error.ts";
import type { CliCommand } from "../command.ts";
import { notifier } from "../printing.ts";

function readText(path: string): string {
  try {
    return decodeText(readFileSync(path), path);
  } catch (error) {
    throw error instanceof LoadError
      ? new Refusal(`this is not a saved kernel: ${error.message}`)
      : error;
  }
}

function readSaved(path: string): History {
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > 2 * MAX_JOURNAL_BYTES)
    throw new Refusal("this is not a saved kernel");
  const text = readText(path);
  // Editors add and strip white space at the ends of lines and files, where it means nothing.
  const lines = text
    .trimEnd()
    .split("\n")
    .map((line) => line.trimEnd());
  const { options, records, end } = decodeLines(lines);
  const nextLine = records.length + 2;
  const cutInLastLine = nextLine === lines.length && !text.endsWith("\n");
  if (end === "damaged" && !cutInLastLine) {
    throw new Refusal(`line ${nextLine} is damaged, or a line before it is missing`);
  }
  if (end !== "whole" || !records.at(-1)?.saved) throw new Refusal("it is cut short");
  // The kernel goes on from here, so this is no longer its end.
  return { options, records: records.map(({ saved, ...record }) => record) };
}

export default {
  examples: ["kmod restore lab3.kmod"],
  define: (command) =>
    command.argument("<file>", "from `kmod save`. Its modules are run, so it must be trusted"),

  async run(session, [file]: [string]) {
    try {
      const runner = session.host.boot(readSaved(resolve(session.cwd, file)));
      const { differences } = runner.state;
      if (differences.size > 0) {
        const list = listDifferences(differences);
        notifier(session)(`some saved commands ended differently this time:${list}`);
      }
      return 0;
    } catch (error) {
      throw error instanceof LoadError ? error : new Refusal(`${file}: ${causeOf(error)}`);
    }
  },
} satisfies CliCommand;
