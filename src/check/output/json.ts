import { withTexts } from "../../loader/load-error.ts";
import { findingToJson, jsonText } from "../../report/json.ts";
import type { ExplainedFinding } from "../explain/reproducer.ts";
import { type CheckReport, verdictOf } from "./report.ts";

export function explainedToJson(finding: ExplainedFinding): object {
  const { steps, interleaving } = finding;
  return { ...findingToJson(finding), steps, interleaving };
}

export function formatJson({ files, seed, strict }: CheckReport): string {
  const findings = files.flatMap(({ file, findings }) =>
    findings.map((finding) => ({ ...explainedToJson(finding), module: file })),
  );
  const modules = files.map((report) => {
    const { file, error, refusal, targets, unknownParameters, runs, steps, coverage } = report;
    const verdict = verdictOf(report, strict);
    return {
      file,
      verdict,
      reason: verdict === "unreached" ? report.unreached : undefined,
      error: error && withTexts(error, () => undefined),
      refusal,
      unknownParameters,
      targets,
      runs,
      steps,
      unreached: coverage.flatMap(({ file, unreached }) =>
        unreached.map(([first, last]) => ({ file, first, last })),
      ),
      partlyReached: coverage.flatMap(({ file, partlyReached }) =>
        partlyReached.map((line) => ({ file, line })),
      ),
    };
  });
  return jsonText({ findings, modules, seed });
}
