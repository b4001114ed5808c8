// The lines that were typed, kept in the kernel's folder. The shell works without them.
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { homePath, secureHome } from "../../host/home.ts";
import { replaceFile } from "../../report/replace-file.ts";

export const HISTORY_SIZE = 1000;

/** No file of the user's has this name, whatever else the folder is used for. */
const OWN_FILE = "kmod-history";
/** Where some releases keep it. It may also be the user's own, so it is only read. */
const OTHER_FILE = "history";

function historyFile(name = OWN_FILE): string {
  secureHome(homePath());
  return join(homePath(), name);
}

function readLines(name: string): string[] {
  try {
    const path = historyFile(name);
    const lines = readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
    if (name === OWN_FILE && lines.length > 2 * HISTORY_SIZE)
      replaceFile(path, `${lines.slice(-HISTORY_SIZE).join("\n")}\n`);
    return lines;
  } catch {
    return [];
  }
}

/** Newest first. */
export function readHistory(): string[] {
  return [OTHER_FILE, OWN_FILE].flatMap(readLines).slice(-HISTORY_SIZE).reverse();
}

export function addToHistory(line: string): void {
  try {
    if (line.trim()) appendFileSync(historyFile(), `${line}\n`, { mode: 0o600 });
  } catch {
    // The next command that needs the folder says what is wrong with it.
  }
}
