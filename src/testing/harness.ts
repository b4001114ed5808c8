// Runs a test's kernel on its behalf, and keeps account of the findings that it has not expected.
import { running } from "../kernel/core/context.ts";
import type { Finding } from "../kernel/core/finding.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { reportHungTasks } from "../kernel/locking/lockdep/deadlock.ts";
import { runUntil, settle } from "../user/settle.ts";
import { FindingError, type UnfinishedTask } from "./errors.ts";

export class Harness {
  /** The kinds of finding that are expected just now. */
  readonly expected: string[] = [];
  /** The tasks that halting cut short. */
  readonly unfinished: UnfinishedTask[] = [];
  /** How often each finding had happened when it was last expected, or last thrown. */
  private readonly excused = new Map<Finding, number>();
  private readonly thrown = new Map<Finding, number>();

  constructor(
    readonly kernel: Kernel,
    private readonly strict = false,
    /** Runs each time that a task has had its turn. */
    private readonly stepped?: () => void,
    /** Hears of each task that halting cut short, unless that fails the test. */
    private readonly warn: (task: UnfinishedTask) => void = (task) => process.emitWarning(task),
  ) {}

  /** Whether the caller is itself running in the kernel: a task's program, or a register block. */
  get inside(): boolean {
    return running.kernel === this.kernel;
  }

  settle(): void {
    this.requireOutside();
    settle(this.kernel, this.stepped);
  }

  /** Runs, skipping time while everything sleeps, and says whether `done` came to hold. */
  runUntil(done: () => boolean): boolean {
    this.requireOutside();
    const { kernel } = this;
    const finished = runUntil(kernel, done, { stepped: this.stepped });
    if (!finished && kernel.clock.nextDue === Infinity) reportHungTasks(kernel);
    return done();
  }

  excuse(finding: Finding): void {
    this.excused.set(finding, finding.count);
  }

  /** Whether the test has expected every time that it happened. */
  isExcused(finding: Finding): boolean {
    return !this.thrown.has(finding) && finding.count <= (this.excused.get(finding) ?? 0);
  }

  /** The findings that fail the test, whether or not they have been thrown. */
  get unexpected(): Finding[] {
    return [...this.kernel.findings.values()].filter((finding) => {
      const { kind, severity } = finding;
      if (this.expected.includes(kind) || (severity === "warning" && !this.strict)) return false;
      return !this.isExcused(finding);
    });
  }

  /** Throws the findings that have not been thrown yet. With `again`, also those that have. */
  check({ again = false } = {}): void {
    const lastSeen = (finding: Finding) =>
      Math.max(this.thrown.get(finding) ?? 0, this.excused.get(finding) ?? 0);
    const fresh = this.unexpected.filter((finding) => again || finding.count > lastSeen(finding));
    for (const finding of fresh) this.thrown.set(finding, finding.count);
    if (fresh.length > 0) throw new FindingError(fresh);
  }

  reportUnfinished(): void {
    for (const task of this.unfinished) {
      if (this.strict) throw task;
      this.warn(task);
    }
  }

  requireOutside(): void {
    if (!this.inside) return;
    throw new Error("a task cannot wait through `kernel`: make its calls with `yield* sys.NAME()`");
  }
}
