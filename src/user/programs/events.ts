// What passes between the kernel and the supervisor of real programs. Events go in, and are
// journaled, so that a kernel can be rebuilt with no program there. Notices come out.
import * as z from "zod/mini";
import type { SignalDetails } from "../../kernel/process/foreign.ts";
import { base64, type CallKind, whole } from "./call.ts";
import { fileCalls } from "./file-calls.ts";
import { mappingCalls } from "./mapping-calls.ts";
import { nameCalls } from "./name-calls.ts";
import { pollCalls } from "./poll-calls.ts";

const KINDS = { ...fileCalls, ...nameCalls, ...pollCalls, ...mappingCalls };
type Kinds = typeof KINDS;

export type Call = {
  [Op in keyof Kinds]: { op: Op } & z.infer<z.ZodMiniObject<Kinds[Op]["fields"]>>;
}[keyof Kinds];

export function kindOf({ op }: Call): CallKind {
  return KINDS[op] as CallKind;
}

const calls = Object.entries(KINDS).map(([op, { fields }]) =>
  z.object({ op: z.literal(op), ...fields }),
);
const callSchema = z.discriminatedUnion("op", calls as never) as unknown as z.ZodMiniType<Call>;

export const eventSchema = z.discriminatedUnion("kind", [
  // Comes before a thread's first call, and when its name has changed.
  z.object({
    kind: z.literal("identity"),
    thread: whole,
    comm: z.string(),
    process: whole,
    parent: z.optional(whole),
  }),
  z.object({ kind: z.literal("call"), thread: whole, call: callSchema }),
  // A signal has come for a thread that is in a call. It is `fatal` if the thread has no handler.
  z.object({ kind: z.literal("interrupt"), thread: whole, signal: whole, fatal: z.boolean() }),
  z.object({ kind: z.literal("exit"), thread: whole }),
  // A program has stored these bytes through a mapping.
  z.object({ kind: z.literal("store"), frame: whole, offset: whole, bytes: base64 }),
  // The supervisor has gone, and its programs with it.
  z.object({ kind: z.literal("leave") }),
]);
export type ProgramEvent = z.infer<typeof eventSchema>;

/** Bytes for the program's memory. */
export interface Store {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export type Notice =
  // Each call gets one, in order. `result` is in decimal, and missing if an oops ended the call.
  | { kind: "result"; thread: number; result?: string; details?: unknown; stores: readonly Store[] }
  | { kind: "signal"; process: number; signal: number; details?: SignalDetails }
  // The driver has called `kill_fasync` for a file.
  | { kind: "ready"; file: number; reason: number }
  // Text for the terminal.
  | { kind: "print"; text: string };

/** A question about a program's memory, asked in the middle of a call. */
export interface MemoryRequest {
  readonly thread: number;
  /** To be made first. */
  readonly stores: readonly Store[];
  readonly address: number;
  readonly size: number;
  /** The answer to a read is the bytes, in base64. To a write, it is how many can be written. */
  readonly write: boolean;
}
export type MemoryAnswer = string | number;
