// Which findings a transcript expects. Any other error fails it, whichever task met it.
import { basename } from "node:path";
import type { Finding } from "../kernel/core/finding.ts";
import { INVALID_MODULE } from "../kernel/module/findings.ts";
import { oneLine } from "../report/text.ts";
import { Status } from "../user/status.ts";
import type { StepResult } from "./transcript.ts";

/** A module may well be called `deadlock`, so a bare word counts only where findings are listed. */
function names({ command, printed }: StepResult, { kind, message, headline }: Finding): boolean {
  const shown = [`[${kind}]`, oneLine(message), headline];
  if (shown.some((text) => text && printed.includes(text))) return true;
  const typed = command.join("\n");
  return /\bfindings\b/.test(typed) && `${typed}\n${printed}`.split(/[^\w-]+/).includes(kind);
}

/** Of several findings of one kind, those that the output tells apart from the rest. */
function singledOut(alike: Finding[], printed: string): Finding[] {
  const byPlace = alike.filter(
    ({ sites: [at] }) => at && printed.includes(`${basename(at.file)}:${at.line}:${at.column}`),
  );
  const byMessage = alike.filter(({ message }) => printed.includes(oneLine(message)));
  return [byPlace, byMessage].find(({ length }) => length > 0) ?? alike;
}

/** Whether it shows the exit status that this finding gives a command. */
function showsStatus({ command, actual, printed }: StepResult, { kind }: Finding): boolean {
  const status = kind === INVALID_MODULE.kind ? Status.usage : Status.bug;
  const echoed = command.join("").includes("$?") && printed.split(/\W+/).includes(`${status}`);
  return echoed || actual.at(-1) === `[${status}]`;
}

/** Those that a command which passed has named, or whose exit status it has shown. */
export function expectedFindings(steps: readonly StepResult[]): Set<Finding> {
  const soFar: Finding[] = [];
  const expected = steps.flatMap((step) => {
    soFar.push(...step.findings);
    if (!step.passed) return [];
    const named = soFar.filter((finding) => names(step, finding));
    if (named.length === 0) return step.findings.filter((finding) => showsStatus(step, finding));
    return [...new Set(named.map(({ kind }) => kind))].flatMap((kind) => {
      const alike = named.filter((finding) => finding.kind === kind);
      return singledOut(alike, step.printed);
    });
  });
  return new Set(expected);
}
