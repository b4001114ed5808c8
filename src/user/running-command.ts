// A command that has been started in a kernel, and how it ends.
import type { Blocking } from "../kernel/core/context.ts";
import type { Finding } from "../kernel/core/finding.ts";
import { attachTerminal } from "../kernel/drivers/tty/pty.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { INVALID_MODULE } from "../kernel/module/findings.ts";
import type { Task } from "../kernel/sched/task.ts";
import { startProcess } from "../kernel/user-process.ts";
import { type Command, verbOf } from "./command.ts";
import { type Environment, Exit, Process, WAITING_FOR_READER } from "./process.ts";
import { Status } from "./status.ts";

export class RunningCommand {
  /** It has ended once `task.exited` holds. */
  readonly task: Task;
  private exitStatus: number = Status.ok;
  /** How often each finding had happened when it started. */
  private readonly countsBefore: Map<Finding, number>;

  /** Starts the command's process. Nothing happens until the kernel runs. */
  constructor(
    private readonly kernel: Kernel,
    readonly command: Command,
    environment: Environment,
  ) {
    this.countsBefore = new Map([...kernel.findings.values()].map((each) => [each, each.count]));
    const program = this.program(new Process(command.verb, environment));
    this.task = kernel.enter(() => startProcess(verbOf(command).comm ?? "kmod", program));
    attachTerminal(this.task, (text) => environment.err(text));
  }

  private *program(process: Process): Blocking<void> {
    try {
      yield* verbOf(this.command).run(this.command, process);
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      this.exitStatus = error.status;
    }
  }

  /** What any task has run into since it started. */
  get findingsMeanwhile(): Finding[] {
    const all = [...this.kernel.findings.values()];
    return all.filter((finding) => finding.count > (this.countsBefore.get(finding) ?? 0));
  }

  /** The errors and warnings that it ran into, or brought about. */
  get findings(): Finding[] {
    const others = verbOf(this.command).actsThroughOthers ? this.findingsMeanwhile : [];
    return [...new Set([...this.task.findings, ...others])];
  }

  get status(): number {
    const errors = this.findings.filter(({ severity }) => severity === "error");
    if (errors.some(({ kind }) => kind === INVALID_MODULE.kind)) return Status.usage;
    return errors.length > 0 || this.task.oopsed ? Status.bug : this.exitStatus;
  }

  /** Whether it is asleep in a system call. */
  get blocked(): boolean {
    const { waitingFor, queued } = this.task;
    return waitingFor !== undefined && waitingFor !== WAITING_FOR_READER && !queued;
  }

  signal(signal: number): void {
    if (!this.task.exited) this.kernel.enter(() => this.kernel.scheduler.signal(this.task, signal));
  }

  /** Its environment is no longer congested. */
  resume(): void {
    if (this.task.waitingFor !== WAITING_FOR_READER) return;
    this.kernel.enter(() => this.kernel.scheduler.wake(this.task));
  }
}
