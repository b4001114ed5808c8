// The supervisor's connection to the host: it passes calls and questions in, and notices out.
import { constants, openSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { callHost } from "../host/client.ts";
import {
  ANSWERS,
  decodeMessage,
  encodeMessage,
  type FromHost,
  type FromSupervisor,
  REQUESTS,
} from "../host/guest-protocol.ts";
import { encodeFrame, Frame, frameReader } from "../host/protocol.ts";
import { causeOf, Refusal } from "../host/refusal.ts";
import type { Terminal } from "../host/terminal.ts";
import { EIO } from "../kernel/core/errno.ts";
import type { Call, MemoryAnswer, MemoryRequest, Notice } from "../user/programs/events.ts";
import type { Answers, Query } from "../user/programs/queries.ts";
import { libc } from "./tracing/libc.ts";
import { CallFailed } from "./tracing/memory.ts";

export type Result = Notice & { kind: "result" };

/** A call that the kernel has been given. */
export class Pending {
  result: Result | undefined;
  /** Settles with the result. */
  readonly done: Promise<Result>;
  /** Settles then too, or sooner if the call has to wait. */
  readonly heard: Promise<void>;
  finish!: (result: Result) => void;
  hear!: () => void;

  constructor() {
    this.heard = new Promise((resolve) => {
      this.hear = resolve;
    });
    this.done = new Promise((resolve) => {
      this.finish = (result) => {
        this.result = result;
        resolve(result);
        this.hear();
      };
    });
  }
}

export interface LinkListener {
  notice(notice: FromHost, link: Link): void;
  askAboutMemory(request: MemoryRequest): MemoryAnswer;
  /** The kernel has gone, and every file that was open in it. `why` is the host's last word. */
  lost(why: string): void;
}

export class Link {
  /** Where the files are that it shares with the host. */
  folder = "";
  release = "";
  alive = true;
  /** What each thread was last called, as far as this kernel knows. */
  readonly names = new Map<number, string>();
  private write: (payload: Buffer) => void = () => {};
  /** By thread, oldest first. */
  private readonly calls = new Map<number, Pending[]>();
  private readonly questions: { resolve(value: never): void; reject(error: CallFailed): void }[] =
    [];
  private readonly pipes: Socket[] = [];
  private readonly departure = new AbortController();

  constructor(private readonly listener: LinkListener) {}

  /** Settles once the host has taken it on. */
  connect(terminal: Terminal, home: string): Promise<this> {
    return new Promise((resolve, reject) => {
      let lastWords = "";
      const hear = (payload: Buffer, send: Link["write"]): void => {
        const message = decodeMessage(payload) as FromHost;
        if (message.kind !== "welcome") {
          this.take(message);
          return;
        }
        Object.assign(this, { folder: message.folder, release: message.release, write: send });
        terminal.err(lastWords);
        lastWords = "";
        this.openPipes();
        resolve(this);
      };
      const err = (text: string): void => {
        lastWords += text;
      };
      void callHost(["enter"], { ...terminal, signal: this.departure.signal, hear, err }, home)
        .catch((error) => err(causeOf(error)))
        .then(() => {
          const why = lastWords.replace(/^kmod( enter)?: /, "").trim();
          this.end();
          if (!this.folder) reject(new Refusal(why));
          else if (!this.departure.signal.aborted) this.listener.lost(why);
        });
    });
  }

  tell(message: FromSupervisor): void {
    if (this.alive) this.write(encodeMessage(message));
  }

  call(thread: number, call: Call): Pending {
    const pending = new Pending();
    this.calls.set(thread, [...(this.calls.get(thread) ?? []), pending]);
    this.tell({ kind: "call", thread, call });
    if (!this.alive) this.end();
    return pending;
  }

  query<About extends Query["about"]>(query: Query & { about: About }): Promise<Answers[About]> {
    return new Promise((resolve, reject) => {
      this.questions.push({ resolve, reject });
      this.tell({ kind: "query", query });
      if (!this.alive) this.end();
    });
  }

  close(): void {
    this.departure.abort();
  }

  private take(message: FromHost): void {
    if (message.kind === "answer") {
      this.questions.shift()?.resolve(message.value as never);
    } else if (message.kind === "waiting") {
      this.calls.get(message.thread)?.[0]?.hear();
    } else if (message.kind === "result") {
      const queue = this.calls.get(message.thread);
      queue?.shift()?.finish(message);
      if (queue?.length === 0) this.calls.delete(message.thread);
    } else {
      this.listener.notice(message, this);
    }
  }

  /** Each pipe is opened both ways, so that it never looks closed to this end. */
  private openPipes(): void {
    const [requests, answers] = [REQUESTS, ANSWERS].map((name) => {
      const path = join(this.folder, name);
      libc.mkfifo(path, 0o600);
      const fd = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
      return new Socket({ fd, readable: name === REQUESTS, writable: name === ANSWERS });
    }) as [Socket, Socket];
    const answer = (_: number, payload: Buffer): void => {
      const value = this.listener.askAboutMemory(decodeMessage(payload) as MemoryRequest);
      answers.write(encodeFrame(Frame.guest, encodeMessage({ value })));
    };
    requests.on("data", frameReader(answer));
    this.pipes.push(requests, answers);
  }

  /** Fails whatever waits for the kernel. */
  private end(): void {
    this.alive = false;
    for (const pipe of this.pipes.splice(0)) pipe.destroy();
    for (const { reject } of this.questions.splice(0)) reject(new CallFailed(EIO));
    for (const [thread, queue] of this.calls) {
      for (const { finish } of queue)
        finish({ kind: "result", thread, result: `${-EIO}`, stores: [] });
    }
    this.calls.clear();
  }
}
