// A `.t` file as `kmod test` runs it: each command is a case.
import * as fs from "node:fs";
import { dirname, resolve } from "node:path";
import { diffArrays } from "diff";
import { decodeText } from "../loader/decode.ts";
import { LoadError } from "../loader/load-error.ts";
import { replaceFile } from "../report/replace-file.ts";
import type { CaseResult } from "../report/results.ts";
import {
  runSteps,
  SKIP_STATUS,
  type StepResult,
  type TranscriptOptions,
  withTestFile,
} from "./transcript.ts";
import { expectedFindings } from "./transcript-findings.ts";
import { INDENT, MAX_EDITS, parseTranscript, type Step, stepLines } from "./transcript-format.ts";
import { recordResults } from "./transcript-update.ts";

const MAX_BYTES = 32 * 2 ** 20;
const CONTEXT_LINES = 3;
const MAX_RUN_SHOWN = 100;

/** With `head` and `tail` lines kept, and a note of how many lie between. */
function abridge(lines: string[], head: number, tail: number): string[] {
  const omitted = lines.length - head - tail;
  if (omitted < 2) return lines;
  return [...lines.slice(0, head), `${INDENT} (${omitted} lines)`, ...lines.slice(head + omitted)];
}

function difference(step: StepResult): string[] {
  const [expected, actual] = [[...step.output], [...step.actual]];
  const changes = diffArrays(expected, actual, { maxEditLength: MAX_EDITS }) ?? [
    { value: expected, removed: true, added: false },
    { value: actual, removed: false, added: true },
  ];
  return changes.flatMap(({ value, added, removed }) => {
    const lines = value.map((line) => `${added ? "+" : removed ? "-" : " "}${INDENT}${line}`);
    return abridge(lines, added || removed ? MAX_RUN_SHOWN : CONTEXT_LINES, CONTEXT_LINES);
  });
}

/** The difference itself would not show white space. */
function describeDifference({ output, actual }: StepResult): string {
  const squeezed = (lines: readonly string[]) => lines.join(" ").replace(/\s+/g, " ").trim();
  return `its output differs${squeezed(output) === squeezed(actual) ? " in white space alone" : ""}`;
}

function compared(file: string, step: StepResult, reached: boolean): CaseResult {
  const { line, command, passed, unfinished } = step;
  const base = { name: `line ${line}: ${command[0]}`, failures: [], findings: [] };
  if (step.skipped) return { ...base, status: "skipped", reason: `exit ${SKIP_STATUS}` };
  if (passed) return { ...base, status: "passed" };
  if (!reached) return { ...base, status: "skipped", reason: "an earlier command never finished" };
  const message = unfinished ? `it never finished: ${unfinished}` : describeDifference(step);
  const typed = stepLines(step, []).map((each) => ` ${each}`);
  const text = [
    `${file}:${line}: ${message} (- expected, + actual)`,
    ...typed,
    ...difference(step),
  ];
  const failure = { message, text: text.join("\n"), position: { file, line, column: 3 } };
  return { ...base, status: "failed", failures: [failure] };
}

function casesOf(file: string, steps: readonly StepResult[]): CaseResult[] {
  const stop = steps.findIndex(({ unfinished }) => unfinished);
  const asked = expectedFindings(steps);
  return steps.map((step, index) => {
    const result = compared(file, step, stop < 0 || index <= stop);
    const findings = step.findings.filter((finding) => !asked.has(finding));
    const expected = step.findings.filter((finding) => asked.has(finding));
    if (!findings.some(({ severity }) => severity === "error")) {
      return { ...result, findings, expected };
    }
    const { line } = step;
    const message = "the kernel met an error that the transcript does not expect";
    const advice = "If it is meant to, follow it with `kmod findings | grep '^error'`.";
    const text = `${file}:${line}: ${message}\n  ${advice}`;
    const unexpected = { message, text, position: { file, line, column: 3 } };
    const failures = result.failures.length > 0 ? result.failures : [unexpected];
    return { name: result.name, status: "failed", failures, findings, expected };
  });
}

/** Replaces the file in one step, so that a failure leaves it whole. */
function rewrite(path: string, file: string, before: Buffer, after: Buffer): void {
  if (!fs.readFileSync(path).equals(before)) {
    throw new LoadError("it was edited while it ran, so it has not been updated", { file });
  }
  replaceFile(path, after);
}

interface FileOptions {
  cwd: string;
  /** Records what differs, unless a command never finished. */
  update?: boolean;
}

interface FileResult {
  cases: CaseResult[];
  log?: string;
}

/** Compares a transcript with what `run` makes of its steps. It may throw a LoadError. */
export async function compareTranscriptFile(
  file: string,
  { cwd, update }: FileOptions,
  run: (steps: readonly Step[], directory: string) => StepResult[] | Promise<StepResult[]>,
): Promise<FileResult> {
  const path = resolve(cwd, file);
  if (fs.statSync(path).size > MAX_BYTES) {
    throw new LoadError(`a transcript may have ${MAX_BYTES >> 20} MiB at most`, { file });
  }
  const bytes = fs.readFileSync(path);
  const steps = parseTranscript(decodeText(bytes, file), file);
  if (steps.length === 0) {
    const help = 'A command starts with two spaces and a dollar sign: "  $ kmod lsmod".';
    throw new LoadError("this transcript has no commands", { file, help });
  }
  const results = await run(steps, dirname(path));
  const stopped = results.some(({ unfinished, skipped }) => unfinished || skipped);
  const changed = results.filter(({ passed }) => !passed).length;
  if (!update || stopped || changed === 0) return { cases: casesOf(file, results) };
  rewrite(path, file, bytes, recordResults(bytes, results));
  const recorded = results.map((step) => ({ ...step, passed: true }));
  const cases = casesOf(file, recorded);
  return { cases, log: `recorded the output of ${changed} of ${steps.length} commands\n` };
}

/** Runs a transcript on kmod. It may throw a LoadError. */
export function runTranscriptFile(
  file: string,
  options: TranscriptOptions & FileOptions,
): Promise<FileResult> {
  return compareTranscriptFile(file, options, (steps, folder) =>
    runSteps(steps, folder, withTestFile(file, options)),
  );
}
