// A history as text, for a journal or a saved kernel: a header, then records, one to a line.
//
// From version 2 each line's checksum also covers the checksum before it, so a line that is lost or
// moved is noticed. In version 1, which must keep opening, it covers the line alone, and the header
// has none. From version 3 records carry digests of what was printed, and a command may hold an
// integer past 2 ** 53, as a string.
import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import * as z from "zod/mini";
import {
  type BootOptions,
  bootOptionsSchema,
  type History,
  type JournalRecord,
  recordSchema,
} from "./records.ts";
import { Refusal } from "./refusal.ts";

const FORMAT = "kmod-kernel";
const VERSION = 3;
const CHECKSUM_DIGITS = 8;
/** Longer records are compressed. */
const LONGEST_PLAIN = 32 * 1024;
const LONGEST_RECORD = 256 * 1024 * 1024;

const anyHeader = z.looseObject({ format: z.literal(FORMAT), version: z.int() });
const common = { format: z.string(), options: z.strictObject(bootOptionsSchema.shape) };
/** Strict, since a header that has run into the first record can still be JSON. */
const knownHeader = z.union([
  z.strictObject({ ...common, version: z.literal(1) }),
  z.strictObject({ ...common, version: z.literal([2, 3]), checksum: z.string() }),
]);

export interface Line {
  readonly text: string;
  /** What the next line is chained to. */
  readonly checksum: string;
}

export interface DecodedHistory extends History {
  /** Whether it stops early, at a record that is cut short or fails its checksum. */
  readonly end: "whole" | "torn" | "damaged";
}

function checksumOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, CHECKSUM_DIGITS);
}

function checksumOfOptions({ seed, cpus, memory, clock, races }: BootOptions): string {
  return checksumOf([seed, cpus, memory, clock, races].join());
}

export function encodeHeader(options: BootOptions): Line {
  const checksum = checksumOfOptions(options);
  const header = { format: FORMAT, version: VERSION, options, checksum };
  return { text: `${JSON.stringify(header)}\n`, checksum };
}

export function encodeRecord(record: JournalRecord, previous: string): Line {
  const json = JSON.stringify(record);
  const body =
    json.length > LONGEST_PLAIN ? deflateRawSync(json, { level: 1 }).toString("base64") : json;
  const checksum = checksumOf(previous + body);
  return { text: `${checksum} ${body}\n`, checksum };
}

function parseJson(text: () => string): unknown {
  try {
    return JSON.parse(text());
  } catch {
    return undefined;
  }
}

function decodeRecord(line: string, previous: string): JournalRecord | undefined {
  const body = line.slice(CHECKSUM_DIGITS + 1);
  if (!line.startsWith(checksumOf(previous + body))) return undefined;
  const inflate = () =>
    inflateRawSync(Buffer.from(body, "base64"), { maxOutputLength: LONGEST_RECORD }).toString();
  return recordSchema.safeParse(parseJson(body.startsWith("{") ? () => body : inflate)).data;
}

function decodeHeader(line: string): z.infer<typeof knownHeader> {
  const json = parseJson(() => line);
  const version = anyHeader.safeParse(json).data?.version;
  if (version === undefined) throw new Refusal("this is not a saved kernel");
  if (version > VERSION) {
    throw new Refusal(`a newer kmod wrote this, in version ${version} of the format`);
  }
  const header = knownHeader.safeParse(json).data;
  if (!header || (header.version !== 1 && header.checksum !== checksumOfOptions(header.options))) {
    throw new Refusal("its boot options are damaged");
  }
  return header;
}

/** Reads as many records as are sound. It throws a Refusal if the header is not. */
export function decodeLines([firstLine = "", ...lines]: readonly string[]): DecodedHistory {
  const header = decodeHeader(firstLine.replace(/^\ufeff/, ""));
  const { options } = header;
  const records: JournalRecord[] = [];
  let previous = header.version === 1 ? "" : header.checksum;
  for (const line of lines) {
    const record = decodeRecord(line, previous);
    if (!record) return { options, records, end: "damaged" };
    records.push(record);
    if (header.version > 1) previous = line.slice(0, CHECKSUM_DIGITS);
  }
  return { options, records, end: "whole" };
}

/** As `decodeLines`, for a journal, where a record counts only once its newline is written. */
export function decodeHistory(text: string): DecodedHistory {
  const lines = text.split(/\r?\n/);
  const unfinished = lines.length > 1 ? lines.pop() : undefined;
  const history = decodeLines(lines);
  return history.end === "whole" && unfinished !== "" ? { ...history, end: "torn" } : history;
}
