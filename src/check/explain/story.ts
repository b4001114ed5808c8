// Tells a finding as what a person would type, and what the tasks then did.
import type { Finding } from "../../kernel/debug/finding.ts";
import { formatCommand } from "../../user/command.ts";
import type { Witness } from "../search/causes.ts";
import { identityOf } from "../sites.ts";
import type { Subject } from "../subject.ts";
import type { Fault } from "../trial/scenario.ts";
import type { Started } from "../trial/session.ts";
import { Trial } from "../trial/trial.ts";
import { type Moment, type Timeline, timelineOf } from "./timeline.ts";

export interface Turn {
  /** An index into `Interleaving.tasks`. */
  readonly task: number;
  readonly file: string;
  readonly line: number;
  readonly text: string;
  /** How many lines the task ran just before this one that are not shown. */
  readonly omitted: number;
}

export interface Interleaving {
  readonly tasks: readonly string[];
  readonly turns: readonly Turn[];
}

export interface ToldFinding extends Finding {
  /** Lines for a shell. Those that begin with # say what cannot be typed. */
  readonly steps: readonly string[];
  /** Present if the order of the tasks matters. */
  readonly interleaving?: Interleaving;
}

/** Of each stretch that a task runs, its last lines are shown. */
const LINES_PER_STRETCH = 5;
const MAX_STRETCHES = 7;

function tellFault({ call, nth }: Fault): string {
  const [caller, callee] = call.split(":");
  return `# call ${nth} of ${callee || "an allocator"}() in ${caller}() will fail`;
}

function tellStep({ step, blocked }: Started, isLast: boolean): string {
  const ampersand = (step.background && !isLast) || (blocked && !isLast) ? " &" : "";
  const remark = step.interrupted ? "  # Ctrl-C as it starts" : blocked ? "  # it waits" : "";
  return formatCommand(step.command) + ampersand + remark;
}

/** Writes a command, or a pair of them, that comes many times in a row as a loop. */
function foldRepeats(lines: readonly string[]): string[] {
  const [first] = lines;
  if (first === undefined) return [];
  for (const period of [1, 2]) {
    const body = lines.slice(0, period);
    const end = lines.findIndex((line, index) => line !== body[index % period]);
    const turns = Math.floor((end < 0 ? lines.length : end) / period);
    if (turns <= 3 || body.some((line) => /[&#]/.test(line))) continue;
    const loop = `for i in $(seq ${turns}); do ${body.join("; ")}; done`;
    return [loop, ...foldRepeats(lines.slice(turns * period))];
  }
  return [first, ...foldRepeats(lines.slice(1))];
}

function tellSteps(trial: Trial, count: number): string[] {
  const started = trial.started.slice(0, count);
  const own = trial.scenario.steps.length;
  const lines = started.map((each, index) => tellStep(each, index === count - 1));
  const endings = started.flatMap(({ step, ending }) => {
    const what = ending === "woken" ? "a spurious wake-up for" : "Ctrl-C to";
    return ending ? [`# ${what}: ${formatCommand(step.command)}`] : [];
  });
  const faults = trial.scenario.faults.map(tellFault);
  const board = (trial.scenario.devices ?? []).map(
    (name) => `# the board has a platform device "${name}"`,
  );
  return [
    ...board,
    ...faults,
    ...foldRepeats(lines.slice(0, own)),
    ...endings,
    ...lines.slice(own),
  ];
}

type Passage = Pick<Moment, "task" | "file" | "line">;

function stretchesOf(moments: readonly Passage[]): Passage[][] {
  const stretches: Passage[][] = [];
  for (const moment of moments) {
    if (stretches.at(-1)?.[0]?.task === moment.task) stretches.at(-1)?.push(moment);
    else stretches.push([moment]);
  }
  return stretches;
}

/** The last few switches between tasks, if there were any. `titles` are by task. */
export function interleave(
  moments: readonly Passage[],
  titles: readonly string[],
  sources: Timeline["sources"],
): Interleaving | undefined {
  const all = stretchesOf(moments);
  const owners = all.map((stretch) => (stretch[0] as Passage).task);
  // It starts with the first task that is cut off, and comes back.
  const interrupted = owners.findIndex((owner, i) => owners.includes(owner, i + 1));
  const first = Math.max(
    interrupted < 0 ? all.length - 2 : interrupted,
    all.length - MAX_STRETCHES,
    0,
  );
  const columns = [...new Set(owners.slice(first))];
  if (columns.length < 2) return undefined;
  const turns = all.slice(first).flatMap((stretch) =>
    stretch.slice(-LINES_PER_STRETCH).map(({ task, file, line }, i) => ({
      task: columns.indexOf(task),
      file,
      line,
      text: sources[file]?.split("\n", line)[line - 1]?.trim() ?? "",
      omitted: i === 0 ? Math.max(0, stretch.length - LINES_PER_STRETCH) : 0,
    })),
  );
  return { tasks: columns.map((index) => titles[index] as string), turns };
}

function interleavingOf({ tasks, moments, sources }: Timeline, { kind }: Finding, step: number) {
  const found = moments.findIndex(({ findings }) => findings.includes(kind));
  const upTo =
    found >= 0 ? moments.slice(0, found + 1) : moments.filter(({ windingUp }) => !windingUp);
  const titles = tasks.map(({ command, comm }) => command ?? comm);
  return interleave(
    upTo.filter((moment) => moment.step <= step),
    titles,
    sources,
  );
}

export function tell(subject: Subject, { finding, scenario }: Witness): ToldFinding {
  const trial = new Trial(subject, scenario);
  const sighting = trial.sightings.find((each) => identityOf(each.finding) === identityOf(finding));
  const count = sighting?.started ?? trial.started.length;
  const racing =
    scenario.schedule.length > 0 || scenario.steps.some(({ background }) => background);
  const interleaving = racing
    ? interleavingOf(timelineOf(subject, scenario), finding, count)
    : undefined;
  return { ...finding, steps: tellSteps(trial, count), interleaving };
}
