// What `kmod test` prints for a person, and as JSON.
import { findingToJson, jsonText } from "./json.ts";
import {
  type CaseResult,
  countCases,
  type FileResult,
  fullName,
  hasFailed,
  headline,
  oneLine,
  printable,
  type Results,
} from "./results.ts";
import { counted, formatFinding, palette, type TextOptions } from "./text.ts";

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

function details(result: CaseResult, logged: boolean, options: TextOptions): string[] {
  const chalk = palette(options);
  // KTAP has told a suite's failures already.
  const failures = logged && result.suite !== undefined ? [] : result.failures;
  const tint = (line: string) => (line.startsWith("+") ? chalk.green(line) : chalk.red(line));
  const texts = failures.map(({ text }) => printable(text).trimEnd());
  return [
    ...texts.map((text) => `${text.replace(/^[+-].*/gm, tint)}\n`),
    ...result.findings.map((finding) => formatFinding(finding, options)),
  ];
}

/** One file's part: the kernel's log, which is KTAP for a suite, then what went wrong. */
export function formatFileResult(
  { file, cases, log }: FileResult,
  options: TextOptions = {},
): string {
  const chalk = palette(options);
  const verdict = cases.some(hasFailed) ? chalk.red.bold("FAIL") : chalk.green.bold("PASS");
  const parts = [
    ...(log ? [printable(log)] : []),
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
      result.findings.map((each) => ({ ...findingToJson(each), file, case: fullName(result) })),
    ),
  );
  const reports = files.map(({ file, cases, log }) => ({
    file,
    counts: countCases(cases),
    cases: cases.map((result) => ({
      ...result,
      findings: result.findings.map(({ kind }) => kind),
    })),
    log,
  }));
  const counts = countCases(files.flatMap(({ cases }) => cases));
  return jsonText({ findings, files: reports, counts });
}
