import * as z from "zod/mini";
import { readMetrics } from "../../kernel/fs/metricfs/read.ts";
import { commandLine } from "../command-line.ts";
import { defineVerb } from "../verb.ts";

/** Prints every metric as JSON, from which the command line makes its other forms. */
export const metrics = defineVerb({
  schema: z.object({ verb: z.literal("metrics") }),
  format: () => commandLine("metrics", "--json"),
  *run(_command, process) {
    yield* process.print(`${JSON.stringify({ metrics: yield* readMetrics() }, null, 2)}\n`);
  },
});
