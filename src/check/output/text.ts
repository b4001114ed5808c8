// The report for a person.
import type { LoadError } from "../../loader/load-error.ts";
import {
  escapeControls,
  formatFinding,
  formatLoadError,
  palette,
  type TextOptions,
} from "../../report/text.ts";
import type { Interleaving, ToldFinding } from "../explain/story.ts";
import { type CheckReport, type FileReport, verdictOf } from "./report.ts";

const PAGE_WIDTH = 116;
const MAX_TARGETS = 3;
const MAX_STRETCHES = 30;

function count(number: number, noun: string): string {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

export function columns({ tasks, turns }: Interleaving): string[] {
  const digits = Math.max(...turns.map(({ line }) => String(line).length));
  const rows = turns.flatMap(({ task, line, text, omitted }) => [
    ...(omitted > 0 ? [{ task, text: `${"".padStart(digits)} (${count(omitted, "line")})` }] : []),
    { task, text: `${String(line).padStart(digits)} ${text}` },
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

/** The finding, then how to bring it about. */
export function formatTold(finding: ToldFinding, options: TextOptions = {}): string {
  const chalk = palette(options);
  const { steps, interleaving, replay } = finding;
  const section = (title: string, lines: readonly string[]) =>
    lines.length > 0
      ? [`  ${chalk.bold(title)}\n`, ...lines.map((line) => `    ${escapeControls(line)}\n`)]
      : [];
  return [
    formatFinding({ ...finding, count: 1, replay: undefined }, options),
    ...section(
      "steps:",
      steps.map((step) => (step.startsWith("#") ? step : `$ ${step}`)),
    ),
    ...section("interleaving:", interleaving ? columns(interleaving) : []),
    replay ? `  ${chalk.bold("replay:")} ${escapeControls(replay)}\n` : "",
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
  const [errors = 0, warnings = 0] = ["error", "warning"].map(
    (each) => findings.filter(({ severity }) => severity === each).length,
  );
  const parts = [
    errors > 0 && chalk.red(count(errors, "error")),
    warnings > 0 && chalk.yellow(count(warnings, "warning")),
  ];
  const outcome =
    parts.filter(Boolean).join(" and ") ||
    (refusal ? chalk.red("does not load") : chalk.green("nothing found"));
  const more = targets.length > MAX_TARGETS ? ` and ${targets.length - MAX_TARGETS} more` : "";
  const notes = [
    refusal,
    ...unknownParameters.map((name) => `it has no parameter "${name}"`),
    targets.length > 0 && `tried: ${targets.slice(0, MAX_TARGETS).join(", ")}${more}`,
    ...coverage.flatMap(({ file: path, unreached, partlyReached }) => [
      listLines(
        "never reached",
        path,
        unreached.map(([first, last]) => (first === last ? first : `${first}-${last}`)),
      ),
      listLines("a branch never taken", path, partlyReached),
    ]),
  ];
  return [
    `${chalk.bold(escapeControls(file))}: ${outcome}${runs > 0 ? ` in ${count(runs, "run")}` : ""}`,
    ...notes.flatMap((note) => (note ? `  ${escapeControls(note)}` : [])),
  ];
}

export function formatText({ files, strict }: CheckReport, options: TextOptions = {}): string {
  const details = files.flatMap(({ findings }) =>
    findings.map((finding) => `${formatTold(finding, options)}\n`),
  );
  const lines = files.flatMap((report) =>
    report.error ? `${escapeControls(report.file)}: not checked` : summary(report, options),
  );
  const passed = files.filter((file) => verdictOf(file, strict) === "passed").length;
  if (files.length !== 1) lines.push(`${passed} of ${count(files.length, "module")} passed`);
  return `${details.join("")}${lines.join("\n")}\n`;
}

/** Why some files could not be checked, for standard error. */
export function formatLoadErrors({ files }: CheckReport, options: TextOptions = {}): string {
  return files
    .map(({ error }) => (error ? formatLoadError(error as LoadError, options) : ""))
    .join("");
}
