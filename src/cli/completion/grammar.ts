// What may follow each command, read from its own parser, so that completion cannot fall behind.
import type { Argument, Option } from "commander";
import type { Console } from "../command.ts";
import { parserFor } from "../execute.ts";

/** Where the candidates for a word come from, if they are not a fixed list. */
export type Source = "paths" | "modules" | "files" | "topics" | "none";

export interface Candidates {
  readonly words: readonly string[];
  readonly source: Source;
}

export interface OptionGrammar {
  /** Such as -l and --long. */
  readonly flags: readonly string[];
  readonly description: string;
  /** If it takes one. */
  readonly value?: Candidates;
}

export interface CommandGrammar {
  readonly name: string;
  readonly summary: string;
  readonly options: readonly OptionGrammar[];
  readonly operands: Candidates;
}

function sourceOf(command: string, operands: readonly Argument[]): Source {
  if (command === "rmmod") return "modules";
  if (command === "explain") return "topics";
  return operands.some((each) => /file|module|scenario|command|path/.test(each.name()))
    ? "files"
    : "none";
}

function optionGrammar({
  short,
  long,
  flags,
  description,
  required,
  argChoices,
}: Option): OptionGrammar {
  const source = /<(file|folder|dir|path)/.test(flags) ? "files" : "none";
  return {
    flags: [short, long].filter((flag) => flag !== undefined),
    description,
    value: required ? { words: argChoices ?? [], source } : undefined,
  };
}

export async function grammarOf(
  commands: Console["commands"],
  name: string,
): Promise<CommandGrammar> {
  const [group, summary, load] = commands.get(name) as NonNullable<ReturnType<typeof commands.get>>;
  const parser = parserFor(name, summary, (await load()).default);
  const operands = parser.registeredArguments;
  const words = operands.flatMap(({ argChoices = [] }) => argChoices);
  const examples =
    name === "modprobe" ? [...(await import("../module-files.ts")).exampleModules().keys()] : [];
  const source = group === "Files" && operands.length > 0 ? "paths" : sourceOf(name, operands);
  return {
    name,
    summary,
    options: parser.createHelp().visibleOptions(parser).map(optionGrammar),
    operands: { words: [...words, ...examples], source },
  };
}
