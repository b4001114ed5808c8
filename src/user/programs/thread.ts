// The task that stands for one thread of a real program. It sleeps while that runs its own code.
import { type Blocking, running } from "../../kernel/core/context.ts";
import { attachTerminal } from "../../kernel/drivers/tty/pty.ts";
import {
  type ForeignThread,
  foreignThreadOf,
  type SignalDetails,
} from "../../kernel/process/foreign.ts";
import { SIGKILL } from "../../kernel/process/signal.ts";
import { block } from "../../kernel/sched/sleep.ts";
import { TASK_INTERRUPTIBLE, type Task, type WaitReason } from "../../kernel/sched/task.ts";
import { foreignMemoryOf } from "../../kernel/uaccess/foreign-memory.ts";
import { startProcess } from "../../kernel/user-process.ts";
import type { Outcome } from "./call.ts";
import type { Guest } from "./guest.ts";
import { CallMemory } from "./memory.ts";

const IN_USER_SPACE: WaitReason = { what: "its program's next call" };

export type Work = (thread: GuestThread) => Blocking<Outcome>;

export class GuestThread implements ForeignThread {
  readonly id: number;
  task: Task;
  leader: Task;
  parent: Task | undefined;
  memory = this.freshMemory();
  /** The first is in progress. Others wait only behind one whose thread has been killed. */
  private readonly calls: Work[] = [];
  private ending = false;

  constructor(
    private readonly guest: Guest,
    id: number | undefined,
    comm: string,
  ) {
    this.id = id ?? running.kernel.scheduler.allocatePid();
    this.task = this.start(comm);
    this.leader = this.task;
  }

  get busy(): boolean {
    return this.calls.length > 0;
  }

  begin(work: Work): void {
    this.calls.push(work);
    this.rouse();
  }

  /** A signal that comes as a call has just ended is too late for it. */
  interrupt(signal: number, fatal: boolean): void {
    if (!this.busy) return;
    running.kernel.scheduler.signal(this.task, signal);
    if (fatal) running.kernel.scheduler.signal(this.task, SIGKILL);
  }

  /** The task exits once its calls are done. */
  end(): void {
    this.ending = true;
    this.rouse();
  }

  signal(signal: number, details?: SignalDetails): void {
    this.guest.notify({ kind: "signal", process: this.leader.pid, signal, details });
  }

  private freshMemory(): CallMemory {
    return new CallMemory((request) => this.guest.askAboutMemory({ ...request, thread: this.id }));
  }

  private rouse(): void {
    if (this.task.waitingFor === IN_USER_SPACE) running.kernel.scheduler.wake(this.task);
  }

  private start(comm: string): Task {
    const task = startProcess(comm, this.serve(), this.id);
    task.handlesSignals = true;
    foreignThreadOf(task).thread = this;
    attachTerminal(task, (text) => this.guest.notify({ kind: "print", text }));
    task.whenExited(() => this.recoverFromOops());
    return task;
  }

  /** An oops ends the task, but the program that it kills has its files still to close. */
  private recoverFromOops(): void {
    if (!this.task.oopsed) return;
    if (this.calls.shift()) this.guest.notify({ kind: "result", thread: this.id, stores: [] });
    this.task = this.start(this.task.comm);
  }

  private *serve(): Blocking<void> {
    const { task } = running;
    for (;;) {
      const [work] = this.calls;
      if (work) {
        yield* this.perform(work);
      } else if (this.ending) {
        return;
      } else {
        task.state = TASK_INTERRUPTIBLE;
        yield* block(IN_USER_SPACE);
      }
    }
  }

  private *perform(work: Work): Blocking<void> {
    this.memory = this.freshMemory();
    foreignMemoryOf(running.task).memory = this.memory;
    const outcome = yield* work(this);
    const { result, details } =
      typeof outcome === "object" ? outcome : { result: outcome, details: undefined };
    const stores = this.memory.takeStores();
    this.calls.shift();
    running.task.signals = 0;
    this.guest.notify({ kind: "result", thread: this.id, result: `${result}`, details, stores });
  }
}
