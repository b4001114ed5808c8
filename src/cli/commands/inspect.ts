import { Option } from "commander";
import { S_IFDIR } from "../../kernel/fs/flags.ts";
import { lookup } from "../../kernel/fs/namei.ts";
import { listModules } from "../../kernel/module/proc.ts";
import { heldFiles } from "../../user/handles.ts";
import type { CliCommand } from "../command.ts";
import { runnerOf } from "../kernel.ts";
import { notifier, printJson } from "../printing.ts";
import { takeSnapshot } from "../snapshot.ts";

interface Options {
  boot: boolean;
  paths?: string;
  modules?: boolean;
}

/** A directory's path ends in a slash. */
function pathsFrom(prefix: string): string[] {
  const directory = prefix.slice(0, prefix.lastIndexOf("/") + 1) || "/";
  const node = lookup(directory);
  const names = typeof node === "number" || node.type !== S_IFDIR ? [] : [...node.children.keys()];
  const paths = names.map((name) => {
    const child = lookup(directory + name);
    return `${directory}${name}${typeof child !== "number" && child.type === S_IFDIR ? "/" : ""}`;
  });
  return [...paths.sort(), ...heldFiles().keys()].filter((path) => path.startsWith(prefix));
}

export default {
  examples: ["kmod inspect", "kmod inspect --no-boot --paths /dev/"],
  define: (command) =>
    command
      .option("--no-boot", "print nothing if no kernel runs")
      .option("--paths <prefix>", "only list the paths that begin so, for completion")
      .addOption(new Option("--modules", "only list the modules' names").conflicts("paths")),

  async run(session, _, { boot, paths, modules }: Options) {
    const runner = boot ? runnerOf(session) : session.host.current(notifier(session));
    if (!runner) return 0;
    if (paths === undefined && !modules) {
      await printJson(session, runner.inspect(takeSnapshot));
      return 0;
    }
    const names = runner.inspect(() =>
      paths === undefined ? listModules().map(({ name }) => name) : pathsFrom(paths),
    );
    // A name that holds a control character would reach the terminal at the press of Tab.
    await session.out(names.flatMap((name) => (/\p{Cc}/u.test(name) ? [] : `${name}\n`)).join(""));
    return 0;
  },
} satisfies CliCommand;
