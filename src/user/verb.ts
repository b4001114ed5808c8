// How a verb is declared: the shape of its commands, their command line, and their program.

import * as z from "zod/mini";
import type { Blocking } from "../kernel/core/context.ts";
import { long } from "../kernel/data/scalar.ts";
import type { TransferOptions } from "./call-options.ts";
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

/** A 64-bit integer in a command. Past 2 ** 53 it is its digits, since JSON would round a number. */
export type StoredInteger = number | string;

export function storedInteger(value: bigint): StoredInteger {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** The way back, to a `long`. */
export function longOf(stored: StoredInteger = 0): number {
  return long.wrap(typeof stored === "string" ? BigInt(stored) : stored);
}

/** A command that may have an offset, as the options of its system call. */
export function transferOptions({
  offset,
  badAddress,
}: {
  offset?: StoredInteger;
  badAddress?: boolean;
}): TransferOptions {
  return { offset: offset === undefined ? undefined : longOf(offset), badAddress };
}

const integer = z.union([z.number(), z.string().check(z.regex(/^-?\d{1,19}$/, { abort: true }))]);

/** The kinds of field that commands are made of. */
export const field = {
  flag: z.optional(z.boolean()),
  /** Bytes, one to a character. */
  bytes: z.string().check(z.maxLength(MAX_TRANSFER)),
  count: z.int().check(z.gte(0), z.lte(MAX_TRANSFER)),
  integer,
  offset: z.optional(integer.check(z.refine((offset) => longOf(offset) >= 0))),
  mode: z.optional(z.enum(["r", "w", "rw"])),
};

/** A path in the kernel or `fd:N`, and how to open it. */
export const fileFields = { file: z.string(), nonblock: field.flag };
