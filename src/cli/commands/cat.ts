import { FILE, nonblockOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod cat /proc/modules", "kmod cat /dev/zero | head -c 16"],
  define: (command) => command.argument("<files...>", `each ${FILE}`).addOption(nonblockOption()),
  run: (session, [files]: [string[]], { nonblock }: { nonblock?: boolean }) =>
    runInKernel(session, { verb: "cat", files, nonblock }),
} satisfies CliCommand;
