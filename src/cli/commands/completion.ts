import { Argument } from "commander";
import type { CliCommand, Console } from "../command.ts";
import { grammarOf } from "../completion/grammar.ts";
import { SCRIPTS } from "../completion/scripts.ts";

export default {
  examples: [
    'eval "$(kmod completion bash)"',
    'eval "$(kmod completion zsh)"',
    "kmod completion fish | source",
  ],
  define: (command) =>
    command.addArgument(
      new Argument("<shell>", "the shell to write it for").choices(Object.keys(SCRIPTS)),
    ),

  async run({ commands, out }, [shell]: [string]) {
    const grammar = await Promise.all(
      [...commands.keys()].map((name) => grammarOf(commands, name)),
    );
    await out(SCRIPTS[shell]?.(grammar) ?? "");
    return 0;
  },
} satisfies CliCommand<Console>;
