import { enter } from "../../enter/supervisor.ts";
import { homePath } from "../../host/home.ts";
import type { Terminal } from "../../host/terminal.ts";
import type { CliCommand } from "../command.ts";

export default {
  examples: [
    "kmod enter",
    "kmod enter -- make",
    "kmod enter -- sh -c 'insmod hello.ko && ./test_hello'",
  ],
  define: (command) =>
    command
      .argument("[command...]", "a program and its arguments; by default, your shell")
      .passThroughOptions(),

  run: (terminal, [argv]: [string[]]) => enter(argv, terminal, homePath()),
} satisfies CliCommand<Terminal>;
