// Which task ran which line of a module, in order.

import type { Site } from "../../kernel/core/site.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Task } from "../../kernel/sched/task.ts";

/** One task's visit to one line. */
export interface LineVisit {
  /** An index into the recorder's `tasks`. */
  readonly task: number;
  readonly file: string;
  readonly line: number;
  readonly function: string;
  /** What it went to sleep for, if it did. */
  sleeps?: string;
}

/** Beyond this the older half is forgotten. */
const MAX_VISITS = 20_000;

/** Where a task stands, unless that is outside the modules' functions. */
function lineOf({ callers, module, site }: Task): Site | undefined {
  return callers.length > 0 && module?.state !== "unformed" ? site : undefined;
}

/** Makes the kernel stop at every checkpoint, so that each turn of a task is within one line. */
export class LineRecorder<Entry extends LineVisit> {
  readonly tasks: Task[] = [];
  readonly visits: Entry[] = [];
  /** The text of each file. */
  readonly sources: Record<string, string> = {};
  forgotten = 0;
  private task: Task | undefined;
  /** Where the task was as its turn began. It runs that line, and stops short of the next. */
  private from: Site | undefined;
  private ticks = 0;

  constructor(
    private readonly kernel: Kernel,
    /** Adds whatever else the caller wants to keep about a new visit. */
    private readonly begin: (visit: LineVisit) => Entry,
  ) {
    kernel.scheduler.singleStep = true;
    kernel.traced.subscribe((event) => {
      if (event.type !== "switch") return;
      this.task = event.to;
      this.from = lineOf(event.to);
    });
  }

  /** Call this between turns. It gives the visit that the latest one belongs to, once. */
  stepped(): Entry | undefined {
    const { task, from } = this;
    const { ticks } = this.kernel.scheduler;
    if (!task || ticks === this.ticks) return undefined;
    this.ticks = ticks;
    this.from = lineOf(task);
    if (!from) return undefined;
    const visit = this.visitAt(task, from);
    if (!task.queued) visit.sleeps = task.waitingFor?.what;
    return visit;
  }

  private visitAt(actor: Task, site: Site): Entry {
    const { tasks, visits } = this;
    if (!tasks.includes(actor)) tasks.push(actor);
    const task = tasks.indexOf(actor);
    const { source, line } = site;
    const file = source.path;
    const last = visits.at(-1);
    if (last?.task === task && last.line === line && last.file === file && !last.sleeps)
      return last;

    this.sources[file] = source.text;
    const visit = this.begin({ task, file, line, function: site.function });
    if (visits.push(visit) > MAX_VISITS) {
      this.forgotten += visits.splice(0, MAX_VISITS / 2).length;
    }
    return visit;
  }
}
