// A finding's reproducer: what a person would type, and what the tasks then did.
import type { Finding } from "../../kernel/core/finding.ts";
import { formatCommand } from "../../user/command.ts";
import type { Witness } from "../search/causes.ts";
import { identityOf } from "../sites.ts";
import type { Subject } from "../subject.ts";
import type { Fault, Step } from "../trial/scenario.ts";
import type { Started } from "../trial/session.ts";
import { Trial } from "../trial/trial.ts";
import { withStaleReads } from "../weak-memory/explanation.ts";
import { type Interleaving, interleavingOf } from "./interleaving.ts";
import { type Timeline, timelineOf } from "./timeline.ts";

export interface ExplainedFinding extends Finding {
  /** Lines for a shell. Those that begin with # say what cannot be typed. */
  readonly steps: readonly string[];
  /** Present if the order of the tasks matters. */
  readonly interleaving?: Interleaving;
}

function formatFault({ call, nth }: Fault): string {
  const [caller, callee] = call.split(":");
  return `# call ${nth} of ${callee || "an allocator"}() in ${caller}() will fail`;
}

function formatRewrite({ rewrite }: Step): string {
  if (!rewrite) return "";
  const bytes = Buffer.from(rewrite.data, "latin1").toString("hex");
  return `  # between two fetches, another thread stores the bytes ${bytes} at +${rewrite.offset}`;
}

function formatStep({ step, blocked }: Started, isLast: boolean): string {
  const ampersand = (step.background || blocked) && !isLast ? " &" : "";
  const remark = step.interrupted ? "  # Ctrl-C as it starts" : blocked ? "  # it waits" : "";
  return formatCommand(step.command) + ampersand + remark + formatRewrite(step);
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

function reproducerOf(trial: Trial, count: number): string[] {
  const started = trial.started.slice(0, count);
  const own = trial.scenario.steps.length;
  const lines = started.map((each, index) => formatStep(each, index === count - 1));
  const endings = started.flatMap(({ step, ending }) => {
    const what = ending === "woken" ? "a spurious wake-up for" : "Ctrl-C to";
    return ending ? [`# ${what}: ${formatCommand(step.command)}`] : [];
  });
  const faults = trial.scenario.faults.map(formatFault);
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

/** Up to the finding, or if it belongs to no line, up to the end of the commands that led to it. */
function interleavingBefore(
  { kind }: Finding,
  { tasks, moments, sources }: Timeline,
  step: number,
): Interleaving | undefined {
  const found = moments.findIndex(({ findings }) => findings.includes(kind));
  const upTo =
    found >= 0 ? moments.slice(0, found + 1) : moments.filter(({ windingUp }) => !windingUp);
  const shown = upTo.filter((moment) => moment.step <= step);
  const titles = tasks.map(({ command, comm }) => command ?? comm);
  return interleavingOf(shown, titles, sources);
}

export function explainFinding(subject: Subject, { finding, scenario }: Witness): ExplainedFinding {
  const trial = Trial.run(subject, scenario);
  const occurrence = trial.occurrences.find(
    (each) => identityOf(each.finding) === identityOf(finding),
  );
  const count = occurrence?.started ?? trial.started.length;
  const racing =
    scenario.schedule.length > 0 || scenario.steps.some(({ background }) => background);
  const interleaving = racing
    ? interleavingBefore(finding, timelineOf(subject, scenario), count)
    : undefined;
  const explained = withStaleReads(finding, trial.policy.reads.made);
  return { ...explained, steps: reproducerOf(trial, count), interleaving };
}
