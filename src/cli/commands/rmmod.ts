import { idleFlag } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod rmmod hello"],
  define: (command) =>
    command
      .argument("<modules...>", "each by its name, or by its file's")
      .addOption(idleFlag("-v, --verbose"))
      .addOption(idleFlag("-s, --syslog"))
      .option("-f, --force", "unload it even if it is in use, and taint the kernel"),
  run: (session, [names]: [string[]], { force }: { force?: boolean }) =>
    runInKernel(session, { verb: "rmmod", names, force }),
} satisfies CliCommand;
