import { duration } from "../arguments.ts";
import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod sleep 250ms", "kmod sleep 2s"],
  define: (command) => command.argument("<time>", "how far; it takes no real time", duration),
  run: (session, [milliseconds]: [number]) => runInKernel(session, { verb: "sleep", milliseconds }),
} satisfies CliCommand;
