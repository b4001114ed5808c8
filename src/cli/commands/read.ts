import type { CommandOf } from "../../user/command.ts";
import { MAX_TRANSFER } from "../../user/verb.ts";
import { badAddressOption, FILE, integer, nonblockOption, offsetOption } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod read /dev/mailbox 100", "kmod read --offset 4 fd:3 16"],
  define: (command) =>
    command
      .argument("<file>", FILE)
      .argument("<count>", "the bytes to ask for", integer(0, MAX_TRANSFER))
      .addOption(nonblockOption())
      .addOption(offsetOption("read there, with pread"))
      .addOption(badAddressOption()),
  run: (session, [file, count]: [string, number], options: Partial<CommandOf<"read">>) =>
    runInKernel(session, { ...options, verb: "read", file, count }),
} satisfies CliCommand;
