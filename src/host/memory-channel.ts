// Asks a supervisor about a program's memory, and waits for the answer without leaving the kernel:
// `copy_from_user` cannot be suspended, and only a program's ancestor may look into it.
import { closeSync, constants, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { MemoryAnswer, MemoryRequest } from "../user/programs/events.ts";
import { ANSWERS, decodeMessage, encodeMessage, REQUESTS } from "./guest-protocol.ts";
import { encodeFrame, Frame, frameReader } from "./protocol.ts";

/** Below the limit on a native call. A supervisor that takes longer has been stopped. */
const PATIENCE_MS = 3000;
/** An answer usually comes within this time, so it is not worth sleeping for. */
const SPIN_MS = 0.3;

export class MemoryChannel {
  private pipes: { requests: number; answers: number } | undefined;
  private broken = false;
  private readonly chunk = Buffer.alloc(65_536);

  constructor(private readonly folder: string) {}

  /** Gives nothing if the supervisor has gone or does not answer. */
  ask(request: MemoryRequest): MemoryAnswer | undefined {
    try {
      return this.broken ? undefined : this.exchange(request);
    } catch {
      this.broken = true;
      return undefined;
    }
  }

  close(): void {
    for (const fd of Object.values(this.pipes ?? {})) closeSync(fd);
    this.pipes = undefined;
    this.broken = true;
  }

  private exchange(request: MemoryRequest): MemoryAnswer | undefined {
    const open = (name: string, access: number): number =>
      openSync(join(this.folder, name), access | constants.O_NONBLOCK);
    this.pipes ??= {
      requests: open(REQUESTS, constants.O_WRONLY),
      answers: open(ANSWERS, constants.O_RDONLY),
    };
    const { requests, answers } = this.pipes;
    const frame = encodeFrame(Frame.guest, encodeMessage(request));
    const began = performance.now();
    for (let sent = 0; sent < frame.length; )
      sent += patiently(began, () => writeSync(requests, frame, sent));

    let answer: { value: MemoryAnswer } | undefined;
    const read = frameReader((_, payload) => {
      answer = decodeMessage(payload) as typeof answer;
    });
    while (!answer) {
      const length = patiently(began, () => readSync(answers, this.chunk));
      if (length === 0) throw new Error("the supervisor has gone");
      read(Buffer.from(this.chunk.subarray(0, length)));
    }
    return answer.value;
  }
}

function patiently(began: number, attempt: () => number): number {
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      const waited = performance.now() - began;
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN" || waited > PATIENCE_MS) throw error;
      if (waited > SPIN_MS) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 0.1);
    }
  }
}
