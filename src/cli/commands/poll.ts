import { FILE, integer, nonblockOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod poll /dev/mailbox", "kmod poll /dev/mailbox 5000"],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument(
        "[ms]",
        "how long to wait; -1 is for ever (default: 0)",
        integer(-(2 ** 31), 2 ** 31 - 1),
      )
      .option("--input", "wait for input alone, even if there is room to write")
      .addOption(nonblockOption()),
  run: (
    session,
    [file, timeout]: [string, number?],
    { nonblock, input }: { nonblock?: boolean; input?: boolean },
  ) => runInKernel(session, { verb: "poll", file, timeout, nonblock, input }),
} satisfies CliCommand;
