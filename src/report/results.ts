// What `kmod test` and `kmod check` come to, in the one shape that the formats for CI are made from.
import type { Finding, Position } from "../kernel/core/finding.ts";
import type { LoadProblem } from "../loader/load-error.ts";
import { formatFinding, formatProblem, oneLine, printable } from "./text.ts";

/** "error" is a file that could not be run at all. */
export type CaseStatus = "passed" | "failed" | "skipped" | "error";

/** What went wrong, other than a finding: an expectation, a difference in output, a syntax error. */
export interface Failure {
  /** One line. */
  readonly message: string;
  /** The full text, which needs no `message` before it. */
  readonly text: string;
  readonly position?: Position;
}

export interface CaseResult {
  readonly suite?: string;
  readonly name: string;
  readonly status: CaseStatus;
  /** Why it was skipped. */
  readonly reason?: string;
  readonly failures: readonly Failure[];
  /** A case that passed may have warnings. */
  readonly findings: readonly Finding[];
  /** The findings that the test asked for, which are no failure. */
  readonly expected?: readonly Finding[];
  /** What it left undone, such as a task that was cut short. */
  readonly warnings?: readonly Failure[];
}

export interface FileResult {
  readonly file: string;
  readonly cases: readonly CaseResult[];
  /** What the kernel logged. */
  readonly log?: string;
  /** The same for a person, if it has a module's text among lines of KTAP. */
  readonly ktap?: string;
}

export interface Results {
  /** As in "kmod test". */
  readonly tool: string;
  readonly files: readonly FileResult[];
  /** Renders a finding, if the tool knows more of one than `formatFinding` does. */
  readonly format?: (finding: Finding) => string;
}

export function countCases(cases: readonly CaseResult[]): Record<CaseStatus, number> {
  const counts = { passed: 0, failed: 0, skipped: 0, error: 0 };
  for (const { status } of cases) counts[status]++;
  return counts;
}

export function hasFailed({ status }: CaseResult): boolean {
  return status === "failed" || status === "error";
}

/** For `--strict`: a case passes only if it ran to its end with nothing to remark. */
export function strictly(result: CaseResult): CaseResult {
  const { status, reason, failures, findings, warnings = [] } = result;
  if (status === "skipped") {
    const message = `it was skipped${reason ? `: ${reason}` : ""}`;
    const failure = { message, text: `${fullName(result)}: ${message}` };
    return { ...result, status: "failed", failures: [failure] };
  }
  if (status !== "passed" || findings.length + warnings.length === 0) return result;
  return { ...result, status: "failed", failures: [...failures, ...warnings], warnings: [] };
}

/** A result that is not one of the file's own cases: that it did not compile, load or unload. */
export function fileLevelCase(
  name: string,
  status: CaseStatus,
  failure: Failure[] | Failure | string,
): CaseResult {
  const failures = [
    typeof failure === "string" ? { message: failure, text: failure } : failure,
  ].flat();
  return { name, status, failures, findings: [] };
}

/** One for each error. */
export function loadFailures(first: LoadProblem): Failure[] {
  const errors = [first, ...(first.others ?? [])].filter(({ severity }) => !severity);
  return errors.map((error) => {
    const { message, file, line, column = 1 } = error;
    const position = line === undefined ? undefined : { file, line, column };
    return { message, text: formatProblem(error), position };
  });
}

export function fullName({ suite, name }: CaseResult): string {
  return suite === undefined ? name : `${suite}.${name}`;
}

/** The first thing that went wrong, on one line. */
export function headline({ failures, findings }: CaseResult): string {
  const finding = findings.find(({ severity }) => severity === "error") ?? findings[0];
  const found = finding && `${finding.kind}: ${finding.message}`;
  // What else went wrong is likely to follow from an error.
  const cause = finding?.severity === "error" ? found : undefined;
  return oneLine(cause ?? failures[0]?.message ?? found ?? "");
}

/** All that went wrong, in whole lines. */
export function failureText(
  { failures, findings, warnings = [] }: CaseResult,
  { format = formatFinding }: Results,
): string {
  const texts = [
    ...failures.map(({ text }) => text),
    ...findings.map((each) => format(each)),
    ...warnings.map(({ text }) => `warning: ${text}`),
  ];
  return printable(texts.map((text) => `${text.trimEnd()}\n`).join("\n"));
}
