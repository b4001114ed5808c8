// A check as the formats for CI see it: one case for each module.
import { CI_FORMATS } from "../../report/ci-formats.ts";
import { type CaseResult, loadFailures, type Results } from "../../report/results.ts";
import type { ExplainedFinding } from "../explain/reproducer.ts";
import { type CheckReport, type FileReport, verdictOf } from "./report.ts";
import { formatExplained } from "./text.ts";

function caseOf(report: FileReport, strict: boolean): CaseResult {
  const { error, refusal, findings } = report;
  const verdict = verdictOf(report, strict);
  const failures = [
    ...(error ? loadFailures(error) : []),
    ...(refusal === undefined ? [] : [{ message: refusal, text: refusal }]),
  ];
  return { name: "check", status: verdict === "invalid" ? "error" : verdict, failures, findings };
}

function resultsOf({ files, strict }: CheckReport): Results {
  return {
    tool: "kmod check",
    files: files.map((report) => ({ file: report.file, cases: [caseOf(report, strict)] })),
    format: (finding) => formatExplained(finding as ExplainedFinding),
  };
}

export const CHECK_CI_FORMATS = Object.fromEntries(
  Object.entries(CI_FORMATS).map(([name, format]) => [
    name,
    (report: CheckReport) => format(resultsOf(report)),
  ]),
);
