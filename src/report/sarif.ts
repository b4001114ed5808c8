// SARIF 2.1.0, which code-scanning services show as annotations on the lines at fault.
import { isAbsolute, normalize } from "node:path";
import { pathToFileURL } from "node:url";
import { type Finding, findingKinds, type Position } from "../kernel/core/finding.ts";
import { jsonText } from "./json.ts";
import { type CaseResult, type Failure, fullName, printable, type Results } from "./results.ts";

const OWN_RULES: Record<string, string> = {
  "test-failure": "A test failed.",
  "invalid-file": "A file could not be read or compiled.",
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

function rule(id: string): object {
  const kind = findingKinds().get(id);
  return {
    id,
    shortDescription: { text: kind?.summary ?? OWN_RULES[id] ?? id },
    help: kind && { text: `${kind.help}\n${kind.linux}` },
    defaultConfiguration: { level: kind?.severity ?? "error" },
  };
}

export function formatSarif({ tool, files }: Results): string {
  const results = files.flatMap(({ file, cases }) => {
    const whole = { file, line: 1, column: 1 };
    return cases.flatMap((result) => [
      ...result.failures.map((failure) => ofFailure(failure, result, whole)),
      ...result.findings.map((finding) => ofFinding(finding, whole)),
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
