// Findings and load errors, as text for a person.
import { codeFrameColumns } from "@babel/code-frame";
import { Chalk, type ChalkInstance } from "chalk";
import type { Finding, Position } from "../kernel/core/finding.ts";
import type { LoadProblem, Note } from "../loader/load-error.ts";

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

/**
 * The character that makes a line a command to a CI runner. GitHub obeys `::name` after any
 * indent and `##[name]` anywhere, as Azure and TeamCity do their own forms of that.
 */
const CI_COMMAND = /:(?=:)(?<=^[^\S\n]*:)|\[(?<=##(?:vso|teamcity)?\[)/gm;

/** Spells out control characters, so that a module's text drives neither a terminal nor a CI runner. */
export function escapeControls(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, hexEscape).replace(CI_COMMAND, hexEscape);
}

/** Spells out all that XML, YAML or a terminal would not take as text, or would reorder text for. */
export function printable(text: string): string {
  return escapeControls(text).replace(
    /[\p{Cs}\u2028-\u202e\u2066-\u2069\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16)}`,
  );
}

export function oneLine(text: string): string {
  return printable(text).replaceAll("\n", "\\n").replaceAll("\t", "\\t");
}

/**
 * Printable, with no line but the first in column 0, where verdicts stand. The marks of a
 * difference and of a code frame stay there.
 */
export function hanging(text: string): string {
  return printable(text).replace(/\n(?![ \n]|[-+>] |$)/g, "\n  ");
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
    .replace(/[^\P{Cc}\n\t]|[\u2028-\u202e\u2066-\u2069]/gu, "?")
    .replace(CI_COMMAND, "?");
  const location = { start: { line, column: column - skip } };
  return codeFrameColumns(text, location, { linesAbove: 2, linesBelow: 1, forceColor: colour });
}

function where({ file, line, column }: Position): string {
  return `${oneLine(file)}:${line}:${column}`;
}

function note(label: string, text: string | undefined, chalk: ChalkInstance): string[] {
  if (!text) return [];
  const margin = " ".repeat(label.length + 4);
  return [`  ${chalk.bold(`${label}:`)} ${indent(printable(text), margin).trimStart()}`];
}

function callStack({ stack, task }: Finding, chalk: ChalkInstance): string[] {
  if (stack.length === 0) return [];
  const frames = stack
    .slice(0, DEEPEST_STACK)
    .map((frame) => `    ${oneLine(frame.function)} ${chalk.dim(`at ${where(frame)}`)}`);
  if (stack.length > DEEPEST_STACK) frames.push(`    and ${stack.length - DEEPEST_STACK} more`);
  return [`  ${chalk.bold(`call stack of ${oneLine(task)}:`)}`, ...frames];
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
    return [`  ${chalk.cyan(where(site))}: ${oneLine(site.label)}`, ...frame, ""];
  });
  const lines = [
    `${tint.bold(`${severity}[${kind}]`)}: ${chalk.bold(oneLine(message))}${repeats}`,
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
  const place = line === undefined ? oneLine(file) : where({ file, line, column });
  const headline = `${chalk.cyan(place)}: ${label}: ${chalk.bold(hanging(message))}`;
  if (line === undefined || text === undefined) return [headline];
  return [headline, indent(codeFrame(text, { line, column }, options), "  ")];
}

/** One error or warning, without the `others` that came with it. */
export function formatProblem(problem: LoadProblem, options: TextOptions = {}): string {
  const chalk = palette(options);
  const { severity, includedFrom = [], notes = [] } = problem;
  const includers = includedFrom.map(({ file, line }, index) => {
    const opening = (index ? "from" : "In file included from").padStart(21);
    return `${opening} ${oneLine(file)}:${line}${index < includedFrom.length - 1 ? "," : ":"}`;
  });
  const lines = [
    ...includers,
    ...framed(problem, severity ? chalk.yellow.bold(severity) : chalk.red.bold("error"), options),
    ...notes.flatMap((each) => framed(withoutRepeat(each, problem), chalk.bold("note"), options)),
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

/** A note at the problem's own place needs no second frame. */
function withoutRepeat(note: Note, { file, line, column }: LoadProblem): Note {
  const isRepeat = note.file === file && note.line === line && note.column === column;
  return isRepeat ? { ...note, text: undefined } : note;
}

export function formatLoadError(error: LoadProblem, options: TextOptions = {}): string {
  return formatProblems([error, ...(error.others ?? [])], options);
}

export function formatHint(text: string, options: TextOptions = {}): string {
  return `${palette(options).yellow("hint:")} ${hanging(text)}\n`;
}
