import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod rm /dev/pad"],
  define: (command) => command.argument("<path>", "a path in the emulated kernel"),
  run: (session, [path]: [string]) => runInKernel(session, { verb: "rm", path }),
} satisfies CliCommand;
