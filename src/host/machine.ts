// A kernel and the commands that run in it. It knows no real time: the same records make the same machine.
import { bootKernel } from "../kernel/boot.ts";
import { clearLog } from "../kernel/core/log.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { RunLimits } from "../kernel/sched/scheduler.ts";
import type { Task } from "../kernel/sched/task.ts";
import { type CompiledModule, type CompileOptions, compile } from "../loader/compile.ts";
import type { MemoryAnswer, MemoryRequest, ProgramEvent } from "../user/programs/events.ts";
import { Guest } from "../user/programs/guest.ts";
import { RunningCommand } from "../user/running-command.ts";
import { describeDifference, digestOfLog } from "./differences.ts";
import { Outbox, type Output } from "./outbox.ts";
import type { BootOptions, Input, JournalRecord } from "./records.ts";
import { Refusal } from "./refusal.ts";
import { guarded, killRunaway, MAX_LIMIT_FACTOR } from "./runaway.ts";

/** Ticks between looks at the real clock. */
export const STEP_TICKS = 20_000;
const REPLAY_BATCH_MS = 100;

export class Machine {
  readonly kernel: Kernel;
  /** By number, until they have been answered. */
  readonly jobs = new Map<number, { job: RunningCommand; outbox: Outbox }>();
  /** By file, as each was last named. Replaced, never changed: each job keeps the one it began with. */
  modules: ReadonlyMap<string, CompiledModule> = new Map();
  lastJob = 0;
  /** The real programs of each `kmod enter`, by its number. */
  readonly guests = new Map<number, Guest>();
  /** Asks a guest's supervisor. It is unset during a replay, which has the answers. */
  askAboutMemory: ((guest: number, request: MemoryRequest) => MemoryAnswer | undefined) | undefined;
  /** Those since the last record, or during a replay, those that are due before the next. */
  private memoryAnswers: MemoryAnswer[] = [];
  /** Whether nothing could run when it last stopped. */
  idle = true;
  /** What went otherwise in a replay than its records say. */
  readonly differences = new Set<string>();
  private recordedTicks = 0;
  private printed = 0;

  constructor(
    readonly options: BootOptions,
    private readonly compileOptions: CompileOptions = {},
  ) {
    const { seed, cpus, memory, races } = options;
    this.kernel = bootKernel({ seed, cpus, memory, races });
  }

  /** What a replay would have to do again. */
  get work(): number {
    return this.kernel.scheduler.ticks + this.printed;
  }

  /** Whether it has run since the last record. */
  get moved(): boolean {
    return this.kernel.scheduler.ticks !== this.recordedTicks;
  }

  run(limits: RunLimits): void {
    this.idle = this.kernel.run(limits) === "idle";
  }

  /** The present, for a record. */
  get moment(): JournalRecord {
    const { scheduler, clock } = this.kernel;
    const memory = this.memoryAnswers.length > 0 ? this.memoryAnswers : undefined;
    return {
      ticks: scheduler.ticks - this.recordedTicks,
      clock: clock.now,
      idle: this.idle,
      memory,
    };
  }

  /** The tasks of real programs that are in a call. */
  get callers(): Task[] {
    const threads = [...this.guests.values()].flatMap((guest) => [...guest.threads.values()]);
    return threads.filter(({ busy }) => busy).map(({ task }) => task);
  }

  /** For a record: what these jobs have printed. */
  outputsOf(numbers: readonly number[]): JournalRecord["outputs"] {
    const named = [...this.jobs].filter(([number]) => numbers.includes(number));
    return named.length > 0
      ? named.map(([number, { outbox }]) => [number, outbox.digest])
      : undefined;
  }

  /** For a record: what is in the log. */
  get log(): string {
    return this.kernel.enter(digestOfLog);
  }

  /** Does what a record of the present moment says. */
  apply({ input, exits = [] }: JournalRecord): void {
    this.recordedTicks = this.kernel.scheduler.ticks;
    this.memoryAnswers = [];
    for (const [number] of exits)
      if (this.jobs.get(number)?.job.task.exited) this.jobs.delete(number);
    if (input) {
      this.kernel.enter(() => this.take(input));
      this.idle = false;
    }
  }

  /** Takes what a command has printed since the last time. */
  collect(outbox: Outbox): Output[] {
    this.printed += outbox.printed;
    outbox.printed = 0;
    return outbox.items.splice(0);
  }

  private take(input: Input): void {
    const named = "job" in input ? this.jobs.get(input.job) : undefined;
    if (input.type === "start") this.start(input);
    else if (input.type === "signal") named?.job.signal(input.signal);
    else if (input.type === "clear-log") clearLog();
    else if (input.type === "program") this.tellGuest(input.guest, input.event);
    else if (input.type === "runaway") killRunaway(input);
    else if (named) {
      named.outbox.unread = 0;
      named.job.resume();
    }
  }

  private tellGuest(number: number, event: ProgramEvent): void {
    const guest = this.guests.get(number) ?? new Guest((request) => this.memoryOf(number, request));
    this.guests.set(number, guest);
    guest.take(event);
    if (event.kind === "leave") this.guests.delete(number);
  }

  /** With no answer to be had, the memory is not there. */
  private memoryOf(guest: number, request: MemoryRequest): MemoryAnswer {
    const none = request.write ? 0 : "";
    if (!this.askAboutMemory) return this.memoryAnswers.shift() ?? none;
    const answer = this.askAboutMemory(guest, request) ?? none;
    this.memoryAnswers.push(answer);
    return answer;
  }

  private start({ command, sources = [], hints = false }: Extract<Input, { type: "start" }>): void {
    for (const each of sources) {
      this.modules = new Map(this.modules).set(each.entry, compile(each, this.compileOptions));
    }
    const outbox = new Outbox(this.modules, hints);
    this.jobs.set(++this.lastJob, {
      job: new RunningCommand(this.kernel, command, outbox),
      outbox,
    });
  }

  /**
   * Another release may count ticks a little differently. So a moment at which the kernel was idle
   * is found by running until it is, and ticks only place the moments at which it was busy.
   */
  private *reach({ ticks, clock, idle }: JournalRecord): Generator<void> {
    const { scheduler, clock: own } = this.kernel;
    const due = this.recordedTicks + ticks;
    const reached = () => !idle && scheduler.ticks >= due && own.now >= clock;
    const limit = due + ticks + 100 * STEP_TICKS;
    do {
      this.run({ until: reached, skipTo: clock, ticks: STEP_TICKS });
      yield;
    } while (!this.idle && !reached() && scheduler.ticks < limit);
  }

  private compare({ exits = [], outputs = [], log }: JournalRecord): void {
    const note = (number: number, difference: string) => {
      const command = this.jobs.get(number)?.job.command;
      this.differences.add(command ? describeDifference(command, difference) : difference);
    };
    for (const [number, status] of exits) {
      const job = this.jobs.get(number)?.job;
      if (!job?.task.exited) note(number, "it had ended, and now has not");
      else if (job.status !== status)
        note(number, `its exit status is ${job.status}, and was ${status}`);
    }
    for (const [number, digest] of outputs) {
      if (this.jobs.get(number)?.outbox.digest !== digest) note(number, "its output differs");
    }
    if (log !== undefined && log !== this.log)
      this.differences.add("kmod dmesg: its output differs");
  }

  private *steps(records: readonly JournalRecord[]): Generator<void> {
    for (const record of records) {
      this.memoryAnswers = [...(record.memory ?? [])];
      yield* this.reach(record);
      for (const { notices } of this.guests.values()) notices.length = 0;
      for (const { outbox } of this.jobs.values()) this.collect(outbox);
      this.compare(record);
      this.apply(record);
    }
  }

  /** Lives through a history again. It throws a Runaway, a LoadError or a Refusal if it cannot. */
  replay(records: readonly JournalRecord[], maxWork: number): void {
    const steps = this.steps(records);
    for (let done = false; !done; ) {
      if (this.work > 2 * maxWork) throw new Refusal("it holds more work than a journal may");
      const pause = performance.now() + REPLAY_BATCH_MS;
      guarded(() => {
        while (!done && performance.now() < pause) done = steps.next().done === true;
      }, MAX_LIMIT_FACTOR);
    }
  }
}
