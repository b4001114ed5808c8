// JUnit's XML, as CI servers read it: a <testsuite> for each file.
import { XMLBuilder } from "fast-xml-parser";
import {
  type CaseResult,
  countCases,
  failureText,
  fullName,
  headline,
  type Results,
} from "./results.ts";
import { oneLine, printable } from "./text.ts";

function totals(name: string, cases: readonly CaseResult[]): object {
  const { failed, error, skipped } = countCases(cases);
  const counts = { "@tests": cases.length, "@failures": failed, "@errors": error };
  return { "@name": oneLine(name), ...counts, "@skipped": skipped };
}

function outcome(result: CaseResult, results: Results): object {
  const text = failureText(result, results);
  if (result.status === "skipped") return { skipped: { "@message": oneLine(result.reason ?? "") } };
  if (result.status === "passed") return text ? { "system-out": text } : {};
  const element = result.status === "error" ? "error" : "failure";
  return { [element]: { "@message": headline(result), "#text": text } };
}

export function formatJunit(results: Results): string {
  const { tool, files } = results;
  const testsuite = files.map(({ file, cases, log }) => ({
    ...totals(file, cases),
    testcase: cases.map((result) => ({
      "@name": oneLine(fullName(result)),
      "@classname": oneLine(file),
      "@file": oneLine(file),
      ...outcome(result, results),
    })),
    "system-out": log ? printable(log) : undefined,
  }));
  const builder = new XMLBuilder({
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    suppressBooleanAttributes: false,
    suppressEmptyNode: true,
    format: true,
  });
  const all = files.flatMap(({ cases }) => cases);
  return builder.build({
    "?xml": { "@version": "1.0", "@encoding": "UTF-8" },
    testsuites: { ...totals(tool, all), testsuite },
  });
}
