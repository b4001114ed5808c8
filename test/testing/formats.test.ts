import { XMLParser, XMLValidator } from "fast-xml-parser";
import { expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { CI_FORMATS } from "../../src/report/ci-formats.ts";
import {
  formatFileResult,
  formatResultsJson,
  formatSummary,
} from "../../src/report/test-report.ts";

const NASTY = `a]]></failure>&amp;"'\x1b[2J\0\x85\ud800\uffff\u2028\r\nok 9 # TODO \\ [x](y) {0}`;
const SHOWN = `a]]></failure>&amp;"'\\x1b[2J\\x00\\x85\\ud800\\uffff\\u2028\\x0d\nok 9 # TODO \\ [x](y) {0}`;
const UNSAFE = /[^\P{Cc}\n\t]|[\p{Cs}\u2028\uffff]/u;

const position = { file: "my dir/a#1.ts", line: 3, column: 5 };
const finding = {
  ...{ kind: "use-after-free", severity: "error", message: NASTY, help: "Stop.", linux: "" },
  ...{ sites: [{ label: "used here", ...position }], stack: [], task: "t", sources: {}, count: 1 },
};
const none = { failures: [], findings: [] };
const cases = [
  { name: "true", status: "passed", ...none },
  { name: NASTY, status: "failed", ...none, failures: [{ message: NASTY, text: NASTY, position }] },
  { suite: "s", name: "found", status: "failed", ...none, findings: [finding] },
  { name: "later", status: "skipped", reason: NASTY, ...none },
  { name: "load", status: "error", ...none, failures: [{ message: "no", text: "no" }] },
];
const results = { tool: "kmod test", files: [{ file: position.file, cases, log: NASTY }] };

it("JUnit is well-formed, and holds a module's text as text", async () => {
  const xml = await CI_FORMATS.junit(results);
  expect(XMLValidator.validate(xml)).toBe(true);
  expect(xml).not.toMatch(UNSAFE);
  expect(xml).not.toContain("]]>");
  const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" });
  const { testsuites } = parser.parse(xml);
  expect(testsuites).toMatchObject({ tests: "5", failures: "2", errors: "1", skipped: "1" });
  expect(testsuites.testsuite.testcase).toMatchObject([
    { name: "true" },
    { name: SHOWN.replace("\n", "\\n"), failure: { "#text": SHOWN } },
    { name: "s.found", failure: { "#text": expect.stringContaining("error[use-after-free]") } },
    { skipped: {} },
    { error: { message: "no" } },
  ]);
});

it("TAP has one line for each case, and no directive but its own", async () => {
  const tap = await CI_FORMATS.tap(results);
  expect(tap).not.toMatch(UNSAFE);
  const lines = tap.split("\n").filter((line) => /^[^# ]/.test(line));
  const meanings = lines.map((line) =>
    line.replace(/\\./g, "").replace(/ - [^#]*(# \w+)?.*/, "$1"),
  );
  expect(meanings).toEqual([
    "TAP version 13",
    "1..5",
    "ok 1",
    "not ok 2",
    "not ok 3",
    "ok 4# SKIP",
    "not ok 5",
  ]);
  const diagnosis = parseYaml(/^ {2}---\n(.*?)^ {2}\.\.\./ms.exec(tap)[1]);
  expect(diagnosis).toEqual({ message: SHOWN.replace("\n", "\\n"), file: position.file, line: 3 });
});

it("SARIF places each result by a URI, under a rule that it describes", async () => {
  const [run] = JSON.parse(await CI_FORMATS.sarif(results)).runs;
  const ids = run.results.map(({ ruleId }) => ruleId);
  expect(ids).toEqual(["test-failure", "use-after-free", "invalid-file"]);
  expect(run.tool.driver.rules.map(({ id }) => id)).toEqual(ids.toSorted());
  expect(run.tool.driver.rules[2].shortDescription.text).toMatch(/freed/);
  for (const { fullDescription, help } of run.tool.driver.rules) {
    expect([fullDescription.text, help.text]).toEqual([expect.any(String), expect.any(String)]);
  }
  expect(run.results[1].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "my%20dir/a%231.ts" },
    region: { startLine: 3, startColumn: 5 },
  });
  expect(run.results[1].message.text).toContain("\\[x\\](y) {{0}}");
});

it("JSON keeps the text exactly, and the text form lets no control through", () => {
  const json = formatResultsJson(results);
  expect(json).not.toMatch(/[^\P{Cc}\n]/u);
  const { findings, counts } = JSON.parse(json);
  expect(findings).toMatchObject([{ message: NASTY, case: "s.found" }]);
  expect(counts).toEqual({ passed: 1, failed: 2, skipped: 1, error: 1 });
  expect(formatFileResult(results.files[0]) + formatSummary(results)).not.toMatch(/[^\P{Cc}\n\t]/u);
});
