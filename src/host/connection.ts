// The host's end of a connection: a client's request, and its terminal.
import type { Socket } from "node:net";
import * as z from "zod/mini";
import { encodeFrame, Frame, frameReader, type Request } from "./protocol.ts";
import type { Terminal } from "./terminal.ts";

/** Output goes in pieces, so that the client can pass each on as it comes. */
const OUTPUT_FRAME = 1024 * 1024;
const REQUEST_LIMIT_MS = 60_000;

const stream = z.object({ isTerminal: z.boolean(), colour: z.boolean() });
const requestSchema = z.object({
  build: z.string(),
  argv: z.array(z.string()),
  cwd: z.string(),
  seed: z.optional(z.string()),
  ascii: z.optional(z.boolean()),
  stdin: stream,
  stdout: stream,
  stderr: stream,
}) satisfies z.ZodMiniType<Request>;

export class Connection {
  private readonly departure = new AbortController();
  private onInput: ((bytes: Buffer) => void) | undefined;
  private onMessage: ((payload: Buffer) => void) | undefined;

  /** Whatever is not the protocol ends the connection, and disturbs nothing else. */
  constructor(
    private readonly socket: Socket,
    onRequest: (request: Request, connection: Connection) => void,
  ) {
    let asked = false;
    const read = frameReader((type, payload) => {
      if (type === Frame.input && this.onInput) return this.onInput(payload);
      if (type === Frame.guest && this.onMessage) return this.onMessage(payload);
      if (type !== Frame.request || asked) throw new Error("a frame out of turn");
      asked = true;
      socket.setTimeout(0);
      onRequest(requestSchema.parse(JSON.parse(payload.toString())), this);
    });
    socket.setTimeout(REQUEST_LIMIT_MS, () => socket.destroy());
    socket.on("data", (chunk) => {
      try {
        read(chunk);
      } catch {
        socket.destroy();
      }
    });
    socket.on("error", () => socket.destroy());
    socket.on("end", () => socket.destroy());
    socket.on("close", () => this.departure.abort());
  }

  /** Settles once the frame is with the operating system, or the client has gone. */
  private send(type: number, payload?: Uint8Array | string): Promise<void> {
    return new Promise((resolve) => this.socket.write(encodeFrame(type, payload), () => resolve()));
  }

  private async stream(type: number, data: Uint8Array | string): Promise<void> {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    let sent: Promise<void> | undefined;
    for (let at = 0; at < bytes.length; at += OUTPUT_FRAME) {
      sent = this.send(type, bytes.subarray(at, at + OUTPUT_FRAME));
    }
    await sent;
  }

  /** Takes the command on, and gives the client's terminal, unless the client has given up. */
  accept({ build, argv, ...surroundings }: Request): Terminal | undefined {
    const { signal } = this.departure;
    void this.send(Frame.accepted);
    // A write to a socket whose other end is closed fails at once.
    if (this.socket.errored) return undefined;
    return {
      ...surroundings,
      signal,
      out: (data) => this.stream(Frame.out, data),
      err: (text) => void this.stream(Frame.err, text),
      channel: (listener) => {
        this.onMessage = listener;
        return (payload) => this.socket.write(encodeFrame(Frame.guest, payload));
      },
      input: (limit) =>
        new Promise((resolve, reject) => {
          this.onInput = resolve;
          signal.addEventListener("abort", () => reject(signal.reason));
          void this.send(Frame.wantInput, String(limit));
        }),
    };
  }

  sendStatus(status: number): Promise<void> {
    return this.send(Frame.exit, String(status));
  }

  close(): void {
    this.socket.destroy();
  }
}
