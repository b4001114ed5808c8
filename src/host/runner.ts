// Runs a machine in real time: in short turns, so that the host always listens, and not at all
// while there is nothing to do. Each input is journaled before it acts, and each answer before it goes.
import type { Kernel } from "../kernel/kernel.ts";
import { SIGKILL } from "../kernel/process/signal.ts";
import type { CompiledModule, CompileOptions } from "../loader/compile.ts";
import { FindingLog } from "../report/finding-log.ts";
import type { Command } from "../user/command.ts";
import type { ProgramEvent } from "../user/programs/events.ts";
import { answer, type Query } from "../user/programs/queries.ts";
import type { RunningCommand } from "../user/running-command.ts";
import { Status } from "../user/status.ts";
import { type Caller, Calls } from "./calls.ts";
import { GuestLink, type Supervisor } from "./guest-link.ts";
import { collectGarbage } from "./heap.ts";
import { HeapWatch } from "./heap-watch.ts";
import { decodeHistory } from "./history-text.ts";
import { Journal, MAX_JOURNAL_WORK } from "./journal.ts";
import { Machine, STEP_TICKS } from "./machine.ts";
import { Pace } from "./pace.ts";
import type { History, Input, JournalRecord } from "./records.ts";
import { Refusal } from "./refusal.ts";
import { guarded, MAX_LIMIT_FACTOR, Runaway } from "./runaway.ts";

const TURN_MS = 8;
/** While nobody waits, timers ring in batches. Each still sees its own time on the clock. */
const UNWATCHED_MS = 40;
const MAX_REBUILDS = 4;
const LONGEST_TIMER_MS = 2 ** 30;

export class Runner {
  readonly journal: Journal;
  /** Why it no longer runs. */
  stopped: Refusal | undefined;
  private machine: Machine;
  private pace: Pace;
  private readonly calls = new Calls();
  private readonly links = new Map<number, GuestLink>();
  private lastLink = 0;
  private readonly findingLog = new FindingLog();
  /** Each is called after every turn. */
  private readonly watchers = new Set<{ notify(): void; urgent: boolean }>();
  private cancelNextTurn = () => {};
  private acknowledged = true;
  private rebuilds = 0;
  private limitFactor = 1;
  private heap: HeapWatch;

  /** Lives through `history`, then kills the commands that it leaves unfinished. */
  constructor(
    { options, records }: History,
    private readonly files: CompileOptions & { journal?: string } = {},
  ) {
    this.machine = new Machine(options, files);
    this.machine.replay(records, MAX_JOURNAL_WORK);
    this.pace = new Pace(this.machine);
    this.heap = new HeapWatch(this.machine.kernel);
    this.journal = new Journal(options, records, files.journal);
    for (const job of this.machine.jobs.keys()) {
      this.record({ input: { type: "signal", job, signal: SIGKILL } });
    }
    for (const guest of [...this.machine.guests.keys()]) {
      this.record({ input: { type: "program", guest, event: { kind: "leave" } } });
    }
    this.connectMemory();
    this.scheduleTurn();
  }

  get state(): Pick<Machine, "options" | "idle" | "differences"> & { blocked: number } {
    const { options, idle, differences, jobs } = this.machine;
    const blocked = [...jobs.values()].filter(({ job }) => job.blocked).length;
    return { options, idle, differences, blocked };
  }

  /** Runs a command, and gives its job once it has ended and the kernel has settled. */
  async run(
    command: Command,
    modules: readonly CompiledModule[],
    caller: Caller,
  ): Promise<RunningCommand> {
    caller.signal.throwIfAborted();
    this.catchUp();
    const changed = modules.filter((each) => this.machine.modules.get(each.sources.entry) !== each);
    const sources = changed.length > 0 ? changed.map((each) => each.sources) : undefined;
    this.record({ input: { type: "start", command, sources, hints: caller.hints || undefined } });
    const job = this.machine.lastJob;
    const kill = () => this.give({ type: "signal", job, signal: SIGKILL });
    const answer = this.calls.add(job, caller, kill);
    this.turn();
    return answer;
  }

  /** Lets a supervisor's programs into the kernel. The files that they share go in `home`. */
  attach(home: string, supervisor: Supervisor): GuestLink {
    this.catchUp();
    const link = new GuestLink(++this.lastLink, home, this.machine, supervisor);
    this.links.set(link.number, link);
    return link;
  }

  /** Ends its programs' calls, and closes their files. */
  detach(link: GuestLink): void {
    this.tell(link, { kind: "leave" });
    this.links.delete(link.number);
    link.close();
  }

  /** Gives the kernel what a real program has done. */
  tell(link: GuestLink, event: ProgramEvent): void {
    const { machine } = this;
    const horizon = this.pace.horizon();
    // Where only the clock has to catch up, a whole turn would double the cost of a call.
    if (machine.idle && horizon < machine.kernel.clock.nextDue) machine.run({ skipTo: horizon });
    else this.turn();
    if (this.stopped) return;
    this.takeStores();
    this.record({ input: { type: "program", guest: link.number, event } });
    if (event.kind === "call") link.noteCall(event.thread);
    this.turn();
  }

  /** Answers a supervisor's question about the files. */
  answer(link: GuestLink, query: Query): unknown {
    return this.peek(() => answer(query, this.machine.guests.get(link.number)));
  }

  /** Gives the kernel an input that has no answer. */
  give(input: Input): void {
    if (this.stopped) return;
    this.record({ input, log: input.type === "clear-log" ? this.machine.log : undefined });
    this.scheduleTurn();
  }

  /** Looks at the kernel, brought up to date. `look` must change nothing that a module could see. */
  inspect<Result>(look: (kernel: Kernel) => Result): Result {
    this.catchUp();
    return this.peek(look);
  }

  /** As `inspect`, without running the kernel first. */
  peek<Result>(look: (kernel: Kernel) => Result): Result {
    this.acknowledge();
    return this.machine.kernel.enter(() => look(this.machine.kernel));
  }

  /** After this, all that has happened so far survives the host. */
  acknowledge(exits: JournalRecord["exits"] = []): void {
    if (this.acknowledged && !this.machine.moved && exits.length === 0) return;
    const outputs = this.machine.outputsOf(exits.map(([number]) => number));
    this.record({ exits: exits.length > 0 ? exits : undefined, outputs });
    this.rebuilds = 0;
  }

  /** The text of a saved file, or nothing if the journal has passed its cap. */
  save(): string | undefined {
    this.catchUp();
    this.acknowledge();
    const { moment, jobs, log } = this.machine;
    return this.journal.sealedAt({
      ...moment,
      outputs: this.machine.outputsOf([...jobs.keys()]),
      log,
    });
  }

  /**
   * Waits until `condition` holds after a turn, and says whether it did before `signal` aborted.
   * While it is `urgent`, busy tasks run at full speed and do not keep to real time.
   */
  until(
    condition: (kernel: Kernel) => boolean,
    signal: AbortSignal,
    urgent = false,
  ): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const notify = () => {
        const holds = !this.stopped && !signal.aborted && condition(this.machine.kernel);
        if (!holds && !this.stopped && !signal.aborted) return;
        this.watchers.delete(watcher);
        signal.removeEventListener("abort", notify);
        if (this.stopped) reject(this.stopped);
        else resolve(holds);
      };
      const watcher = { notify, urgent };
      this.watchers.add(watcher);
      signal.addEventListener("abort", notify);
      if (this.stopped) notify();
      else this.turn();
    });
  }

  /** Fails whoever waits, and never runs again. */
  stop(reason: Refusal): void {
    this.stopped ??= reason;
    this.cancelNextTurn();
    this.journal.close();
    this.findingLog.append(this.machine.kernel.findings.values(), { recount: true });
    this.calls.failAll(reason);
    for (const { notify } of this.watchers) notify();
  }

  private record(fields: Pick<JournalRecord, "input" | "exits" | "outputs" | "log">): void {
    const record = { ...this.machine.moment, ...fields };
    this.journal.append(record, this.machine.work);
    this.acknowledged = fields.input === undefined;
    this.machine.apply(record);
  }

  private connectMemory(): void {
    this.machine.askAboutMemory = (guest, request) =>
      this.links.get(guest)?.askAboutMemory(request);
  }

  private takeStores(): void {
    for (const link of this.links.values()) {
      for (const event of link.stores()) {
        this.record({ input: { type: "program", guest: link.number, event } });
      }
    }
  }

  private catchUp(): void {
    this.turn();
    if (this.stopped) throw this.stopped;
  }

  /** Whether someone waits for the kernel to get on. */
  private get awaited(): boolean {
    const { jobs, options } = this.machine;
    const eager = ({ job }: { job: RunningCommand }) =>
      job.task.queued || job.task.exited || job.command.verb === "sleep";
    if (options.clock === "manual" ? jobs.size > 0 : [...jobs.values()].some(eager)) return true;
    if (this.machine.callers.some(({ queued }) => queued || options.clock === "manual"))
      return true;
    return [...this.watchers].some(({ urgent }) => urgent);
  }

  private advance(): void {
    const { machine, pace } = this;
    const { clock } = machine.kernel;
    const horizon = pace.horizon();
    const pause = performance.now() + TURN_MS;
    do {
      const awaited = this.awaited;
      const runLimit = awaited ? Infinity : pace.runLimit(horizon);
      const skipTo = Math.max(horizon, pace.skipTarget());
      if (machine.idle && skipTo <= clock.now) return;
      const until = () => clock.now > runLimit && machine.kernel.scheduler.runnable.length > 0;
      machine.run({ skipTo, ticks: STEP_TICKS, until });
      if (awaited) pace.catchUp();
      if (clock.now > runLimit || this.calls.answerable(machine).length > 0) return;
    } while (performance.now() < pause);
  }

  private turn(): void {
    if (this.stopped) return;
    try {
      this.takeStores();
      // With no journal to go back to, a false alarm would cost the kernel.
      guarded(() => this.advance(), this.journal.failure ? MAX_LIMIT_FACTOR : this.limitFactor);
      this.heap.check();
      this.findingLog.append(this.machine.kernel.findings.values());
      this.deliver();
      for (const { notify } of this.watchers) notify();
    } catch (error) {
      if (!(error instanceof Runaway)) throw error;
      this.rebuild(error);
    }
    this.scheduleTurn();
  }

  private scheduleTurn(): void {
    this.cancelNextTurn();
    if (this.stopped) return;
    const { machine, pace } = this;
    const skipping = pace.skipTarget() > machine.kernel.clock.now;
    const eager = skipping || (!machine.idle && this.awaited);
    const unwatched = machine.idle && this.calls.size + this.watchers.size === 0;
    const delay = eager ? 0 : Math.max(pace.delay(), unwatched ? UNWATCHED_MS : 0);
    if (delay === 0) {
      const immediate = setImmediate(() => this.turn());
      this.cancelNextTurn = () => clearImmediate(immediate);
    } else if (delay < Infinity) {
      const timer = setTimeout(() => this.turn(), Math.min(Math.ceil(delay), LONGEST_TIMER_MS));
      this.cancelNextTurn = () => clearTimeout(timer);
    }
  }

  /** Passes on what was printed and answers what has finished, once the journal has them. */
  private deliver(): void {
    const { machine, calls } = this;
    for (const link of this.links.values()) link.deliver(machine, () => this.acknowledge());
    const finished = calls.answerable(machine);
    const printing = [...machine.jobs].filter(([, { outbox }]) => outbox.items.length > 0);
    if (finished.length + printing.length === 0) return;
    this.acknowledge(finished.map(([number, job]) => [number, job.status]));

    for (const [job, { outbox }] of printing) {
      const passedOn = calls.print(job, machine.collect(outbox));
      if (outbox.congested) void passedOn.then(() => this.give({ type: "drained", job }));
    }
    for (const [number, job] of finished) calls.answer(number, job);
  }

  /** Goes back to the last record. Nobody has seen anything later, so nothing is lost. */
  private rebuild({ verdict }: Runaway): void {
    const { text, failure } = this.journal;
    try {
      if (text === undefined || ++this.rebuilds > MAX_REBUILDS) throw new Runaway();
      this.machine = new Machine(this.machine.options, this.files);
      this.heap = new HeapWatch(this.machine.kernel);
      this.machine.replay(decodeHistory(text).records, MAX_JOURNAL_WORK);
      this.pace = new Pace(this.machine);
      this.connectMemory();
      collectGarbage();
      this.calls.rewind();
      if (verdict) this.record({ input: verdict });
      this.limitFactor = verdict ? 1 : Math.min(4 * this.limitFactor, MAX_LIMIT_FACTOR);
    } catch (error) {
      if (!(error instanceof Runaway)) throw error;
      const place = verdict ? ` at ${verdict.site.source.path}:${verdict.site.line}` : "";
      const why = text === undefined ? ` (${failure})` : "";
      this.stop(new Refusal(`a module ran away${place}, and the kernel is lost${why}`, Status.bug));
    }
  }
}
