// The kernel as a test holds it.
import type { FaultPoint } from "../kernel/core/fault-injection.ts";
import { type Finding, findingKinds } from "../kernel/core/finding.ts";
import { clearLog, readLog } from "../kernel/core/log.ts";
import { loadedModules } from "../kernel/core/module.ts";
import { FIRST_GPIO_IRQ, lineNumbered } from "../kernel/irq/line.ts";
import { memorySpace, portSpace } from "../kernel/mm/io/io-space.ts";
import { heldFiles } from "../user/handles.ts";
import { nearest } from "../user/suggest.ts";
import type { Call, Descriptor, Syscalls } from "./calls.ts";
import { atCaller, SyscallError } from "./errors.ts";
import type { Harness } from "./harness.ts";
import type { Images } from "./images.ts";
import { createCalls } from "./kernel-calls.ts";
import { Killed, type Program } from "./program.ts";
import { Oopsed, OwnProcess, SpawnedTask, type TestTask } from "./task.ts";

export interface BootOptions {
  /** Decides the schedule and the random numbers. The default is 1. */
  seed?: number;
  /** The default is 2. */
  cpus?: number;
  /** Bytes that the allocators may hand out. The default is 1 GiB. */
  memory?: number;
  /** Turns the data-race detector on, as `kmod explore` always does. */
  races?: boolean;
  /** Whether warnings fail the test, as errors do, and so does a task that is cut short. */
  strict?: boolean;
}

/** Simulated hardware. Its functions may raise an interrupt, with `kernel.irq`. */
export interface RegisterBlock {
  name?: string;
  /** The default is "memory", for `ioremap`. "port" is for `inb` and `outb`. */
  space?: "memory" | "port";
  start: number;
  size: number;
  /** `width` is in bytes. With no `read`, every register reads as 0. */
  read?(offset: number, width: number): number;
  write?(offset: number, value: number, width: number): void;
}

type Waiting<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends (...args: infer Args) => Call<infer Result>
    ? (...args: Args) => Result
    : never;
};

/**
 * Each call of `Syscalls` is here too: it runs the kernel until it returns, and then until nothing
 * else can run. Whatever runs the kernel throws a FindingError if a checker reports an error.
 */
export interface TestKernel extends Waiting<Syscalls> {
  /** Adds a process, which first runs when the kernel next does. So those spawned together race. */
  spawn<Result>(program: Program<Result>, options?: { name?: string }): TestTask<Result>;
  /** Runs until every task is done or blocked. No time is skipped. */
  settle(): void;
  /** Milliseconds since boot. */
  readonly now: number;
  /** The log's lines, with no timestamps. `clear` empties it afterwards. */
  dmesg(options?: { clear?: boolean }): string[];
  /** All that has been reported, with the warnings and the expected ones. */
  readonly findings: readonly Finding[];
  /** Runs `action`, which must bring about a finding of this kind, and gives the finding. */
  expectFinding(kind: string, action: () => unknown): Finding;
  /** Makes the `nth` allocation from now fail: by default the next. The result tells if it has. */
  failAllocation(nth?: number): { readonly injected: boolean };
  /** The same for `cdev_add`, `request_irq` and their kin. `misc_register` fails as an allocation. */
  failRegistration(nth?: number): { readonly injected: boolean };
  /** Plugs a block of registers in. */
  plug(block: RegisterBlock): void;
  /**
   * Ends the tasks, closes the files and unloads the modules, which is when leaks show. It throws
   * every unexpected finding, even one that was caught, and the error of a task that nobody awaited.
   * It warns of a task that has not ended.
   */
  halt(): void;
  [Symbol.dispose](): void;
}

type Controls = Omit<TestKernel, keyof Syscalls>;

function requireKind(kind: string): void {
  if (findingKinds().has(kind)) return;
  const near = nearest(String(kind), [...findingKinds().keys()]);
  throw new TypeError(`no finding is called "${kind}"${near ? ` (did you mean "${near}"?)` : ""}`);
}

class KernelControls implements Controls {
  readonly #harness: Harness;
  readonly #calls: Syscalls;
  readonly #tasks: SpawnedTask<unknown>[] = [];
  readonly #faults: { kind: FaultPoint["kind"]; left: number; injected: boolean }[] = [];
  #own: OwnProcess | undefined;
  #halted = false;

  constructor(harness: Harness, images: Images) {
    this.#harness = harness;
    this.#calls = createCalls(images);
    const self = this as unknown as Record<string, (...args: never[]) => unknown>;
    for (const [name, call] of Object.entries(this.#calls)) {
      self[name] = atCaller((...args) => this.#call(() => call(...args)));
    }
    self.irq = atCaller((line: number) => this.#irq(line));
  }

  get now(): number {
    return this.#harness.kernel.clock.now / 1e6;
  }

  get findings(): Finding[] {
    return [...this.#harness.kernel.findings.values()];
  }

  spawn<Result>(program: Program<Result>, { name }: { name?: string } = {}): TestTask<Result> {
    this.#requireRunning();
    const comm = name ?? `task${this.#tasks.length + 1}`;
    const task = new SpawnedTask(this.#harness, comm, program, this.#calls);
    this.#tasks.push(task);
    return task;
  }

  settle(): void {
    this.#harness.settle();
    this.#harness.check();
  }

  dmesg({ clear = false } = {}): string[] {
    return this.#harness.kernel.enter(() => {
      const records = readLog();
      if (clear) clearLog();
      return records.flatMap(({ text }) => Buffer.from(text, "latin1").toString().split("\n"));
    });
  }

  expectFinding(kind: string, action: () => unknown): Finding {
    requireKind(kind);
    const harness = this.#harness;
    harness.check();
    const before = new Map(this.findings.map((finding) => [finding, finding.count]));
    const fresh = () =>
      this.findings.filter((each) => each.kind === kind && each.count > (before.get(each) ?? 0));
    harness.expected.push(kind);
    try {
      action();
    } catch (error) {
      const consequence = error instanceof Oopsed || error instanceof SyscallError;
      if (!consequence || fresh().length === 0) throw error;
    } finally {
      harness.expected.pop();
      for (const finding of fresh()) harness.excuse(finding);
    }
    const [finding] = fresh();
    if (!finding) throw new Error(`expected a finding of kind ${kind}, but there was none`);
    return finding;
  }

  failAllocation(nth = 1): { readonly injected: boolean } {
    return this.#fail("allocation", nth);
  }

  failRegistration(nth = 1): { readonly injected: boolean } {
    return this.#fail("registration", nth);
  }

  plug(block: RegisterBlock): void {
    const { name = "test", space = "memory", start, size } = block;
    if (!Number.isSafeInteger(start) || !Number.isSafeInteger(size) || start < 0 || size <= 0) {
      throw new RangeError("a register block needs a start and a size");
    }
    const read = block.read?.bind(block) ?? (() => 0);
    const write = block.write?.bind(block) ?? (() => {});
    const error = this.#harness.kernel.enter(() =>
      (space === "port" ? portSpace : memorySpace)().plug({ name, start, size, read, write }, ""),
    );
    if (error)
      throw new Error(`RAM or another block is at 0x${start.toString(16)}: try 0xfe000000`);
  }

  halt(): void {
    if (this.#halted) return;
    const harness = this.#harness;
    try {
      harness.settle();
      harness.check({ again: true });
      for (const { outcome, awaited } of this.#tasks) {
        const failed = !awaited && outcome && "error" in outcome;
        if (failed && !(outcome.error instanceof Killed)) throw outcome.error;
      }
      this.#endTasks();
      this.#unload();
      harness.check({ again: true });
      harness.reportUnfinished();
    } finally {
      this.#halted = true;
    }
  }

  [Symbol.dispose](): void {
    this.halt();
  }

  #requireRunning(): void {
    if (this.#halted) throw new Error("this kernel has been halted");
  }

  #call<Result>(work: () => Call<Result>): Result {
    this.#requireRunning();
    this.#harness.requireOutside();
    if (!this.#own?.usable) this.#own = new OwnProcess(this.#harness);
    return this.#own.call(work);
  }

  /** Hardware raises a line and goes on: it cannot wait for the handlers. */
  #irq(number: number): void {
    const line = this.#harness.inside && number < FIRST_GPIO_IRQ ? lineNumbered(number) : undefined;
    if (line) line.raise();
    else this.#call(() => this.#calls.irq(number));
  }

  #fail(kind: FaultPoint["kind"], nth: number): { readonly injected: boolean } {
    if (!Number.isInteger(nth) || nth < 1) throw new RangeError(`nth counts from 1, not ${nth}`);
    const fault = { kind, left: nth, injected: false };
    this.#faults.push(fault);
    this.#harness.kernel.faultInjector ??= (point) => {
      const due = this.#faults.filter((each) => each.kind === point.kind && --each.left === 0);
      for (const each of due) each.injected = true;
      return due.length > 0;
    };
    return fault;
  }

  #endTasks(): void {
    const left = this.#tasks.filter(({ task }) => !task.exited);
    this.#harness.unfinished.push(...left.map((task) => task.cutShort()));
    for (const task of left) task.signal("SIGKILL");
    this.#own?.end();
    const tasks = [...left, ...(this.#own ? [this.#own] : [])].map(({ task }) => task);
    this.#own = undefined;
    this.#harness.runUntil(() => tasks.every(({ exited }) => exited));
    this.#harness.check();
  }

  #unload(): void {
    const { kernel } = this.#harness;
    for (const file of kernel.enter(() => [...heldFiles().keys()])) {
      this.#call(() => this.#calls.close(file as Descriptor));
    }
    for (const module of kernel.enter(() => [...loadedModules().values()]).reverse()) {
      // What a fatal finding has left pinned is no news.
      const stuck = module.refcount > 0 && this.findings.length > 0;
      if (!module.permanent && !stuck) this.#call(() => this.#calls.rmmod(module.name));
    }
  }
}

export function createTestKernel(harness: Harness, images: Images): TestKernel {
  return new KernelControls(harness, images) as Controls as TestKernel;
}
