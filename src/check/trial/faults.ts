// Makes chosen allocations and registrations fail, and lists those that could have.
import { running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Task } from "../../kernel/sched/task.ts";
import type { Fault } from "./scenario.ts";

export interface Opportunity {
  readonly fault: Fault;
  /** The same for the same line, reached from the same caller. */
  readonly place: string;
}

interface Injected {
  readonly site: Site;
  readonly task: Task;
  readonly depth: number;
  /** Where the function that made the call gave up. */
  returnedAt?: Site;
}

const MAX_OPPORTUNITIES = 300;

export class FaultPlan {
  readonly opportunities: Opportunity[] = [];
  readonly injected: Injected[] = [];
  private readonly counts = new Map<string, number>();

  constructor(
    kernel: Kernel,
    private readonly faults: readonly Fault[],
  ) {
    kernel.faultInjector = ({ site }) => this.ask(site);
    if (faults.length > 0)
      kernel.traced.subscribe(({ type }) => type === "function-exit" && this.noteReturn());
  }

  private ask(site: Site): boolean {
    const { task } = running;
    const call = `${site.function}:${site.callee ?? ""}`;
    const nth = (this.counts.get(call) ?? 0) + 1;
    this.counts.set(call, nth);
    if (this.opportunities.length < MAX_OPPORTUNITIES) {
      const place = `${site.line}:${site.column} ${task.callers.at(-1)?.line}`;
      this.opportunities.push({ fault: { call, nth }, place });
    }
    const fails = this.faults.some((fault) => fault.nth === nth && fault.call === call);
    if (fails) this.injected.push({ site, task, depth: task.callers.length });
    return fails;
  }

  private noteReturn(): void {
    const { task } = running;
    for (const each of this.injected) {
      const own = each.task === task && each.depth === task.callers.length;
      if (own && !task.oopsed && !task.thrown) each.returnedAt ??= task.returnedAt;
    }
  }
}
