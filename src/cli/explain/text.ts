// The answers of `kmod explain`, as text for a person.
import type { ChalkInstance } from "chalk";
import type { Example, FindingKind } from "../../kernel/core/finding.ts";
import { palette, type TextOptions } from "../../report/text.ts";
import type { ApiSymbol } from "./reference.ts";
import type { Errno, Topic } from "./topics.ts";

const WIDTH = 79;
/** Error numbers from here up are for the kernel's own use. */
const FIRST_INTERNAL_ERRNO = 512;
const SLEEPING = {
  may: "may sleep: where it does, it is not for interrupts, timers or code under a spinlock",
  never: "never sleeps",
};

/** Breaks lines between words, with `margin` spaces before each but the first. */
function wrap(text: string, margin: number): string {
  const line = new RegExp(`(.{1,${WIDTH - margin}}|\\S+)(?: +|$)`, "g");
  return text
    .split("\n")
    .flatMap((each) => each.match(line) ?? [""])
    .map((each, index) => (" ".repeat(index > 0 ? margin : 0) + each).trimEnd())
    .join("\n");
}

const paragraph = (text: string, margin = 2) => " ".repeat(margin) + wrap(text, margin);

function fact(label: string, text: string | undefined, chalk: ChalkInstance): string[] {
  return text ? [`  ${chalk.bold(`${label}:`.padEnd(10))}${wrap(text, 12)}`] : [];
}

function exampleLines(language: string, { wrong, right }: Example, chalk: ChalkInstance): string[] {
  const code = (text: string) => text.replace(/^(?=.)/gm, "    ");
  return [
    "",
    chalk.bold(`In ${language}`),
    chalk.red.bold("  wrong:"),
    code(wrong),
    chalk.green.bold("  right:"),
    code(right),
  ];
}

function findingLines(finding: FindingKind, chalk: ChalkInstance): string[] {
  const { c, language = c ? "TypeScript" : "C and TypeScript" } = finding;
  return [
    chalk.bold(`${finding.severity}[${finding.kind}]`),
    "",
    paragraph(finding.summary),
    "",
    ...fact("note", finding.linux, chalk),
    ...fact("help", finding.help, chalk),
    ...(c ? exampleLines("C", c, chalk) : []),
    ...exampleLines(language, finding, chalk),
  ];
}

function cForm({ c, library }: ApiSymbol): string | undefined {
  if (c) return c.header ? `${c.form}\ndeclared in <${c.header}>` : c.form;
  if (c === undefined) return undefined;
  return library === "kmod"
    ? "nothing has this name: it is kmod's own"
    : "Linux 6.12 no longer has it";
}

function symbolLines(symbol: ApiSymbol, chalk: ChalkInstance): string[] {
  const { name, kind, library, signatures, doc, members = [], sleeps, size } = symbol;
  const isType = kind === "type" || kind === "kernel object";
  const memberLines = members.flatMap((member) => [
    chalk.cyan(`    ${wrap(member.signature, 8)}`),
    ...(member.doc ? [paragraph(member.doc, 6)] : []),
  ]);
  return [
    ...signatures.map((signature) => chalk.bold(wrap(signature, 4))),
    "",
    paragraph(doc),
    "",
    ...(members.length > 0 ? [...memberLines, ""] : []),
    ...fact("context", sleeps && SLEEPING[sleeps], chalk),
    ...fact(
      "size",
      size === undefined ? undefined : `${size} ${size === 1 ? "byte" : "bytes"}`,
      chalk,
    ),
    ...fact("in C", cForm(symbol), chalk),
    ...fact("import", `import { ${isType ? "type " : ""}${name} } from "${library}";`, chalk),
  ];
}

function errnoLines({ name, number, message, doc }: Errno, chalk: ChalkInstance): string[] {
  const seen =
    number < FIRST_INTERNAL_ERRNO
      ? `sees errno ${number}, and prints "${message}"`
      : "must never see it: it is for use inside the kernel";
  return [
    chalk.bold(`${name} = ${number}`),
    "",
    paragraph(doc),
    "",
    ...fact("a module", `returns -${name}, or ERR_PTR(-${name}) in place of a pointer`, chalk),
    ...fact("a user", seen, chalk),
  ];
}

export function formatTopic(topic: Topic, options: TextOptions): string {
  const chalk = palette(options);
  if (topic.topic === "finding") return `${findingLines(topic, chalk).join("\n")}\n`;
  if (topic.topic === "declaration") {
    const where = fact("in C", `declared in <${topic.header}>`, chalk);
    return `${[chalk.bold(wrap(topic.form, 4)), "", ...where].join("\n")}\n`;
  }
  const lines = topic.topic === "errno" ? errnoLines(topic, chalk) : symbolLines(topic, chalk);
  return `${lines.join("\n")}\n`;
}

/** Each kind of finding, with its summary. */
export function formatKinds(findings: readonly FindingKind[], options: TextOptions): string {
  const { bold } = palette(options);
  const margin = Math.max(...findings.map(({ kind }) => kind.length)) + 2;
  return findings
    .map(({ kind, summary }) => `${bold(kind.padEnd(margin))}${wrap(summary, margin)}\n`)
    .join("");
}
