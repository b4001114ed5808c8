// Tells whoever runs a transcript what its kernels find, even those that it halts or reboots.
// The log has a finding a line, as JSON, and its reader puts an empty line after each command.
import { appendFileSync } from "node:fs";
import type { Finding } from "../kernel/core/finding.ts";

/** The environment variable that names the file. */
export const FINDING_LOG = "KMOD_FINDING_LOG";

export class FindingLog {
  private readonly path = process.env[FINDING_LOG];
  /** How often each had happened when it was last written. */
  private readonly written = new WeakMap<Finding, number>();

  /** Writes those that are new. With `recount`, also those that have happened again. */
  append(findings: Iterable<Finding>, { recount = false } = {}): void {
    if (!this.path) return;
    for (const finding of findings) {
      const count = this.written.get(finding);
      if (count !== undefined && (!recount || count === finding.count)) continue;
      this.written.set(finding, finding.count);
      try {
        appendFileSync(this.path, `${JSON.stringify(finding)}\n`);
      } catch (error) {
        // A host may outlive its transcript. Any other failure would hide a finding.
        if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
      }
    }
  }
}

/** For each of `commands`, the findings that first arose by its end. The last has any later ones. */
export function parseFindingLog(text: string, commands: number): Finding[][] {
  const byCommand = Array.from({ length: commands }, (): Finding[] => []);
  const known = new Map<string, Finding>();
  let command = 0;
  for (const line of text.split("\n").slice(0, -1)) {
    if (line === "") {
      command = Math.min(command + 1, commands - 1);
      continue;
    }
    const finding: Finding = JSON.parse(line);
    // A kernel that is recovered or restored meets its findings again.
    const key = JSON.stringify([finding.kind, finding.message, finding.sites]);
    const first = known.get(key) ?? finding;
    first.count = Math.max(first.count, finding.count);
    known.set(key, first);
    if (first === finding) byCommand[command]?.push(finding);
  }
  return byCommand;
}
