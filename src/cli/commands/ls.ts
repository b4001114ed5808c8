import type { CommandOf } from "../../user/command.ts";
import { jsonOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod ls -l /dev"],
  define: (command) =>
    command
      .argument("[path]", "a path in the emulated kernel", "/")
      .option("-l, --long", "with each entry's mode, and its size or device numbers")
      .addOption(jsonOption()),
  run: (session, [path]: [string], options: Partial<CommandOf<"ls">>) =>
    runInKernel(session, { ...options, verb: "ls", path }),
} satisfies CliCommand;
