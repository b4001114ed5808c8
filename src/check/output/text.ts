// The report for a person.

import {
  counted,
  formatFinding,
  formatLoadError,
  oneLine,
  palette,
  type TextOptions,
} from "../../report/text.ts";
import type { Interleaving } from "../explain/interleaving.ts";
import type { ExplainedFinding } from "../explain/reproducer.ts";
import { type CheckReport, type FileReport, verdictOf } from "./report.ts";

const PAGE_WIDTH = 116;
const MAX_TARGETS = 3;
const MAX_STRETCHES = 30;

/** A table with a column for each task. */
function columns({ tasks: titles, turns }: Interleaving): string[] {
  const tasks = titles.map(oneLine);
  const digits = Math.max(...turns.map(({ line }) => String(line).length));
  const rows = turns.flatMap(({ task, line, text, omitted }) => [
    ...(omitted > 0
      ? [{ task, text: `${"".padStart(digits)} (${counted(omitted, "line")})` }]
      : []),
    { task, text: `${String(line).padStart(digits)} ${oneLine(text.replaceAll("\t", " "))}` },
  ]);
  const widths = tasks.map((title, column) => {
    const cells = [title, ...rows.filter(({ task }) => task === column).map(({ text }) => text)];
    return Math.min(
      Math.floor(PAGE_WIDTH / tasks.length) - 3,
      Math.max(...cells.map(({ length }) => length)),
    );
  });
  const cut = (text: string, width: number) =>
    text.length > width ? `${text.slice(0, width - 3)}...` : text.padEnd(width);
  const row = (cell: (column: number) => string) =>
    widths
      .map((width, column) => cut(cell(column), width))
      .join(" | ")
      .trimEnd();
  return [
    row((column) => tasks[column] as string),
    widths.map((width) => "-".repeat(width)).join("-+-"),
    ...rows.map(({ task, text }) => row((column) => (column === task ? text : ""))),
  ];
}

function section(title: string, lines: readonly string[], options: TextOptions): string {
  if (lines.length === 0) return "";
  const body = lines.map((line) => `    ${oneLine(line)}\n`);
  return `  ${palette(options).bold(title)}\n${body.join("")}`;
}

export function formatInterleaving(
  interleaving: Interleaving | undefined,
  options: TextOptions,
): string {
  return section("interleaving:", interleaving ? columns(interleaving) : [], options);
}

/** The finding, then how to bring it about. */
export function formatExplained(finding: ExplainedFinding, options: TextOptions = {}): string {
  const { steps, interleaving, replay } = finding;
  const typed = steps.map((step) => (step.startsWith("#") ? step : `$ ${step}`));
  return [
    formatFinding({ ...finding, count: 1, replay: undefined }, options),
    section("steps:", typed, options),
    formatInterleaving(interleaving, options),
    replay ? `  ${palette(options).bold("replay:")} ${oneLine(replay)}\n` : "",
  ].join("");
}

function listLines(
  title: string,
  file: string,
  lines: readonly (number | string)[],
): string | false {
  const shown = lines.length > MAX_STRETCHES ? [...lines.slice(0, MAX_STRETCHES), "..."] : lines;
  return shown.length > 0 && `${title}: ${file}:${shown.join(", ")}`;
}

function summary(report: FileReport, options: TextOptions): string[] {
  const chalk = palette(options);
  const { file, findings, targets, runs, refusal, coverage, unknownParameters } = report;
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const warnings = findings.length - errors;
  const unreached = verdictOf(report, false) === "unreached" && report.unreached;
  const parts = [
    unreached && chalk.yellow("not reached"),
    errors > 0 && chalk.red(counted(errors, "error")),
    warnings > 0 && chalk.yellow(counted(warnings, "warning")),
  ];
  const outcome =
    parts.filter(Boolean).join(" and ") ||
    (refusal ? chalk.red("does not load") : chalk.green("nothing found"));
  const more = targets.length > MAX_TARGETS ? ` and ${targets.length - MAX_TARGETS} more` : "";
  const notes = [
    refusal,
    unreached,
    ...unknownParameters.map((name) => `it has no parameter "${name}"`),
    targets.length > 0 && `tried: ${targets.slice(0, MAX_TARGETS).join(", ")}${more}`,
    ...coverage.flatMap(({ file: path, unreached: stretches, partlyReached }) => [
      listLines(
        "never reached",
        path,
        stretches.map(([first, last]) => (first === last ? first : `${first}-${last}`)),
      ),
      listLines("a branch never taken", path, partlyReached),
    ]),
  ];
  return [
    `${chalk.bold(oneLine(file))}: ${outcome}${runs > 0 ? ` in ${counted(runs, "run")}` : ""}`,
    ...notes.flatMap((note) => (note ? `  ${oneLine(note)}` : [])),
  ];
}

export function formatText({ files, strict }: CheckReport, options: TextOptions = {}): string {
  const details = files.flatMap(({ findings }) =>
    findings.map((finding) => `${formatExplained(finding, options)}\n`),
  );
  const lines = files.flatMap((report) =>
    report.error ? `${oneLine(report.file)}: not checked` : summary(report, options),
  );
  const passed = files.filter((file) => verdictOf(file, strict) === "passed").length;
  if (files.length !== 1) lines.push(`${passed} of ${counted(files.length, "module")} passed`);
  return `${details.join("")}${lines.join("\n")}\n`;
}

/** Why some files could not be checked, for standard error. */
export function formatLoadErrors({ files }: CheckReport, options: TextOptions = {}): string {
  return files.map(({ error }) => (error ? formatLoadError(error, options) : "")).join("");
}
