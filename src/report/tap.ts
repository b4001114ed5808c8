// The Test Anything Protocol, version 13: a line for each case, and comments that tell a failure.
import {
  type CaseResult,
  failureText,
  fullName,
  hasFailed,
  headline,
  type Results,
} from "./results.ts";
import { oneLine } from "./text.ts";

/** A bare `#` would begin a directive, and `# TODO` would excuse a failure. */
function description(text: string): string {
  return oneLine(text).replace(/[\\#]/g, "\\$&");
}

/** JSON's strings are YAML too. */
function diagnosis(result: CaseResult): string[] {
  const at = result.failures[0]?.position ?? result.findings[0]?.sites[0];
  const fields = {
    message: headline(result),
    ...(at && { file: oneLine(at.file), line: at.line }),
  };
  const lines = Object.entries(fields).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return ["---", ...lines, "..."].map((line) => `  ${line}`);
}

export function formatTap(results: Results): string {
  const all = results.files.flatMap(({ file, cases }) => cases.map((result) => ({ file, result })));
  const lines = all.flatMap(({ file, result }, index) => {
    const name = description(`${file}: ${fullName(result)}`);
    const skip = result.status === "skipped" ? ` # SKIP ${description(result.reason ?? "")}` : "";
    const comments = failureText(result, results).split("\n").slice(0, -1);
    return [
      `${hasFailed(result) ? "not ok" : "ok"} ${index + 1} - ${name}${skip}`,
      ...(hasFailed(result) ? diagnosis(result) : []),
      ...comments.map((line) => `#   ${line}`.trimEnd()),
    ];
  });
  return ["TAP version 13", `1..${all.length}`, ...lines, ""].join("\n");
}
