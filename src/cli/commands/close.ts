import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod close fd:3"],
  define: (command) => command.argument("<fd:N>", "what `kmod open` printed"),
  run: (session, [file]: [string]) => runInKernel(session, { verb: "close", file }),
} satisfies CliCommand;
