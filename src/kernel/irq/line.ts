// The board's interrupt lines. An interrupt that arrives while its line is closed is latched, and
// delivered once when the line opens. One that arrives while nobody has requested it is lost.

import { type Blocking, perKernel, running } from "../core/context.ts";
import { EINVAL } from "../core/errno.ts";
import { LOGLEVEL_ERR, logLine } from "../core/log.ts";
import { report } from "../core/report.ts";
import { acquire, release } from "../data/accesses.ts";
import { awaitingCallback } from "../locking/lockdep/awaitable.ts";
import { reportWaitForSelf } from "../sched/callback.ts";
import type { Task } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import type { Action } from "./action.ts";
import { INTERRUPT_STORM } from "./entry/findings.ts";
import { runHardirq } from "./entry/hardirq.ts";
import { IRQF_ONESHOT, IRQF_TRIGGER_HIGH, IRQF_TRIGGER_LOW } from "./flags.ts";
import { SpuriousCounts, StormWatch } from "./spurious.ts";

/** `kmod irq` raises the lines from here up to the first GPIO's. */
export const FIRST_IRQ = 64;
/** A PC has the lines from 1 up to this too, and tutorials borrow them: 1 is its keyboard's. */
const LAST_ISA_IRQ = 15;
export const FIRST_GPIO_IRQ = 80;
export const GPIO_LINES = 32;

/** A mask of the CPUs that a line starts with. */
export const defaultAffinity = perKernel(() => ({
  affinity: (1n << BigInt(running.kernel.options.cpus)) - 1n,
}));

export class IrqLine {
  /** In order of request. The list is replaced, never changed, so a delivery can walk its own. */
  actions: readonly Action[] = [];
  /** How many times it has been disabled. */
  depth = 0;
  /** Whether it has been enabled since it was requested. Until then it latches nothing. */
  started = false;
  trigger = 0;
  wakeDepth = 0;
  /** Deliveries on each CPU since boot. */
  readonly counts: number[] = new Array(running.kernel.options.cpus).fill(0);
  latched = false;
  /** A mask of the CPUs that may serve it. It is never empty. */
  affinity = defaultAffinity().affinity;
  /** Set for good by a request with IRQF_NOBALANCING: users cannot change its affinity. */
  pinned = false;
  /** It has a directory in /proc/irq from its first request on. */
  everRequested = false;
  /** Set from `probe_irq_on` to `probe_irq_off`, if it had no handler. */
  probe: "waiting" | "raised" | undefined;
  readonly spurious = new SpuriousCounts();
  private delivering = false;
  private interrupt: Task | undefined;
  private readonly quieter = new WaitQueue();
  private readonly storm = new StormWatch();
  private raisedItself = false;

  constructor(readonly number: number) {}

  private get open(): boolean {
    if (!this.started || this.depth > 0) return false;
    return !this.actions.some(
      ({ request, threadBusy }) => threadBusy && request.flags & IRQF_ONESHOT,
    );
  }

  /** Where an interrupt raised now would run: on the current CPU, or else the first that it may. */
  get cpu(): number {
    const allowed = (cpu: number) => (this.affinity >> BigInt(cpu)) & 1n;
    const { cpu } = running.task;
    return allowed(cpu) ? cpu : this.counts.findIndex((_, other) => allowed(other));
  }

  /** Gives 0, or -EINVAL for a trigger that the line cannot have. */
  setTrigger(trigger: number): number {
    if (this.number >= FIRST_GPIO_IRQ && trigger & (IRQF_TRIGGER_HIGH | IRQF_TRIGGER_LOW)) {
      const failed = `for irq ${this.number} failed (line_set_type+0x0/0x20 [board])`;
      logLine(LOGLEVEL_ERR, `genirq: Setting trigger mode ${trigger} ${failed}`);
      return -EINVAL;
    }
    if (trigger !== 0) this.trigger = trigger;
    return 0;
  }

  raise(): void {
    if (this.probe) this.probe = "raised";
    if (!this.started) return;
    release(this);
    this.latched = true;
    this.raisedItself = running.task === this.interrupt;
    this.update();
  }

  /** Call this after any change. It delivers a latched interrupt if it can, and says whether. */
  update(): boolean {
    this.quieter.wakeAll();
    if (!this.latched || this.delivering || !this.open) return false;
    this.delivering = true;
    runHardirq(`irq ${this.number}`, this.deliver(), this.cpu);
    return true;
  }

  threadDone(): void {
    release(this);
    this.update();
  }

  /** Waits until no handler is running, nor the thread of any of `actions`. */
  *synchronize(actions: readonly Action[]): Blocking<void> {
    const busy = () => {
      const threads = actions.flatMap(({ thread, threadBusy }) =>
        thread && threadBusy ? [thread] : [],
      );
      return this.interrupt ? [this.interrupt, ...threads] : threads;
    };
    const what = `the handler of IRQ ${this.number}`;
    if (busy().includes(running.task)) {
      reportWaitForSelf(what);
      return;
    }
    for (const action of actions) awaitingCallback(action);
    yield* this.quieter.waitUntil(() => busy().length === 0, { what, blockers: busy });
    acquire(this);
  }

  /** Whether the current task is one of its hard handlers. */
  get callerIsHandler(): boolean {
    return this.interrupt === running.task;
  }

  private *deliver(): Blocking<void> {
    const { task } = running;
    try {
      if (!this.latched || !this.open) return;
      this.latched = false;
      this.interrupt = task;
      this.counts[task.cpu] = (this.counts[task.cpu] ?? 0) + 1;
      acquire(this);
      let handled = false;
      for (const action of this.actions) {
        if (this.actions.includes(action) && (yield* action.runHandler())) handled = true;
      }
      this.watchForStorm(handled);
    } finally {
      release(this);
      this.interrupt = undefined;
      this.delivering = false;
      this.update();
    }
  }

  private watchForStorm(handled: boolean): void {
    this.spurious.count(handled);
    if (!this.storm.detect(!handled || (this.latched && this.raisedItself))) return;
    this.depth++;
    report(INTERRUPT_STORM, {
      message: `IRQ ${this.number} was disabled, as ${handled ? "its handler keeps raising it" : "no handler ever claims it"}`,
      sites: [
        ["returns here", running.task.returnedAt],
        ["requested here", this.actions[0]?.site],
      ],
      headline: handled
        ? `Disabling IRQ #${this.number}`
        : `irq ${this.number}: nobody cared (try booting with the "irqpoll" option)`,
    });
  }
}

const lines = perKernel(() => new Map<number, IrqLine>());

/** The line with this number, if the board has one. */
export function lineNumbered(irq: number): IrqLine | undefined {
  const onBoard = irq >= FIRST_IRQ && irq < FIRST_GPIO_IRQ + GPIO_LINES;
  if (!Number.isInteger(irq) || !(onBoard || (irq >= 1 && irq <= LAST_ISA_IRQ))) return undefined;
  const line = lines().get(irq) ?? new IrqLine(irq);
  lines().set(irq, line);
  return line;
}

/** The lines that anything has named so far, lowest first. */
export function knownLines(): IrqLine[] {
  return [...lines().values()].sort((a, b) => a.number - b.number);
}

/** The lines that have handlers, lowest first. */
export function requestedLines(): IrqLine[] {
  return knownLines().filter(({ actions }) => actions.length > 0);
}
