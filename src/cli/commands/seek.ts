import { Argument } from "commander";
import type { CommandOf } from "../../user/command.ts";
import type { StoredInteger } from "../../user/verb.ts";
import { FILE, nonblockOption, position } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod seek fd:3 10", "kmod seek fd:3 -4 end"],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument("<offset>", "in bytes", position(-(2n ** 63n)))
      .addArgument(
        new Argument("[whence]", "what it counts from (default: set)").choices([
          "set",
          "cur",
          "end",
        ]),
      )
      .addOption(nonblockOption())
      .passThroughOptions(),
  run: (
    session,
    [file, offset, whence]: [string, StoredInteger, CommandOf<"seek">["whence"]],
    { nonblock }: { nonblock?: boolean },
  ) => runInKernel(session, { verb: "seek", file, offset, whence, nonblock }),
} satisfies CliCommand;
