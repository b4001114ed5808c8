import * as z from "zod/mini";
import { commandLine } from "../command-line.ts";
import * as sys from "../syscalls.ts";
import { defineVerb } from "../verb.ts";

export const sleep = defineVerb({
  schema: z.object({ verb: z.literal("sleep"), milliseconds: z.number().check(z.gte(0)) }),
  actsThroughOthers: true,
  format: ({ milliseconds }) =>
    commandLine("sleep", milliseconds % 1000 ? `${milliseconds}ms` : `${milliseconds / 1000}s`),
  *run({ milliseconds }, process) {
    process.check(yield* sys.sleepUntil(sys.deadlineIn(milliseconds)), "sleep");
  },
});
