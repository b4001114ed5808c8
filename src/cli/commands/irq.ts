import { integer } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod irq 64"],
  define: (command) =>
    command.argument(
      "<line>",
      "from 64 to 79, or one from 1 to 15 that a module has requested",
      integer(0, Number.MAX_SAFE_INTEGER),
    ),
  run: (session, [number]: [number]) => runInKernel(session, { verb: "irq", number }),
} satisfies CliCommand;
