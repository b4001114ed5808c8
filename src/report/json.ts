import type { Finding } from "../kernel/core/finding.ts";

export type FindingJson = Omit<Finding, "sources">;

/** A finding as `--json` prints it: all but the text of its files. */
export function findingToJson(finding: Finding): FindingJson {
  const { kind, severity, message, sites, help, linux, stack, task, count, replay } = finding;
  return { kind, severity, message, sites, help, linux, stack, task, count, replay };
}

/** A whole document. JSON allows DEL and the C1 controls as they are, but a terminal obeys them. */
export function jsonText(value: unknown): string {
  const text = JSON.stringify(value, null, 2).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
  return `${text}\n`;
}
