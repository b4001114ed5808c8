// A probed function. Linux puts a breakpoint on its first instruction; here its body is replaced
// with one that runs the handlers around it.
import { type Blocking, perKernel, running } from "../core/context.ts";
import type { Switchable } from "../core/symbol.ts";
import { acquire, release } from "../data/accesses.ts";
import type { Registration } from "../objects/registration.ts";
import { preempt_disable, preempt_enable } from "../sched/preempt.ts";
import { perTask } from "../sched/task.ts";
import { WaitQueue } from "../sched/wait-queue.ts";
import type { KernelSymbol } from "./kallsyms.ts";
import {
  FUNCTION_ARGUMENTS,
  JUST_RETURN,
  type pt_regs,
  restoreArguments,
  saveRegisters,
} from "./registers.ts";

/** What a probe does about one call. */
export interface Hit {
  /** Runs once the function has returned, unless the probe has been removed meanwhile. */
  returned?: (regs: pt_regs) => Blocking<unknown>;
  /** Runs when the call is over, however it ended. */
  over?(): void;
}

export interface Handlers {
  readonly enabled: boolean;
  entered(regs: pt_regs, args: readonly unknown[]): Blocking<Hit | undefined>;
  /** The call came from inside a handler, where no probe fires. */
  missed(): void;
}

const handling = perTask(() => ({ inside: false }));
const points = perKernel(() => new Map<Switchable<unknown[]>, ProbePoint>());

export class Probe {
  registration: Registration | undefined;
  attached = true;
  private readonly site = running.site;
  private readonly point: ProbePoint;
  private active = 0;
  private readonly idle = new WaitQueue();

  constructor(
    readonly symbol: KernelSymbol,
    readonly handlers: Handlers,
  ) {
    const routine = symbol.routine as Switchable<unknown[]>;
    this.point = points().get(routine) ?? new ProbePoint(routine, symbol.address);
    this.point.probes.unshift(this);
    release(this);
  }

  /** Runs a handler with preemption off, so that it cannot sleep. */
  *run<Result>(handler: Blocking<Result>): Blocking<Result> {
    const { task, site } = running;
    const { returnedAt } = task;
    running.site = this.site;
    preempt_disable();
    handling(task).inside = true;
    this.active++;
    acquire(this);
    try {
      const result = yield* handler;
      preempt_enable();
      return result;
    } finally {
      release(this.idle);
      if (--this.active === 0) this.idle.wakeAll();
      handling(task).inside = false;
      running.site = site;
      task.returnedAt = returnedAt;
    }
  }

  detach(): void {
    if (this.attached) this.point.remove(this);
    this.attached = false;
  }

  /** Waits until no task is in one of its handlers. */
  *drain(): Blocking<void> {
    yield* this.idle.waitUntil(() => this.active === 0, { what: "a probe's handler to return" });
    acquire(this.idle);
  }
}

class ProbePoint {
  /** Newest first, which is the order in which they fire. */
  readonly probes: Probe[] = [];
  private readonly original: Switchable<unknown[]>["$body"];

  constructor(
    private readonly routine: Switchable<unknown[]>,
    private readonly address: number,
  ) {
    const point = this;
    this.original = routine.$body;
    routine.$body = function (this: unknown, ...args) {
      return point.call(this, args);
    };
    points().set(routine, this);
  }

  remove(probe: Probe): void {
    this.probes.splice(this.probes.indexOf(probe), 1);
    if (this.probes.length > 0) return;
    this.routine.$body = this.original;
    points().delete(this.routine);
  }

  private *call(self: unknown, args: unknown[]): Blocking<unknown> {
    const probes = this.probes.filter(({ handlers }) => handlers.enabled);
    if (probes.length === 0 || handling(running.task).inside) {
      for (const { handlers } of probes) handlers.missed();
      return yield* this.original.apply(self, args);
    }
    const regs = saveRegisters(FUNCTION_ARGUMENTS, args);
    // A handler runs as if after a breakpoint instruction, which is one byte long.
    regs.ip = this.address + 1;
    const hits: [Probe, Hit][] = [];
    try {
      for (const probe of probes) {
        if (!probe.attached || regs.ip === JUST_RETURN) continue;
        const hit = yield* probe.run(probe.handlers.entered(regs, args));
        if (hit) hits.unshift([probe, hit]);
      }
      const skipped = regs.ip === JUST_RETURN;
      const result = skipped
        ? regs.ax
        : yield* this.original.apply(self, restoreArguments(regs, args));
      regs.ax = result === undefined ? 0 : result;
      for (const [probe, { returned }] of hits) {
        if (probe.attached && returned) yield* probe.run(returned(regs));
      }
      return result === undefined ? undefined : regs.ax;
    } finally {
      for (const [, { over }] of hits) over?.();
    }
  }
}
