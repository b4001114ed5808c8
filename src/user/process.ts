// What a command's program has around it: its output, its modules, and a way to fail.

import { type Blocking, running } from "../kernel/core/context.ts";
import { ENOENT } from "../kernel/core/errno.ts";
import type { ModuleImage } from "../kernel/core/image.ts";
import { strerror } from "../kernel/core/strerror.ts";
import { block } from "../kernel/sched/sleep.ts";
import { TASK_INTERRUPTIBLE, type WaitReason } from "../kernel/sched/task.ts";
import type { OpenOptions } from "./call-options.ts";
import { adviseOnPath } from "./suggest.ts";
import { isError, open, openFlags } from "./syscalls.ts";

/** The world outside the kernel, as one command sees it. Its methods run inside the kernel. */
export interface Environment {
  /** Standard output. The bytes are lent: copy them to keep them. */
  out(bytes: Uint8Array): void;
  /** Standard error: what Linux's tools print there, and what a module writes to the terminal. */
  err(text: string): void;
  /** Advice that Linux would not give. Leave it out, and none is worked out. */
  hint?(text: string): void;
  /** While this holds, printing sleeps. Call `RunningCommand.resume` when it no longer does. */
  readonly congested?: boolean;
  /** The compiled module that insmod or modprobe names by its file. */
  module(file: string): ModuleImage;
}

/** Thrown to end a program with a status. */
export class Exit {
  constructor(readonly status: number) {}
}

export const WAITING_FOR_READER: WaitReason = { what: "its output to be read" };

export class Process {
  constructor(
    private readonly verb: string,
    readonly environment: Environment,
  ) {}

  /** Gives a descriptor, or fails. */
  *open(file: string, options: OpenOptions): Blocking<number> {
    const fd = yield* open(file, openFlags(options));
    if (fd === -ENOENT) this.hint(() => adviseOnPath(file));
    return this.check(fd, file);
  }

  *print(data: Uint8Array | string): Blocking<void> {
    this.environment.out(typeof data === "string" ? Buffer.from(data) : data);
    while (this.environment.congested) {
      this.deliverSignals();
      running.task.state = TASK_INTERRUPTIBLE;
      yield* block(WAITING_FOR_READER);
    }
  }

  /** No program has handlers, so a signal ends it as soon as it is back in user space. */
  deliverSignals(): void {
    const { signals } = running.task;
    if (signals !== 0) throw new Exit(128 + 32 - Math.clz32(signals & -signals));
  }

  /** Passes on a system call's result, or fails with `kmod VERB: SUBJECT: <strerror>`. */
  check(result: number, subject: string): number {
    this.deliverSignals();
    if (isError(result)) this.fail(`kmod ${this.verb}: ${subject}: ${strerror(-result)}`);
    return result;
  }

  fail(message: string, status = 1): never {
    this.environment.err(`${message}\n`);
    throw new Exit(status);
  }

  /** Gives advice, if anyone is there to read it. `advice` must change nothing in the kernel. */
  hint(advice: () => string | undefined): void {
    const text = this.environment.hint && advice();
    if (text) this.environment.hint?.(text);
  }
}
