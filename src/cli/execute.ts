// Parses one command's arguments, runs it, and turns whatever it throws into a message and a status.
import { Command, CommanderError } from "commander";
import { Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { LoadError } from "../loader/load-error.ts";
import { escapeControls, formatLoadError, hanging } from "../report/text.ts";
import { Status } from "../user/status.ts";
import type { CliCommand, Entry } from "./command.ts";

/** The command's parser, which also holds its help. */
export function parserFor(
  name: string,
  summary: string,
  { define, examples }: CliCommand<never>,
): Command {
  const heading = examples.length > 1 ? "Examples" : "Example";
  const parser = new Command(`kmod ${name}`)
    .description(`${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`)
    .addHelpText("after", `\n${heading}:\n${examples.map((line) => `  ${line}`).join("\n")}`);
  define?.(parser);
  return parser;
}

function explain(name: string, error: unknown, terminal: Terminal): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : Status.usage;
  if (terminal.signal.aborted) return Status.interrupted;
  if (error instanceof LoadError) {
    terminal.err(formatLoadError(error, terminal.stderr));
    return Status.usage;
  }
  const problem = error instanceof Refusal ? error.message : `internal error: ${error}`;
  terminal.err(`kmod ${name}: ${hanging(problem)}\n`);
  if (process.env.KMOD_DEBUG) terminal.err(`${(error as Error).stack}\n`);
  return error instanceof Refusal ? error.status : Status.failed;
}

export async function execute<Context extends Terminal>(
  [name = "", ...args]: readonly string[],
  [, summary, load]: Entry<Context>,
  context: Context,
): Promise<number> {
  try {
    const command = (await load()).default;
    const parser = parserFor(name, summary, command).exitOverride();
    parser.configureOutput({
      writeOut: (text) => void context.out(text),
      writeErr: (text) => context.err(text),
      outputError: (text, write) => {
        write(`kmod ${name}: ${escapeControls(text.replace(/^error: /, ""))}`);
        write(`Usage: kmod ${name} ${parser.usage()}\nExample: ${command.examples[0]}\n`);
      },
      getOutHelpWidth: () => 100,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    });
    parser.action(() => {}).parse(args, { from: "user" });
    return await command.run(context, parser.processedArgs as never, parser.opts() as never);
  } catch (error) {
    return explain(name, error, context);
  }
}
