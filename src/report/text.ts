// Findings and load errors, as text for a person.
import { codeFrameColumns } from "@babel/code-frame";
import { Chalk, type ChalkInstance } from "chalk";
import type { Finding, Position } from "../kernel/core/finding.ts";
import type { LoadProblem } from "../loader/load-error.ts";

export interface TextOptions {
  colour?: boolean;
}

const WIDEST_LINE = 160;
const DEEPEST_STACK = 12;

export function palette({ colour }: TextOptions): ChalkInstance {
  return new Chalk({ level: colour ? 1 : 0 });
}

/** A character below 256 as `\xNN`. */
export function hexEscape(character: string): string {
  return `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
}

/** Spells out control characters, so that a module's text cannot drive the terminal. */
export function escapeControls(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, hexEscape);
}

/** "1 run", "2,000 runs". */
export function counted(number: number, noun: string): string {
  return `${number.toLocaleString("en-US")} ${noun}${number === 1 ? "" : "s"}`;
}

function indent(text: string, margin: string): string {
  return text.replace(/^(?=.)/gm, margin);
}

/** The lines around a position. Each character stays one wide, and long lines are cut to fit. */
export function codeFrame(
  source: string,
  { line, column }: Omit<Position, "file">,
  { colour }: TextOptions = {},
): string {
  const skip = column > WIDEST_LINE ? column - WIDEST_LINE / 2 : 0;
  const text = source
    .split("\n")
    .map((each, index) =>
      Math.abs(index + 1 - line) > 2 ? "" : each.slice(skip, skip + WIDEST_LINE),
    )
    .join("\n")
    .replace(/[^\P{Cc}\n\t]|[\u2028\u2029]/gu, "?");
  const location = { start: { line, column: column - skip } };
  return codeFrameColumns(text, location, { linesAbove: 2, linesBelow: 1, forceColor: colour });
}

function where({ file, line, column }: Position): string {
  return `${escapeControls(file)}:${line}:${column}`;
}

function note(label: string, text: string | undefined, chalk: ChalkInstance): string[] {
  if (!text) return [];
  const margin = " ".repeat(label.length + 4);
  return [`  ${chalk.bold(`${label}:`)} ${indent(escapeControls(text), margin).trimStart()}`];
}

function callStack({ stack, task }: Finding, chalk: ChalkInstance): string[] {
  if (stack.length === 0) return [];
  const frames = stack
    .slice(0, DEEPEST_STACK)
    .map((frame) => `    ${escapeControls(frame.function)} ${chalk.dim(`at ${where(frame)}`)}`);
  if (stack.length > DEEPEST_STACK) frames.push(`    and ${stack.length - DEEPEST_STACK} more`);
  return [`  ${chalk.bold(`call stack of ${escapeControls(task)}:`)}`, ...frames];
}

/** Whole lines: a headline, a code frame for each site, the call stack and the advice. */
export function formatFinding(finding: Finding, options: TextOptions = {}): string {
  const chalk = palette(options);
  const { kind, severity, message, sites, sources, count } = finding;
  const tint = severity === "error" ? chalk.red : chalk.yellow;
  const repeats = count > 1 ? chalk.dim(` (${count} times)`) : "";
  const frames = sites.flatMap((site) => {
    const source = sources[site.file];
    const frame = source === undefined ? [] : [indent(codeFrame(source, site, options), "  ")];
    return [`  ${chalk.cyan(where(site))}: ${escapeControls(site.label)}`, ...frame, ""];
  });
  const lines = [
    `${tint.bold(`${severity}[${kind}]`)}: ${chalk.bold(escapeControls(message))}${repeats}`,
    "",
    ...frames,
    ...callStack(finding, chalk),
    ...note("note", finding.linux, chalk),
    ...note("help", finding.help, chalk),
    ...note("replay", finding.replay, chalk),
  ];
  return `${lines.join("\n")}\n`;
}

/** With a blank line between each two. */
export function formatFindings(findings: readonly Finding[], options: TextOptions = {}): string {
  return findings.map((finding) => formatFinding(finding, options)).join("\n");
}

/** gcc's `file:line:column: label: message`, and the code there. */
function framed(problem: LoadProblem, label: string, options: TextOptions): string[] {
  const chalk = palette(options);
  const { file, line, column = 1, text, message } = problem;
  const place = line === undefined ? escapeControls(file) : where({ file, line, column });
  const headline = `${chalk.cyan(place)}: ${label}: ${chalk.bold(escapeControls(message))}`;
  if (line === undefined || text === undefined) return [headline];
  return [headline, indent(codeFrame(text, { line, column }, options), "  ")];
}

/** One error or warning, without the `others` that came with it. */
export function formatProblem(problem: LoadProblem, options: TextOptions = {}): string {
  const chalk = palette(options);
  const { severity, includedFrom = [], notes = [] } = problem;
  const includers = includedFrom.map(({ file, line }, index) => {
    const opening = (index ? "from" : "In file included from").padStart(21);
    return `${opening} ${escapeControls(file)}:${line}${index < includedFrom.length - 1 ? "," : ":"}`;
  });
  const lines = [
    ...includers,
    ...framed(problem, severity ? chalk.yellow.bold(severity) : chalk.red.bold("error"), options),
    ...notes.flatMap((each) => framed(each, chalk.bold("note"), options)),
    ...note("help", problem.help, chalk),
  ];
  return `${lines.join("\n")}\n`;
}

/** With a blank line between each two. */
export function formatProblems(
  problems: readonly LoadProblem[],
  options: TextOptions = {},
): string {
  return problems.map((problem) => formatProblem(problem, options)).join("\n");
}

export function formatLoadError(error: LoadProblem, options: TextOptions = {}): string {
  return formatProblems([error, ...(error.others ?? [])], options);
}

export function formatHint(text: string, options: TextOptions = {}): string {
  return `${palette(options).yellow("hint:")} ${escapeControls(text)}\n`;
}
