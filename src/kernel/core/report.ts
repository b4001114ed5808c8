// The one builder of findings.

import type { Task } from "../sched/task.ts";
import { running } from "./context.ts";
import type { Finding, FindingData, FindingKind, Position, Severity } from "./finding.ts";
import { LOGLEVEL_ERR, logLine } from "./log.ts";
import { Notifier } from "./notifier.ts";
import type { Site } from "./site.ts";

/** Distinct findings that a kernel keeps. Later ones still fail the call that meets them. */
export const MAX_FINDINGS = 1000;

export type LabelledSite = readonly [label: string, site: Site | undefined];

export interface Report {
  message: string;
  /** Where to look first, then the other lines involved. Unknown sites are left out. */
  sites: readonly LabelledSite[];
  /** The line that Linux logs for this bug, if it logs one. */
  headline?: string;
  /** Advice that fits better than the kind's own. */
  help?: string;
  severity?: Severity;
  data?: FindingData;
  /** The task at fault and its stack, when they are not the current ones. */
  task?: Task;
  stack?: readonly Site[];
}

/** Unwinds a task that a fatal finding has ended. A module can neither catch nor delay it. */
export class Oops {
  constructor(readonly finding: Finding) {}
}

/** Fires before the task unwinds, so that it can let go of its locks. */
export const taskOopsed = new Notifier<[task: Task]>();

/** The line that the current task is at. */
export function here(label: string): LabelledSite {
  return [label, running.site];
}

/** The current function's name, for a headline. */
export function currentFunction(): string {
  return running.site?.function ?? running.task.comm;
}

/** A task's line and those of its callers, innermost first. */
export function callStack(task: Task = running.task): Site[] {
  const innermost = task === running.task ? running.site : task.site;
  if (task.callers.length === 0) return [];
  return [innermost, ...task.callers.slice(1).reverse()].filter((site) => site !== undefined);
}

function position({ source, line, column }: Site): Position {
  return { file: source.path, line, column };
}

function build(kind: FindingKind, details: Report, sites: [string, Site][]): Finding {
  const task = details.task ?? running.task;
  const stack = details.stack ?? callStack(task);
  return {
    kind: kind.kind,
    severity: details.severity ?? kind.severity,
    message: details.message,
    sites: sites.map(([label, site]) => ({ label, ...position(site) })),
    help: details.help ?? kind.help,
    linux: kind.linux,
    stack: stack.map((site) => ({ function: site.function, ...position(site) })),
    task: task.comm,
    headline: details.headline,
    sources: Object.fromEntries(sites.map(([, { source }]) => [source.path, source.text])),
    ...(details.data && { data: details.data }),
    count: 0,
  };
}

/** No number of warnings keeps out the first error, which decides a test. */
function hasRoom(findings: ReadonlyMap<string, Finding>, finding: Finding): boolean {
  const isError = ({ severity }: Finding) => severity === "error";
  if (findings.size !== MAX_FINDINGS) return findings.size < MAX_FINDINGS;
  return isError(finding) && ![...findings.values()].some(isError);
}

function record(kind: FindingKind, details: Report, fatal: boolean): Finding {
  const { findings } = running.kernel;
  const sites = details.sites.filter((entry): entry is [string, Site] => entry[1] !== undefined);
  const places = sites.map(([, site]) => `${site.source.path}:${site.line}:${site.column}`);
  const key = `${kind.kind} ${places.join(" ") || details.message}`;

  // The same lines of an edited file are a new finding, with their own code frames.
  const known = findings.get(key);
  const repeat =
    known && sites.every(([, { source }]) => known.sources[source.path] === source.text);
  const finding = repeat ? known : build(kind, details, sites);
  if (known && !repeat && findings.size < MAX_FINDINGS)
    findings.set(`${key} #${findings.size}`, known);
  if (known || hasRoom(findings, finding)) findings.set(key, finding);
  finding.count++;

  const task = details.task ?? running.task;
  if (task.findings.size < MAX_FINDINGS) task.findings.add(finding);
  if (details.headline && (fatal || !repeat)) logLine(LOGLEVEL_ERR, details.headline);
  return finding;
}

/** Records a finding and carries on. The same kind at the same lines counts as one. */
export function report(kind: FindingKind, details: Report): Finding {
  return record(kind, details, false);
}

/** Records a fatal finding, and gives what to throw, or to hand to `Scheduler.kill`. */
export function fatal(kind: FindingKind, details: Report): Oops {
  const finding = record(kind, details, true);
  const task = details.task ?? running.task;
  task.oopsed = true;
  taskOopsed.notify(task);
  return new Oops(finding);
}

/** Records a finding and ends the current task. */
export function oops(kind: FindingKind, details: Report): never {
  throw fatal(kind, details);
}
