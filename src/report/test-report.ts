// What `kmod test` prints for a person, and as JSON.
import { findingToJson, jsonText } from "./json.ts";
import {
  type CaseResult,
  countCases,
  type Failure,
  type FileResult,
  fullName,
  hasFailed,
  headline,
  type Results,
} from "./results.ts";
import {
  counted,
  formatFinding,
  hanging,
  oneLine,
  palette,
  printable,
  type TextOptions,
} from "./text.ts";

const MAX_LISTED = 30;

function tally(cases: readonly CaseResult[], options: TextOptions): string {
  const chalk = palette(options);
  const { passed, failed, skipped, error } = countCases(cases);
  const parts = [
    failed > 0 && chalk.red(`${failed} failed`),
    error > 0 && chalk.red(`${error} not run`),
    skipped > 0 && chalk.yellow(`${skipped} skipped`),
  ];
  return [`${passed} passed`, ...parts.filter(Boolean)].join(", ");
}

export function formatWarning({ text }: Failure, options: TextOptions): string {
  return `${palette(options).yellow.bold("warning")}: ${hanging(text).trimEnd()}\n`;
}

function verdictOf(cases: readonly CaseResult[], options: TextOptions): string {
  const chalk = palette(options);
  if (cases.some(hasFailed)) return chalk.red.bold("FAIL");
  // Loading and unloading a suite are no tests of their own.
  const tests = cases.filter(({ suite }) => suite !== undefined);
  const ran = (tests.length > 0 ? tests : cases).some(({ status }) => status === "passed");
  return ran ? chalk.green.bold("PASS") : chalk.yellow.bold("SKIP");
}

function details(result: CaseResult, logged: boolean, options: TextOptions): string[] {
  const chalk = palette(options);
  // KTAP has told a suite's failures already.
  const failures = logged && result.suite !== undefined ? [] : result.failures;
  const tint = (line: string) => (line.startsWith("+") ? chalk.green(line) : chalk.red(line));
  const texts = failures.map(({ text }) => hanging(text).trimEnd());
  return [
    ...texts.map((text) => `${text.replace(/^[+-].*/gm, tint)}\n`),
    ...result.findings.map((finding) => formatFinding(finding, options)),
    ...(result.warnings ?? []).map((warning) => formatWarning(warning, options)),
  ];
}

/** One file's part: the kernel's log, which is KTAP for a suite, then what went wrong. */
export function formatFileResult(
  { file, cases, log, ktap = log }: FileResult,
  options: TextOptions = {},
): string {
  const verdict = verdictOf(cases, options);
  const parts = [
    ...(ktap ? [printable(ktap)] : []),
    ...new Set(cases.flatMap((result) => details(result, Boolean(log), options))),
  ];
  const summary = `${verdict} ${oneLine(file)}: ${tally(cases, options)}\n`;
  return parts.length > 0 ? `${[...parts, summary].join("\n")}\n` : summary;
}

/** What follows the files' parts. */
export function formatSummary({ files }: Results, options: TextOptions = {}): string {
  const failed = files.flatMap(({ file, cases }) =>
    cases
      .filter(hasFailed)
      .map((each) => `  ${oneLine(`${file}: ${fullName(each)}`)}: ${headline(each)}\n`),
  );
  const more = failed.length > MAX_LISTED ? [`  and ${failed.length - MAX_LISTED} more\n`] : [];
  const total = tally(
    files.flatMap(({ cases }) => cases),
    options,
  );
  return [
    ...(failed.length > 0 ? ["Failed:\n", ...failed.slice(0, MAX_LISTED), ...more] : []),
    `${total} in ${counted(files.length, "file")}\n`,
  ].join("");
}

export function formatResultsJson({ files }: Results): string {
  const findings = files.flatMap(({ file, cases }) =>
    cases.flatMap((result) =>
      [...result.findings, ...(result.expected ?? [])].map((each) => ({
        ...findingToJson(each),
        file,
        case: fullName(result),
        expected: !result.findings.includes(each),
      })),
    ),
  );
  const reports = files.map(({ file, cases, log }) => ({
    file,
    counts: countCases(cases),
    cases: cases.map((result) => ({
      ...result,
      findings: result.findings.map(({ kind }) => kind),
      expected: result.expected?.map(({ kind }) => kind),
    })),
    log,
  }));
  const counts = countCases(files.flatMap(({ cases }) => cases));
  return jsonText({ findings, files: reports, counts });
}
