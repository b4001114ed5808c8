import type { CommandOf } from "../../user/command.ts";
import { appendOption, FILE, modeOption, nonblockOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ['fd=$(kmod open /dev/mailbox); kmod write "$fd" hello; kmod close "$fd"'],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .addOption(modeOption())
      .addOption(appendOption())
      .addOption(nonblockOption()),
  run: (session, [file]: [string], options: Partial<CommandOf<"open">>) =>
    runInKernel(session, { ...options, verb: "open", file }),
} satisfies CliCommand;
