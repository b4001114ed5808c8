// A check as the formats for CI see it: one case for each module.
import { CI_FORMATS } from "../../report/ci-formats.ts";
import { type CaseResult, loadFailures, type Results } from "../../report/results.ts";
import type { ExplainedFinding } from "../explain/reproducer.ts";
import { type CheckReport, type FileReport, verdictOf } from "./report.ts";
import { formatExplained } from "./text.ts";

function caseOf(report: FileReport, strict: boolean): CaseResult {
  const { error, refusal, findings, unreached = "" } = report;
  const verdict = verdictOf(report, strict);
  if (verdict === "unreached") {
    const message = `not reached: ${unreached}`;
    const problems = [{ message, text: message }];
    if (strict) return { name: "check", status: "failed", failures: problems, findings };
    return {
      name: "check",
      status: "skipped",
      reason: message,
      failures: [],
      findings,
      warnings: problems,
    };
  }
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
