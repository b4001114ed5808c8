// How a verb is declared: the shape of its commands, their command line, and their program.
import * as z from "zod/mini";
import type { Blocking } from "../kernel/core/context.ts";
import type { Process } from "./process.ts";

/** The most that one read or write moves. */
export const MAX_TRANSFER = 16 * 1024 * 1024;

export interface Verb<Schema extends z.ZodMiniObject> {
  readonly schema: Schema;
  /** The name of the calling task, if it is not "kmod". */
  readonly comm?: string;
  /** Whether errors that other tasks run into meanwhile are its doing, as an interrupt's are. */
  readonly actsThroughOthers?: boolean;
  /** The command line that a person would type: see `commandLine`. */
  format(command: z.infer<Schema>): string;
  /** Ends with status 0, unless it calls `process.fail` or a `process.check` fails. */
  run(command: z.infer<Schema>, process: Process): Blocking<void>;
}

export function defineVerb<Schema extends z.ZodMiniObject>(verb: Verb<Schema>): Verb<Schema> {
  return verb;
}

/** The kinds of field that commands are made of. */
export const field = {
  flag: z.optional(z.boolean()),
  /** Bytes, one to a character. */
  bytes: z.string().check(z.maxLength(MAX_TRANSFER)),
  count: z.int().check(z.gte(0), z.lte(MAX_TRANSFER)),
  offset: z.optional(z.number().check(z.gte(0))),
  mode: z.optional(z.enum(["r", "w", "rw"])),
};

/** A path in the kernel or `fd:N`, and how to open it. */
export const fileFields = { file: z.string(), nonblock: field.flag };
