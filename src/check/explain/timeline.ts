// A run line by line: who ran it, which locks they held, and which shared values it changed.

import type { Finding } from "../../kernel/core/finding.ts";
import type { Cell } from "../../kernel/data/accesses.ts";
import { Block } from "../../kernel/data/block.ts";
import { describeValue } from "../../kernel/data/cast.ts";
import { describeMemory } from "../../kernel/races/race-report.ts";
import { holdsOf } from "../../kernel/sched/held-locks.ts";
import { Task } from "../../kernel/sched/task.ts";
import { formatCommand } from "../../user/command.ts";
import type { Subject } from "../subject.ts";
import type { Access } from "../trial/access-log.ts";
import type { Scenario } from "../trial/scenario.ts";
import type { Session } from "../trial/session.ts";
import { Trial } from "../trial/trial.ts";
import { LineRecorder, type LineVisit } from "./line-recorder.ts";

export interface TimelineTask {
  readonly comm: string;
  readonly pid: number;
  /** The command line, if it is a command's process. */
  readonly command?: string;
}

export interface Moment extends LineVisit {
  /** How many commands had been typed by then. */
  readonly step: number;
  /** The locks that the task held afterwards. */
  locks: string[];
  /** The variables and memory that it wrote, each with its new value. */
  readonly changes: { name: string; value: string }[];
  /** Whether the task had been woken or interrupted by then, to wind the run up. */
  readonly windingUp: boolean;
  /** The kinds of the findings that arose here. */
  readonly findings: string[];
}

export interface Timeline {
  readonly tasks: TimelineTask[];
  readonly moments: Moment[];
  /** How many moments were left out at the start of a very long run. */
  readonly skipped: number;
  /** The text of each file. */
  readonly sources: Record<string, string>;
  readonly findings: Finding[];
}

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

class TimelineRecorder {
  private readonly lines: LineRecorder<Moment>;
  private logSeen = 0;
  private findingsSeen = 0;

  constructor(private readonly session: Session) {
    this.lines = new LineRecorder<Moment>(session.kernel, (visit) => ({
      ...visit,
      step: session.started.length,
      windingUp: session.started.some(({ ending }) => ending !== undefined),
      locks: [],
      changes: [],
      findings: [],
    }));
  }

  stepped(): void {
    const { kernel, log } = this.session;
    const moment = this.lines.stepped();
    if (moment) {
      const accesses = log.between(this.logSeen);
      const writes = accesses.filter(({ write, holder }) => write && !(holder instanceof Task));
      const findings = [...kernel.findings.values()].slice(this.findingsSeen);
      moment.locks = holdsOf(this.lines.tasks[moment.task] as Task).map(({ lock }) => lock.name);
      moment.changes.push(
        ...writes.slice(0, MAX_CHANGES - moment.changes.length).map(describeChange),
      );
      moment.findings.push(...findings.map(({ kind }) => kind));
    }
    this.logSeen = log.now;
    this.findingsSeen = kernel.findings.size;
  }

  finish(findings: Finding[]): Timeline {
    const { visits: moments, forgotten: skipped, sources } = this.lines;
    const tasks = this.lines.tasks.map((task) => {
      const command = this.session.startedAs(task)?.step.command;
      return { comm: task.comm, pid: task.pid, command: command && formatCommand(command) };
    });
    return { tasks, moments, skipped, sources, findings };
  }
}

export function timelineOf(subject: Subject, scenario: Scenario): Timeline {
  let recorder!: TimelineRecorder;
  function watch(session: Session): () => void {
    recorder = new TimelineRecorder(session);
    return () => recorder.stepped();
  }
  const { occurrences } = Trial.run(subject, scenario, { watch });
  return recorder.finish(occurrences.map(({ finding }) => finding));
}
