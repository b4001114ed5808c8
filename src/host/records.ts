// What a journal and a saved kernel hold. A kernel is a pure function of its options and inputs,
// so these are all. Old files must keep opening: see history-text.ts before you change a schema.
import * as z from "zod/mini";
import { sourcesSchema } from "../loader/sources-schema.ts";
import { MAX_CPUS, MAX_MEMORY, MIN_MEMORY } from "../user/boot-limits.ts";
import { commandSchema } from "../user/command.ts";
import { eventSchema } from "../user/programs/events.ts";

const count = z.int().check(z.gte(0));

export const bootOptionsSchema = z.object({
  seed: count,
  cpus: z.int().check(z.gte(1), z.lte(MAX_CPUS)),
  memory: z.int().check(z.gte(MIN_MEMORY), z.lte(MAX_MEMORY)),
  clock: z.enum(["wall", "manual"]),
  races: z.boolean(),
});
export type BootOptions = z.infer<typeof bootOptionsSchema>;

const input = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("start"),
    command: commandSchema,
    /** The modules that it names, unless they are as when their files were last named. */
    sources: z.optional(z.array(sourcesSchema)),
    hints: z.optional(z.boolean()),
  }),
  // Jobs are numbered from 1, in the order in which they start.
  z.object({ type: z.literal("signal"), job: count, signal: z.int().check(z.gte(1), z.lte(64)) }),
  z.object({ type: z.literal("drained"), job: count }),
  z.object({ type: z.literal("clear-log") }),
  z.object({ type: z.literal("program"), guest: count, event: eventSchema }),
  z.object({
    type: z.literal("runaway"),
    cause: z.enum(["time", "memory"]),
    pid: count,
    site: z.object({
      source: z.object({ path: z.string(), text: z.string() }),
      line: count,
      column: count,
      function: z.string(),
    }),
    /** If the heap filled over many turns: the function by which the kernel called that code. */
    through: z.optional(z.object({ path: z.string(), function: z.string() })),
  }),
]);
export type Input = z.infer<typeof input>;

export const recordSchema = z.object({
  /** The moment: ticks since the previous record, the clock, and whether nothing could run. */
  ticks: z.number().check(z.gte(0)),
  clock: z.number().check(z.gte(0)),
  idle: z.boolean(),
  /** What arrived then. A record with no input acknowledges all that came before it. */
  input: z.optional(input),
  /** The jobs that were answered then, each with its exit status. */
  exits: z.optional(z.array(z.tuple([count, z.int()]))),
  /** A digest of all that each had printed, for those jobs and for any that a save cuts short. */
  outputs: z.optional(z.array(z.tuple([count, z.string()]))),
  /** A digest of the kernel's log, before it is cleared and at a save. */
  log: z.optional(z.string()),
  /** What real programs said of their memory since the previous record, in order. */
  memory: z.optional(z.array(z.union([z.string(), count]))),
  /** Marks the end of a saved file, so that one that is cut short is not taken for whole. */
  saved: z.optional(z.literal(true)),
});
export type JournalRecord = z.infer<typeof recordSchema>;

export interface History {
  readonly options: BootOptions;
  readonly records: readonly JournalRecord[];
}
