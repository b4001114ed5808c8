import type { Finding } from "../kernel/core/finding.ts";

export type FindingJson = Omit<Finding, "sources" | "headline" | "data">;

/** A finding as `--json` prints it: all but the text of its files. */
export function findingToJson(finding: Finding): FindingJson {
  const { kind, severity, message, sites, help, linux, stack, task, count, replay } = finding;
  return { kind, severity, message, sites, help, linux, stack, task, count, replay };
}

/**
 * The same JSON, safe to print. JSON allows DEL, the C1 controls and `##[` in a string as they
 * are, but a terminal or a CI runner obeys them.
 */
export function escapeJson(json: string): string {
  return json.replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]|\[(?<=##(?:vso|teamcity)?\[)/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A whole document. */
export function jsonText(value: unknown): string {
  return `${escapeJson(JSON.stringify(value, null, 2))}\n`;
}
