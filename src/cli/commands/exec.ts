import type { CliCommand } from "../command.ts";
import { runInKernel } from "../kernel.ts";

export default {
  examples: ["kmod exec /bin/ls -l /tmp"],
  define: (command) =>
    command
      .argument("<path>", "any path: nothing is run, here or on the host")
      .argument("[arguments...]", "what probes find in argv after the path")
      .passThroughOptions(),
  run: (session, [path, args]: [string, string[]]) =>
    runInKernel(session, { verb: "exec", path, args }),
} satisfies CliCommand;
