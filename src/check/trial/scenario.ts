// All that decides how one run goes, as plain data.
import * as z from "zod/mini";
import { DEFAULT_OPTIONS } from "../../kernel/kernel.ts";
import { commandSchema } from "../../user/command.ts";
import { scheduleSchema } from "../schedule/schedule.ts";

const step = z.object({
  command: commandSchema,
  /** The next step starts together with it, as after a shell's `&`. */
  background: z.optional(z.boolean()),
  /** A signal arrives just as it makes its read, write, ioctl or poll. */
  interrupted: z.optional(z.boolean()),
  /** Another thread stores `data` this far into the first bytes that the call fetches twice. */
  rewrite: z.optional(z.object({ offset: z.int().check(z.gte(0)), data: z.string() })),
});
export type Step = z.infer<typeof step>;

const fault = z.object({
  /** The function of the module and what it calls: `open:kzalloc`. */
  call: z.string(),
  /** Which such call fails, from 1. */
  nth: z.int().check(z.gte(1)),
});
export type Fault = z.infer<typeof fault>;

/** After its steps, whatever still runs is interrupted, and everything is closed and unloaded. */
export const scenarioSchema = z.object({
  steps: z.array(step),
  faults: z.array(fault),
  /** The names of platform devices that the board has from the start. */
  devices: z.optional(z.array(z.string())),
  /** It asks more than most drivers set out to give, so what it finds are warnings. */
  lenient: z.optional(z.boolean()),
  schedule: z.readonly(scheduleSchema),
  /** Of the random numbers that the module draws. */
  seed: z.int(),
  lockupTicks: z.int().check(z.gte(1000), z.lte(DEFAULT_OPTIONS.lockupTicks * 10)),
});
export type Scenario = z.infer<typeof scenarioSchema>;
