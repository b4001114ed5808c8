// What the host and the supervisor of `kmod enter` say to each other. Each message is a frame with
// a line of JSON, and then the bytes of any stores, which would be slow as text.
import type { MemoryRequest, Notice, ProgramEvent, Store } from "../user/programs/events.ts";
import type { Query } from "../user/programs/queries.ts";

export type FromSupervisor = ProgramEvent | { kind: "query"; query: Query };

export type FromHost =
  | Notice
  // First of all. `folder` has the files that the two share.
  | { kind: "welcome"; folder: string; release: string }
  // Each query gets one, in order.
  | { kind: "answer"; value: unknown }
  // A call is taking its time, so its thread had better wait where a signal can reach it.
  | { kind: "waiting"; thread: number }
  // A module's bug was met.
  | { kind: "bug" };

/** The kernel's pages that programs have mapped, each at its physical address. */
export const FRAMES = "frames";
/** Pipes for `MemoryRequest`s, which the host cannot wait for in its event loop. */
export const REQUESTS = "requests";
export const ANSWERS = "answers";

type Message = FromSupervisor | FromHost | MemoryRequest | { value: unknown };

export function encodeMessage(message: Message): Buffer {
  if (!("stores" in message)) return Buffer.from(JSON.stringify(message));
  const stores = message.stores.map(({ address, bytes }) => [address, bytes.length]);
  const head = Buffer.from(`${JSON.stringify({ ...message, stores })}\n`);
  return Buffer.concat([head, ...message.stores.map(({ bytes }) => bytes)]);
}

export function decodeMessage(payload: Buffer): unknown {
  let at = payload.indexOf("\n") + 1;
  if (at === 0) return JSON.parse(payload.toString());
  const message = JSON.parse(payload.toString("utf8", 0, at));
  const stores = message.stores.map(([address, length]: [number, number]): Store => {
    at += length;
    return { address, bytes: payload.subarray(at - length, at) };
  });
  return { ...message, stores };
}
