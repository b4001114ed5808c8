// A run line by line: who ran it, which locks they held, and which shared values it changed.
import { running } from "../../kernel/core/context.ts";
import type { Site } from "../../kernel/core/site.ts";
import type { Cell } from "../../kernel/debug/accesses.ts";
import type { Finding } from "../../kernel/debug/finding.ts";
import { describeMemory } from "../../kernel/debug/races/race-report.ts";
import { holdsOf } from "../../kernel/locking/held-locks.ts";
import { Block } from "../../kernel/mm/block.ts";
import { describeValue } from "../../kernel/mm/cast.ts";
import { Task } from "../../kernel/sched/task.ts";
import { formatCommand } from "../../user/command.ts";
import type { Subject } from "../subject.ts";
import type { Access } from "../trial/access-log.ts";
import type { Scenario } from "../trial/scenario.ts";
import type { Session } from "../trial/session.ts";
import { Trial } from "../trial/trial.ts";

export interface TimelineTask {
  readonly comm: string;
  readonly pid: number;
  /** The command line, if it is a command's process. */
  readonly command?: string;
}

/** One task's passage through one line. */
export interface Moment {
  /** An index into `Timeline.tasks`. */
  readonly task: number;
  /** How many commands had been typed by then. */
  readonly step: number;
  readonly file: string;
  readonly line: number;
  readonly function: string;
  /** The locks that the task held afterwards. */
  locks: string[];
  /** The variables and memory that it wrote, each with its new value. */
  readonly changes: { name: string; value: string }[];
  /** What it went to sleep for, if it did. */
  sleeps?: string;
  /** Whether the task had been woken or interrupted by then, to wind the run up. */
  readonly windingUp: boolean;
  /** The kinds of the findings that arose here. */
  readonly findings: string[];
}

export interface Timeline {
  readonly tasks: TimelineTask[];
  readonly moments: Moment[];
  /** How many moments were left out at the start of a very long run. */
  skipped: number;
  /** The text of each file. */
  readonly sources: Record<string, string>;
  readonly findings: Finding[];
}

const MAX_MOMENTS = 20_000;
const MAX_CHANGES = 8;

function bytesOf(block: Block, offset: number, size: number): string {
  if (block.freed) return "(freed)";
  const reference = size === 8 ? block.references?.[offset / 8] : undefined;
  if (reference !== undefined) return describeValue(reference);
  const bytes = Buffer.from(block.bytes(offset, Math.min(size, 24)));
  if (size === 8) return String(bytes.readBigInt64LE());
  if (size === 1 || size === 2 || size === 4) return String(bytes.readIntLE(0, size));
  return JSON.stringify(bytes.toString("latin1")) + (size > bytes.length ? "..." : "");
}

function describeChange({ holder, key, size, value }: Access): Moment["changes"][number] {
  if (holder instanceof Block) {
    return {
      name: describeMemory(holder, key as number),
      value: bytesOf(holder, key as number, size),
    };
  }
  const isCell = key === "value" && typeof (holder as Cell).name === "string";
  if (typeof key === "symbol")
    return { name: `the ${holder.constructor?.name ?? "object"}`, value: "(changed)" };
  return { name: isCell ? (holder as Cell).name : `.${key}`, value: describeValue(value) };
}

/** Gives what to call after each of the session's single steps. */
function record(session: Session, timeline: Timeline): () => void {
  const { kernel, log } = session;
  const indexes = new Map<Task, number>();
  let task: Task | undefined;
  /** Where the task was as its turn began. It runs that line, and stops short of the next. */
  let from: Site | undefined;
  let [mark, ticks, findings] = [0, 0, 0];

  function momentAt(actor: Task, site: Site): Moment {
    if (!indexes.has(actor)) {
      const command = session.startedAs(actor)?.step.command;
      const { comm, pid } = actor;
      indexes.set(
        actor,
        timeline.tasks.push({ comm, pid, command: command && formatCommand(command) }) - 1,
      );
    }
    const [index, file, last] = [
      indexes.get(actor) as number,
      site.source.path,
      timeline.moments.at(-1),
    ];
    if (last?.task === index && last.line === site.line && last.file === file && !last.sleeps)
      return last;
    timeline.sources[file] = site.source.text;
    const moment = {
      task: index,
      step: session.started.length,
      file,
      line: site.line,
      function: site.function,
      windingUp: session.started.some(({ ending }) => ending !== undefined),
      locks: [],
      changes: [],
      findings: [],
    };
    if (timeline.moments.push(moment) > MAX_MOMENTS)
      timeline.skipped += timeline.moments.splice(0, MAX_MOMENTS / 2).length;
    return moment;
  }

  kernel.scheduler.singleStep = true;
  kernel.tracers.add((event) => {
    if (event.type === "switch") [task, from] = [event.to, running.site];
  });
  return () => {
    if (!task || kernel.scheduler.ticks === ticks) return;
    const site = task.module?.state === "unformed" ? undefined : from;
    const writes = log
      .between(mark)
      .filter(({ write, holder }) => write && !(holder instanceof Task));
    const fresh = [...kernel.findings.values()].slice(findings);
    [mark, ticks, findings, from] = [
      log.now,
      kernel.scheduler.ticks,
      kernel.findings.size,
      task.site,
    ];
    if (!site) return;
    const moment = momentAt(task, site);
    moment.locks = holdsOf(task).map(({ lock }) => lock.name);
    moment.changes.push(
      ...writes.slice(0, MAX_CHANGES - moment.changes.length).map(describeChange),
    );
    moment.findings.push(...fresh.map(({ kind }) => kind));
    if (task.queueIndex < 0 && task.waitingFor) moment.sleeps = task.waitingFor.what;
  };
}

export function timelineOf(subject: Subject, scenario: Scenario): Timeline {
  const timeline: Timeline = { tasks: [], moments: [], skipped: 0, sources: {}, findings: [] };
  const trial = new Trial(subject, scenario, { watch: (session) => record(session, timeline) });
  timeline.findings.push(...trial.sightings.map(({ finding }) => finding));
  return timeline;
}
