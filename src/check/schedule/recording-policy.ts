// The policy under every search. It stops tasks at each checkpoint, keeps the choices fair, and
// writes down those that a subclass makes.
import { running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import { holdsOf } from "../../kernel/sched/held-locks.ts";
import type { SchedulingPolicy } from "../../kernel/sched/policy.ts";
import type { Task } from "../../kernel/sched/task.ts";
import { StaleReads } from "../weak-memory/stale-reads.ts";
import { type Sharing, takeFootprint } from "./footprint.ts";
import type { Departure, Schedule } from "./schedule.ts";

/** After this many choices the tasks simply take turns, in long slices. */
const MAX_CHOICES = 4000;
const LONG_SLICE = 5000;
/** A task that has run for this many choices in a row may be spinning, and has to give way. */
const MAX_STREAK = 150;

const KIND_ORDER = { hardirq: 0, softirq: 1, user: 2, kthread: 3 };

export interface Contender {
  readonly task: Task;
  readonly name: string;
  /** The number of the choice that last fell on it. */
  ranAt: number;
  offers: number;
}

/** A moment at which more than one task could have run. */
export interface Choice {
  readonly at: string;
  readonly visit: number;
  /** The obvious one is first. */
  readonly options: readonly Contender[];
  /** Whether any but the first would preempt a task that could run on. */
  readonly preempts: boolean;
  readonly holdsLock: boolean;
  /** What the task that ran last has touched since the choice before. Unknown with no detector. */
  readonly footprint: readonly Sharing[] | undefined;
  readonly last: Contender | undefined;
  readonly site: Site | undefined;
}

function byTurn(a: Contender, b: Contender): number {
  return a.ranAt - b.ranAt || byAge(a.task, b.task);
}

function byAge(a: Task, b: Task): number {
  return KIND_ORDER[a.kind] - KIND_ORDER[b.kind] || a.pid - b.pid;
}

/** Follows a schedule, and makes the obvious choice wherever that says nothing. Use it once. */
export class RecordingPolicy implements SchedulingPolicy {
  readonly choices: Choice[] = [];
  /** What it did, which a new `RecordingPolicy` repeats. */
  readonly schedule: Departure[] = [];
  /** The choices at which it departed from the obvious. */
  readonly departedAt: Choice[] = [];
  /** The choices of which store a read sees. */
  readonly reads: StaleReads;
  /** Whether the run was too long for every choice in it to be open. */
  truncated = false;
  private readonly contenders = new Map<Task, Contender>();
  private readonly owners = new Map<string, Task>();
  private readonly visits = new Map<string, number>();
  private turns = 0;
  private streak = 0;

  constructor(private readonly planned: Schedule = []) {
    this.reads = new StaleReads(planned, this.schedule);
  }

  slice(): number {
    return this.truncated ? LONG_SLICE : 0;
  }

  choose(candidates: readonly Task[], previous: Task | undefined): Task {
    if (candidates.some((task) => !this.contenders.has(task))) {
      for (const task of candidates.toSorted(byAge)) this.contender(task);
    }
    const last = previous && this.contender(previous);
    const options = candidates.map((task) => this.contender(task)).sort(byTurn);
    this.truncated ||= this.choices.length >= MAX_CHOICES;
    const chosen = this.truncated ? (options[0] as Contender) : this.decide(options, last);
    this.streak = chosen === last ? this.streak + 1 : 0;
    chosen.ranAt = ++this.turns;
    return chosen.task;
  }

  protected pick({ at, visit, options }: Choice): Contender {
    const planned = this.planned.find((each) => each.visit === visit && each.at === at);
    return (
      (planned && options.find(({ name }) => name === planned.to)) ?? (options[0] as Contender)
    );
  }

  /** The task is waiting for the others by spinning, so it must not keep them out. */
  protected gaveWay(_contender: Contender): void {}

  private decide(options: Contender[], last: Contender | undefined): Contender {
    let preempts = false;
    if (last && options.includes(last)) {
      options.splice(options.indexOf(last), 1);
      preempts = !this.givesWay(last);
      if (preempts) options.unshift(last);
      else this.gaveWay(last);
    }
    const site = last?.task.site;
    const at = `${last?.name ?? "boot"} ${site?.function ?? ""}:${site?.callee ?? ""}`;
    const visit = (this.visits.get(at) ?? 0) + 1;
    this.visits.set(at, visit);
    const footprint = last && running.watching ? takeFootprint(last.task) : undefined;
    const holdsLock = last !== undefined && holdsOf(last.task).length > 0;
    const choice = { at, visit, options, preempts, holdsLock, footprint, last, site };
    this.choices.push(choice);

    const chosen = this.pick(choice);
    if (chosen !== options[0]) {
      this.schedule.push({ at, visit, to: chosen.name });
      this.departedAt.push(choice);
    }
    return chosen;
  }

  private givesWay(contender: Contender): boolean {
    const { offers, site } = contender.task;
    const offered = offers > contender.offers;
    contender.offers = offers;
    return offered || site?.callee === "cpu_relax" || this.streak >= MAX_STREAK;
  }

  private contender(task: Task): Contender {
    let contender = this.contenders.get(task);
    if (contender) return contender;
    let ordinal = 0;
    while (this.owners.get(`${task.comm}#${ordinal}`)?.exited === false) ordinal++;
    contender = { task, name: `${task.comm}#${ordinal}`, ranAt: 0, offers: task.offers };
    this.owners.set(contender.name, task);
    this.contenders.set(task, contender);
    return contender;
  }
}
