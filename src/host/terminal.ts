// Where a command was typed. It may be this process, or a client at the other end of a socket.
import { readSync, writeSync } from "node:fs";
import { isatty } from "node:tty";
import { causeOf, Refusal } from "./refusal.ts";

export interface Stream {
  readonly isTerminal: boolean;
  readonly colour: boolean;
}

/** What a client tells the host about itself. */
export interface Surroundings {
  readonly cwd: string;
  /** KMOD_SEED. */
  readonly seed?: string;
  /** Whether its locale is C, in which text beyond ASCII is not printable. */
  readonly ascii?: boolean;
  readonly stdin: Stream;
  readonly stdout: Stream;
  readonly stderr: Stream;
}

export interface Streams extends Surroundings {
  /** Writes to standard output. Await it before writing much more. */
  out(data: Uint8Array | string): Promise<void>;
  err(text: string): void;
  /** Reads standard input to its end, or until it has more than `limit` bytes. */
  input(limit: number): Promise<Buffer>;
}

export interface Terminal extends Streams {
  /** Aborted when the command is interrupted or its client goes. */
  readonly signal: AbortSignal;
  /** Set where the client is at the other end of a socket. */
  readonly channel?: Channel;
}

/** Opens a way for messages beside the streams. It takes what hears them, and gives what sends them. */
export type Channel = (listener: (payload: Buffer) => void) => (payload: Buffer) => void;

const KILLED_BY_SIGPIPE = 141;

/** Repeats a call for as long as a descriptor that someone made non-blocking is not ready. */
function patiently(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (!/^(EAGAIN|EINTR)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function writeAll(fd: number, data: Uint8Array | string): void {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  try {
    for (let done = 0; done < bytes.length; ) done += patiently(() => writeSync(fd, bytes, done));
  } catch (error) {
    if (fd === 2) return;
    if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit(KILLED_BY_SIGPIPE);
    writeAll(2, `kmod: standard output: ${causeOf(error)}\n`);
    process.exit(1);
  }
}

function readAll(limit: number): Buffer {
  const buffer = Buffer.allocUnsafe(limit + 1);
  let size = 0;
  try {
    for (let more = 1; more > 0 && size <= limit; size += more) {
      more = patiently(() => readSync(0, buffer, size, buffer.length - size, null));
    }
  } catch (error) {
    throw new Refusal(`standard input: ${causeOf(error)}`);
  }
  return buffer.subarray(0, size);
}

function stream(fd: number): Stream {
  const isTerminal = isatty(fd);
  return { isTerminal, colour: isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb" };
}

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    // It has been removed, which matters only to a command that names a file in it.
    return process.env.PWD ?? "/";
  }
}

/** This process's own streams. It writes synchronously: Node's stream objects are slow to make. */
export function processStreams(): Streams {
  return {
    cwd: workingDirectory(),
    seed: process.env.KMOD_SEED || undefined,
    ascii: /^(C|POSIX)$/.test(process.env.LC_ALL || process.env.LC_CTYPE || process.env.LANG || ""),
    stdin: stream(0),
    stdout: stream(1),
    stderr: stream(2),
    out: async (data) => writeAll(1, data),
    err: (text) => writeAll(2, text),
    input: async (limit) => readAll(limit),
  };
}

export function processTerminal(signal: AbortSignal = new AbortController().signal): Terminal {
  return { ...processStreams(), signal };
}
