// The commands that someone waits for, and when each may be answered.
import type { RunningCommand } from "../user/running-command.ts";
import type { Machine } from "./machine.ts";
import type { Output } from "./outbox.ts";
import type { Refusal } from "./refusal.ts";

/**
 * What a finished command waits at most, for the work that it set off to come to rest. The host
 * must listen meanwhile, so it looks between its turns and cannot call `settle`.
 */
const SETTLE_TICKS = 5_000_000;
const SETTLE_NANOSECONDS = 100e6;

/** Whoever waits for a command. */
export interface Caller {
  /** Settles once the output has been passed on. */
  print(output: Output): Promise<void> | void;
  readonly hints: boolean;
  readonly signal: AbortSignal;
}

interface Call {
  readonly caller: Caller;
  resolve(job: RunningCommand): void;
  reject(reason: Refusal): void;
  /** When it must be answered, once its task has exited. */
  due?: { ticks: number; clock: number };
}

export class Calls {
  /** By the number of the job. */
  private readonly waiting = new Map<number, Call>();

  get size(): number {
    return this.waiting.size;
  }

  /** Settles when the job is answered. `kill` is called if its caller leaves before that. */
  add(number: number, caller: Caller, kill: () => void): Promise<RunningCommand> {
    caller.signal.addEventListener("abort", kill, { once: true });
    return new Promise<RunningCommand>((resolve, reject) =>
      this.waiting.set(number, { caller, resolve, reject }),
    ).finally(() => caller.signal.removeEventListener("abort", kill));
  }

  /** The finished jobs that need wait no longer. */
  answerable({ kernel, jobs, idle }: Machine): [number: number, job: RunningCommand][] {
    const { ticks } = kernel.scheduler;
    const { now } = kernel.clock;
    const settled = (call: Call | undefined) => {
      if (!call || idle) return true;
      call.due ??= { ticks: ticks + SETTLE_TICKS, clock: now + SETTLE_NANOSECONDS };
      return ticks >= call.due.ticks || now >= call.due.clock;
    };
    return [...jobs].flatMap(([number, { job }]) =>
      job.task.exited && settled(this.waiting.get(number)) ? [[number, job]] : [],
    );
  }

  /** Settles once all of it has been passed on. */
  async print(number: number, outputs: readonly Output[]): Promise<void> {
    const caller = this.waiting.get(number)?.caller;
    await Promise.all(outputs.map((output) => caller?.print(output)));
  }

  answer(number: number, job: RunningCommand): void {
    this.waiting.get(number)?.resolve(job);
    this.waiting.delete(number);
  }

  /** The kernel has gone back in time, so each job has yet to finish. */
  rewind(): void {
    for (const call of this.waiting.values()) call.due = undefined;
  }

  failAll(reason: Refusal): void {
    for (const call of this.waiting.values()) call.reject(reason);
    this.waiting.clear();
  }
}
