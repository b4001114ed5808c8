import type { Finding } from "../kernel/debug/finding.ts";

export type FindingJson = Omit<Finding, "sources">;

/** A finding as `--json` prints it: all but the text of its files. */
export function findingToJson(finding: Finding): FindingJson {
  const { kind, severity, message, sites, help, linux, stack, task, count, replay } = finding;
  return { kind, severity, message, sites, help, linux, stack, task, count, replay };
}
