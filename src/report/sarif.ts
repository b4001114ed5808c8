// SARIF 2.1.0, which code-scanning services show as annotations on the lines at fault.
import { isAbsolute, normalize } from "node:path";
import { pathToFileURL } from "node:url";
import {
  type Finding,
  type FindingKind,
  findingKinds,
  type Position,
} from "../kernel/core/finding.ts";
import { jsonText } from "./json.ts";
import { type CaseResult, type Failure, fullName, type Results } from "./results.ts";
import { printable } from "./text.ts";

type Rule = Pick<FindingKind, "severity" | "summary" | "help"> & { readonly linux?: string };

const OWN_RULES: Record<string, Rule> = {
  "test-failure": {
    severity: "error",
    summary: "A test failed.",
    help: "Run the same command on this file alone, with no --format, for the whole report.",
  },
  "invalid-file": {
    severity: "error",
    summary: "A file could not be read or compiled.",
    help: "Correct what the message names. Nothing in the file was run.",
  },
  "not-run": {
    severity: "warning",
    summary: "Some code never ran, so the result says nothing about it.",
    help: "Wait for each task of a scenario, and give a driver the device that it needs.",
  },
};

/** In a message, `[text](target)` is a link and `{0}` a placeholder, unless they are escaped. */
function message(text: string): { text: string } {
  return {
    text: printable(text)
      .replace(/[\\[\]]/g, "\\$&")
      .replace(/[{}]/g, "$&$&"),
  };
}

function uriOf(file: string): string {
  if (isAbsolute(file)) return pathToFileURL(file).href;
  const wellFormed = Buffer.from(normalize(file)).toString();
  return wellFormed.split("/").map(encodeURIComponent).join("/");
}

function location({ file, line, column }: Position): object {
  const region = { startLine: line, startColumn: column };
  return { physicalLocation: { artifactLocation: { uri: uriOf(file) }, region } };
}

function ofFinding({ kind, severity, sites, replay, ...finding }: Finding, whole: Position) {
  return {
    ruleId: kind,
    level: severity,
    message: message(`${finding.message}. ${finding.help}`),
    locations: [location(sites[0] ?? whole)],
    relatedLocations: sites.map((site, id) => ({
      id,
      ...location(site),
      message: message(site.label),
    })),
    properties: replay === undefined ? undefined : { replay },
  };
}

function ofFailure({ text, position }: Failure, result: CaseResult, whole: Position) {
  return {
    ruleId: result.status === "error" ? "invalid-file" : "test-failure",
    level: "error",
    message: message(`${fullName(result)}: ${text.trimEnd()}`),
    locations: [location(position ?? whole)],
  };
}

function ofWarning(warning: Failure, result: CaseResult, whole: Position) {
  return { ...ofFailure(warning, result, whole), ruleId: "not-run", level: "warning" };
}

/** GitHub requires all three texts. */
function rule(id: string): object {
  const unknown: Rule = { severity: "error", summary: id, help: `See \`kmod explain ${id}\`.` };
  const { severity, summary, help, linux }: Rule =
    findingKinds().get(id) ?? OWN_RULES[id] ?? unknown;
  return {
    id,
    shortDescription: { text: summary },
    fullDescription: { text: linux ? `${summary} ${linux}` : summary },
    help: { text: linux ? `${help}\n${linux}` : help },
    defaultConfiguration: { level: severity },
  };
}

export function formatSarif({ tool, files }: Results): string {
  const results = files.flatMap(({ file, cases }) => {
    const whole = { file, line: 1, column: 1 };
    return cases.flatMap((result) => [
      ...result.failures.map((failure) => ofFailure(failure, result, whole)),
      ...result.findings.map((finding) => ofFinding(finding, whole)),
      ...(result.warnings ?? []).map((warning) => ofWarning(warning, result, whole)),
    ]);
  });
  const rules = [...new Set(results.map(({ ruleId }) => ruleId))].sort().map(rule);
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: tool, rules } }, columnKind: "utf16CodeUnits", results }],
  };
  return jsonText(log);
}
