import * as z from "zod/mini";
import { running } from "../../kernel/core/context.ts";
import { block } from "../../kernel/sched/sleep.ts";
import { TASK_INTERRUPTIBLE } from "../../kernel/sched/task.ts";
import { commandLine } from "../command-line.ts";
import { defineVerb } from "../verb.ts";

/** It sleeps like any process. Whoever runs the kernel lets the clock skip to its end. */
export const sleep = defineVerb({
  schema: z.object({ verb: z.literal("sleep"), milliseconds: z.number().check(z.gte(0)) }),
  actsThroughOthers: true,
  format: ({ milliseconds }) =>
    commandLine("sleep", milliseconds % 1000 ? `${milliseconds}ms` : `${milliseconds / 1000}s`),
  *run({ milliseconds }, process) {
    const { task, kernel } = running;
    const deadline = kernel.clock.now + Math.round(milliseconds * 1e6);
    while (kernel.clock.now < deadline) {
      task.state = TASK_INTERRUPTIBLE;
      yield* block({ what: "time to pass" }, deadline);
      process.heedSignals();
    }
  },
});
