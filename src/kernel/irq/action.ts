// One handler on a line, and its thread if it has one.
import { type Blocking, running } from "../core/context.ts";
import { report } from "../core/report.ts";
import { acquire, release } from "../data/accesses.ts";
import { describeValue } from "../data/cast.ts";
import { runningCallback } from "../locking/lockdep/awaitable.ts";
import { checkNothingHeld } from "../locking/lockdep/context-exit.ts";
import type { Registration } from "../objects/registration.ts";
import { TASK_COMM_LEN } from "../process/task-struct.ts";
import { abort, runCallback } from "../sched/callback.ts";
import { TASK_IDLE, type Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import { touchWatchdog } from "../sched/watchdog.ts";
import { BAD_HANDLER_RESULT } from "./entry/findings.ts";
import { IRQ_HANDLED, IRQ_NONE, IRQ_WAKE_THREAD, type irq_handler_t } from "./flags.ts";

export interface Request {
  readonly irq: number;
  readonly handler: irq_handler_t | null;
  readonly threadFunction: irq_handler_t | null;
  flags: number;
  readonly name: string;
  readonly cookie: unknown;
}

export class Action {
  readonly site = running.site;
  registration: Registration | undefined;
  /** The interrupt that is in its handler. */
  interrupt: Task | undefined;
  thread: Task | undefined;
  private threadWanted = false;
  private threadRunning = false;
  private retired = false;
  private readonly wanted = new WaitQueue();

  /** `threadDone` is called each time that the thread function has returned. */
  constructor(
    readonly request: Request,
    private readonly threadDone: () => void,
  ) {
    release(this);
    if (request.threadFunction) this.startThread();
  }

  get what(): string {
    return `handler "${this.request.name}" of IRQ ${this.request.irq}`;
  }

  get threadBusy(): boolean {
    return this.threadWanted || this.threadRunning;
  }

  /** Calls the handler, and says whether the interrupt was this device's. */
  *runHandler(): Blocking<boolean> {
    const { irq, handler, cookie, threadFunction, name } = this.request;
    let result = IRQ_WAKE_THREAD;
    acquire(this);
    this.interrupt = running.task;
    runningCallback(this);
    try {
      if (handler) result = yield* runCallback(this, handler, irq, cookie);
    } finally {
      this.interrupt = undefined;
    }
    checkNothingHeld("handler");
    const wakes = result === IRQ_WAKE_THREAD;
    if (wakes && threadFunction) this.wakeThread();
    else if (result !== IRQ_NONE && result !== IRQ_HANDLED) {
      report(BAD_HANDLER_RESULT, {
        message: `${this.what} returned ${wakes ? "IRQ_WAKE_THREAD, but has no thread" : describeValue(result)}`,
        sites: [
          ["returns here", running.task.returnedAt],
          ["requested here", this.site],
        ],
        headline: wakes
          ? `IRQ ${irq} device ${name} returned IRQ_WAKE_THREAD but no thread function available.`
          : `irq event ${irq}: bogus return value ${(Number(result) >>> 0).toString(16)}`,
      });
    }
    return result !== IRQ_NONE;
  }

  /** However often this is called before the thread gets to it, the function runs once. */
  wakeThread(): void {
    if (!this.thread) return;
    release(this);
    this.threadWanted = true;
    this.wanted.wakeAll();
  }

  /** Lets the thread exit once it has nothing left to do. */
  retire(): void {
    this.retired = true;
    this.wanted.wakeAll();
  }

  /** Ends whatever is in its code at once. */
  abandon(): void {
    this.threadWanted = false;
    if (this.interrupt) abort(this.interrupt);
    if (this.thread && this.threadRunning) abort(this.thread);
    this.retire();
  }

  private startThread(): void {
    const comm = `irq/${this.request.irq}-${this.request.name}`.slice(0, TASK_COMM_LEN - 1);
    this.thread = running.kernel.scheduler.spawn({ comm, kind: "kthread" }, this.serve());
    // After an oops a new thread takes over, so that the line goes on working.
    this.thread.whenExited(() => {
      if (this.threadWanted || !this.retired) this.startThread();
    });
  }

  private *serve(): Blocking<void> {
    const { irq, threadFunction, cookie } = this.request;
    runningCallback(this);
    const hasNews = () => this.threadWanted || this.retired;
    for (;;) {
      yield* this.wanted.waitUntil(hasNews, { what: `IRQ ${irq}` }, { state: TASK_IDLE });
      if (!this.threadWanted) return;
      this.threadWanted = false;
      this.threadRunning = true;
      acquire(this);
      try {
        yield* runCallback(this, threadFunction, irq, cookie);
        checkNothingHeld("interrupt thread");
        touchWatchdog(running.task);
      } finally {
        this.threadRunning = false;
        this.threadDone();
      }
    }
  }
}
