import * as z from "zod/mini";
import { sys_execve } from "../../kernel/probes/exec.ts";
import { commandLine } from "../command-line.ts";
import { defineVerb } from "../verb.ts";

export const exec = defineVerb({
  schema: z.object({ verb: z.literal("exec"), path: z.string(), args: z.array(z.string()) }),
  format: ({ path, args }) => commandLine("exec", path, args),
  *run({ path, args }, process) {
    process.check(yield* sys_execve(path, [path, ...args]), path);
  },
});
