// What Tab offers in `kmod shell`.
import { readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Terminal } from "../../host/terminal.ts";
import type { Console } from "../command.ts";
import { loadReference } from "../explain/reference.ts";
import { inspectHost } from "../inspect-host.ts";
import { type Candidates, grammarOf, type Source } from "./grammar.ts";

function filesFrom(prefix: string, cwd: string): string[] {
  const folder = prefix.slice(0, prefix.lastIndexOf("/") + 1);
  return readdirSync(resolve(cwd, folder))
    .filter((name) => (folder + name).startsWith(prefix) && !/\p{Cc}/u.test(name))
    .filter((name) => !name.startsWith(".") || prefix.length > folder.length)
    .map((name) => {
      const isFolder = statSync(resolve(cwd, folder, name), {
        throwIfNoEntry: false,
      })?.isDirectory();
      return `${folder}${name}${isFolder ? "/" : ""}`;
    });
}

async function drawFrom(source: Source, prefix: string, terminal: Terminal): Promise<string[]> {
  if (source === "none") return [];
  if (source === "files") return filesFrom(prefix, terminal.cwd);
  if (source === "topics") {
    const { findings, symbols } = loadReference();
    return [
      ...findings.map(({ kind }) => kind),
      ...(prefix ? symbols.map(({ name }) => name) : []),
    ];
  }
  const options = source === "paths" ? ["--paths", prefix] : ["--modules"];
  return (await inspectHost(terminal, options, true)).split("\n").filter(Boolean);
}

async function candidatesFor(
  before: string,
  word: string,
  commands: Console["commands"],
  builtins: readonly string[],
): Promise<Candidates> {
  if (/[<>]\s*$/.test(before)) return { words: [], source: "paths" };
  const typed = before.replace(/^.*[;&|]/, "").split(/\s+/);
  const [name, ...rest] = typed.filter((each) => !/^(|sudo|kmod|kmodts)$/.test(each));
  if (name === undefined || name === "help")
    return { words: [...commands.keys(), ...builtins], source: "none" };
  if (!commands.has(name)) return { words: [], source: name === "cd" ? "files" : "none" };
  const { options, operands } = await grammarOf(commands, name);
  if (word.startsWith("-")) return { words: options.flatMap(({ flags }) => flags), source: "none" };
  return options.find(({ flags }) => flags.includes(rest.at(-1) ?? ""))?.value ?? operands;
}

/** The words that the end of `line` could become, and that end as it was typed. */
export async function completeLine(
  line: string,
  terminal: Terminal,
  commands: Console["commands"],
  builtins: readonly string[],
): Promise<[candidates: string[], word: string]> {
  const typed = /(?:\\.|[^\s;&|<>])*$/.exec(line)?.[0] ?? "";
  const word = typed.replace(/\\(.)/g, "$1");
  const { words, source } = await candidatesFor(
    line.slice(0, line.length - typed.length),
    word,
    commands,
    builtins,
  );
  const drawn = await drawFrom(source, word, terminal).catch(() => []);
  const matches = [...new Set([...words, ...drawn])]
    .filter((each) => each.startsWith(word))
    .map((each) => each.replace(/[\s;&|<>'"$`\\#]/g, "\\$&"))
    .sort();
  const [only] = matches;
  return [matches.length === 1 && !only?.endsWith("/") ? [`${only} `] : matches, typed];
}
