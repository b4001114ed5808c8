// Runs a test's kernel on its behalf, and keeps account of the findings that it has not expected.
import { running } from "../kernel/core/context.ts";
import type { Kernel } from "../kernel/core/kernel.ts";
import type { Finding } from "../kernel/debug/finding.ts";
import { reportHungTasks } from "../kernel/locking/deadlock.ts";
import type { RunLimits, RunOutcome } from "../kernel/sched/scheduler.ts";
import { FindingError } from "./errors.ts";
import { sleeps } from "./kernel-calls.ts";

/** How much of the kernel's time a wait may take: past the hung-task detector's two minutes. */
const PATIENCE_SECONDS = 130;
/** Threads that never rest get this many ticks between two calls. */
const SETTLING_TICKS = 20_000;
/** The watchdog takes this much longer than its limit to settle on a loop. */
const LOCKUP_MARGIN = 1_000_000;

export class Rig {
  /** The kinds of finding that are expected just now. */
  readonly expected: string[] = [];
  /** How often each finding had happened when it was last expected, or last thrown. */
  private readonly excused = new Map<Finding, number>();
  private readonly thrown = new Map<Finding, number>();

  constructor(
    readonly kernel: Kernel,
    private readonly strict = false,
    /** Runs each time that a task has had its turn. */
    private readonly stepped?: () => void,
  ) {}

  /** Whether the caller is itself running in the kernel: a task's program, or a register block. */
  get inside(): boolean {
    return running.kernel === this.kernel;
  }

  /** Runs until nothing can, or until only threads that never rest still do. No time is skipped. */
  settle(): void {
    this.requireOutside();
    const { scheduler } = this.kernel;
    const limit = scheduler.ticks + this.mostTicks;
    while (this.run({ ticks: SETTLING_TICKS }) === "budget" && scheduler.ticks < limit) {
      const busy = scheduler.runnable.some(
        ({ kind, busyTicks }) => kind === "user" || busyTicks > SETTLING_TICKS / 4,
      );
      if (!busy) break;
    }
  }

  /** Runs, skipping time while everything sleeps, and says whether `done` came to hold. */
  runUntil(done: () => boolean): boolean {
    this.requireOutside();
    const { kernel } = this;
    const { clock } = kernel;
    const asked = kernel.enter(sleeps);
    const start = clock.now;
    const limit = () => Math.max(start, asked.end) + PATIENCE_SECONDS * 1e9;
    for (let skipTo = 0; !done() && skipTo < limit(); ) {
      skipTo = limit();
      const until = () => done() || clock.now > skipTo;
      const ticks = clock.now < asked.end ? Infinity : this.mostTicks;
      if (this.run({ until, skipTo, ticks }) === "budget") break;
    }
    if (done()) this.settle();
    else if (clock.nextDue === Infinity) reportHungTasks(kernel);
    return done();
  }

  excuse(finding: Finding): void {
    this.excused.set(finding, finding.count);
  }

  /** Throws the findings that have not been thrown yet. With `again`, also those that have. */
  check({ again = false } = {}): void {
    const fresh = [...this.kernel.findings.values()].filter((finding) => {
      const { kind, severity, count } = finding;
      if (this.expected.includes(kind) || (severity === "warning" && !this.strict)) return false;
      const thrown = this.thrown.get(finding) ?? 0;
      return (again && thrown > 0) || count > Math.max(thrown, this.excused.get(finding) ?? 0);
    });
    for (const finding of fresh) this.thrown.set(finding, finding.count);
    if (fresh.length > 0) throw new FindingError(fresh);
  }

  requireOutside(): void {
    if (!this.inside) return;
    throw new Error("a task cannot wait through `kernel`: make its calls with `yield* sys.NAME()`");
  }

  private run({ until, ...limits }: RunLimits): RunOutcome {
    const look = () => {
      this.stepped?.();
      return until?.() ?? false;
    };
    return this.kernel.run({ ...limits, until: look });
  }

  private get mostTicks(): number {
    return this.kernel.options.lockupTicks * 2 + LOCKUP_MARGIN;
  }
}
