// The format of a journal and of a saved kernel: a header, then records, one to a line.
//
// A kernel is a pure function of its options and inputs, so these are all that is stored. Files of
// version 1 must keep opening: add optional fields, or add a version and keep reading this one.
import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import * as z from "zod/mini";
import { commandSchema } from "../user/command.ts";
import { Refusal } from "./refusal.ts";

const FORMAT = "kmod-kernel";
const VERSION = 1;
/** Longer records are compressed. */
const LONGEST_PLAIN = 32 * 1024;
const LONGEST_RECORD = 256 * 1024 * 1024;

export const MAX_CPUS = 64;
export const MIN_MEMORY = 1024 * 1024;
export const MAX_MEMORY = 16 * 1024 ** 3;

const count = z.int().check(z.gte(0));

const bootOptions = z.object({
  seed: count,
  cpus: z.int().check(z.gte(1), z.lte(MAX_CPUS)),
  memory: z.int().check(z.gte(MIN_MEMORY), z.lte(MAX_MEMORY)),
  clock: z.enum(["wall", "manual"]),
  races: z.boolean(),
});
export type BootOptions = z.infer<typeof bootOptions>;

const input = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("start"),
    command: commandSchema,
    /** The modules that it names, unless they are as when their files were last named. */
    sources: z.optional(
      z.array(z.object({ entry: z.string(), files: z.record(z.string(), z.string()) })),
    ),
    hints: z.optional(z.boolean()),
  }),
  // Jobs are numbered from 1, in the order in which they start.
  z.object({ type: z.literal("signal"), job: count, signal: z.int().check(z.gte(1), z.lte(64)) }),
  z.object({ type: z.literal("drained"), job: count }),
  z.object({ type: z.literal("clear-log") }),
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
  }),
]);
export type Input = z.infer<typeof input>;

const record = z.object({
  /** The moment: ticks since the previous record, the clock, and whether nothing could run. */
  ticks: z.number().check(z.gte(0)),
  clock: z.number().check(z.gte(0)),
  idle: z.boolean(),
  /** What arrived then. A record with no input acknowledges all that came before it. */
  input: z.optional(input),
  /** The jobs that were answered then, each with its exit status. */
  exits: z.optional(z.array(z.tuple([count, z.int()]))),
  /** Marks the end of a saved file, so that one that is cut short is not taken for whole. */
  saved: z.optional(z.literal(true)),
});
export type JournalRecord = z.infer<typeof record>;

export interface History {
  readonly options: BootOptions;
  readonly records: readonly JournalRecord[];
  /** Whether it stops early, at a record that is cut short or fails its checksum. */
  readonly end: "whole" | "torn" | "damaged";
}

function checksum(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 8);
}

export function encodeHeader(options: BootOptions): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, options })}\n`;
}

export function encodeRecord(entry: JournalRecord): string {
  const json = JSON.stringify(entry);
  const body =
    json.length > LONGEST_PLAIN ? deflateRawSync(json, { level: 1 }).toString("base64") : json;
  return `${checksum(body)} ${body}\n`;
}

function parseJson(text: () => string): unknown {
  try {
    return JSON.parse(text());
  } catch {
    return undefined;
  }
}

function decodeRecord(line: string): JournalRecord | undefined {
  const body = line.slice(9);
  if (line.slice(0, 8) !== checksum(body)) return undefined;
  const inflate = () =>
    inflateRawSync(Buffer.from(body, "base64"), { maxOutputLength: LONGEST_RECORD }).toString();
  return record.safeParse(parseJson(body.startsWith("{") ? () => body : inflate)).data;
}

function decodeHeader(line: string): BootOptions {
  const header = z
    .looseObject({ format: z.literal(FORMAT), version: z.int(), options: z.unknown() })
    .safeParse(parseJson(() => line)).data;
  if (!header) throw new Refusal("this is not a saved kernel");
  if (header.version > VERSION) {
    throw new Refusal(`a newer kmod wrote this, in version ${header.version} of the format`);
  }
  // A header that has run into the first record can still be JSON, and would swallow that record.
  const options = z.strictObject(bootOptions.shape).safeParse(header.options).data;
  if (!options || Object.keys(header).length > 3) throw new Refusal("its boot options are damaged");
  return options;
}

/** Reads as many records as are sound. It throws a Refusal if the header is not. */
export function decodeHistory(text: string): History {
  const [header = "", ...lines] = text.replace(/^\ufeff/, "").split(/\r?\n/);
  const options = decodeHeader(header);
  const unfinished = lines.pop();
  const records: JournalRecord[] = [];
  for (const line of lines) {
    const entry = decodeRecord(line);
    if (!entry) return { options, records, end: "damaged" };
    records.push(entry);
  }
  return { options, records, end: unfinished === "" ? "whole" : "torn" };
}
