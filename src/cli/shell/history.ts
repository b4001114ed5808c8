// The lines that were typed, kept in the kernel's folder. The shell works without them.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { homePath, secureHome } from "../../host/home.ts";

export const HISTORY_SIZE = 1000;

function historyFile(): string {
  secureHome(homePath());
  return join(homePath(), "history");
}

/** Newest first. */
export function readHistory(): string[] {
  try {
    const lines = readFileSync(historyFile(), "utf8").split("\n").filter(Boolean);
    const kept = lines.slice(-HISTORY_SIZE);
    if (lines.length > 2 * HISTORY_SIZE) writeFileSync(historyFile(), `${kept.join("\n")}\n`);
    return kept.reverse();
  } catch {
    return [];
  }
}

export function addToHistory(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The next command that needs the folder says what is wrong with it.
  }
}
