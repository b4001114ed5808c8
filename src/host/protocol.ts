// What crosses the socket. A connection carries one command, as frames: a byte for the type, four
// for the length, then the payload. Builds of kmod must agree on this much, so that any can halt any.
import { Refusal } from "./refusal.ts";
import type { Surroundings } from "./terminal.ts";

export const Frame = {
  /** From the client, first: a `Request` as JSON. */
  request: 1,
  /** From the client, in answer to `wantInput`: standard input. */
  input: 2,
  /** The command will run. Until this arrives, the client may safely try another host. */
  accepted: 3,
  out: 4,
  err: 5,
  /** The most bytes wanted, in decimal. */
  wantInput: 6,
  /** The exit status, in decimal. */
  exit: 7,
  /** Either way, for `kmod enter`: see guest-protocol.ts. */
  guest: 8,
} as const;

export interface Request extends Surroundings {
  /** Tells a host that was started by another build of kmod. */
  readonly build: string;
  readonly argv: readonly string[];
}

const HEADER_SIZE = 5;
/** Room for the largest transfer. */
export const MAX_FRAME = 17 * 1024 * 1024;

export function encodeFrame(type: number, payload: Uint8Array | string = ""): Buffer {
  const bytes = typeof payload === "string" ? Buffer.from(payload) : payload;
  const frame = Buffer.allocUnsafe(HEADER_SIZE + bytes.length);
  frame[0] = type;
  frame.writeUInt32BE(bytes.length, 1);
  frame.set(bytes, HEADER_SIZE);
  return frame;
}

/** Gives a function to feed a stream's chunks to. It throws a Refusal at a frame that is too big. */
export function frameReader(
  onFrame: (type: number, payload: Buffer) => void,
): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let size = 0;
  let needed = HEADER_SIZE;
  return (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    if (size < needed) return;
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks);
    for (;;) {
      const length = rest.length < HEADER_SIZE ? 0 : rest.readUInt32BE(1);
      if (length > MAX_FRAME) throw new Refusal(`a frame may hold ${MAX_FRAME} bytes at most`);
      needed = HEADER_SIZE + length;
      if (rest.length < needed) break;
      onFrame(rest[0] as number, rest.subarray(HEADER_SIZE, needed));
      rest = rest.subarray(needed);
    }
    chunks = rest.length > 0 ? [rest] : [];
    size = rest.length;
  };
}
