// How a kernel that has lived through a history again differs from the one that wrote it.
import { createHash } from "node:crypto";
import { readLog } from "../kernel/core/log.ts";
import { type Command, formatCommand } from "../user/command.ts";

/** Of a SHA-256, in hexadecimal. */
export const DIGEST_DIGITS = 12;
const LONGEST_COMMAND = 80;
const MOST_LISTED = 10;

/** Of what `dmesg` would print. Times are left out, as releases count ticks differently. */
export function digestOfLog(): string {
  const hash = createHash("sha256");
  for (const { level, text } of readLog()) hash.update(`${level} ${text}\n`);
  return hash.digest("hex").slice(0, DIGEST_DIGITS);
}

export function describeDifference(command: Command, difference: string): string {
  const line = formatCommand(command);
  const short = line.length > LONGEST_COMMAND ? `${line.slice(0, LONGEST_COMMAND)}...` : line;
  return `${short}: ${difference}`;
}

/** Lines to follow a sentence. */
export function listDifferences(differences: ReadonlySet<string>): string {
  const lines = [...differences].slice(0, MOST_LISTED);
  if (differences.size > MOST_LISTED) lines.push(`and ${differences.size - MOST_LISTED} more`);
  return lines.map((line) => `\n  ${line}`).join("");
}
