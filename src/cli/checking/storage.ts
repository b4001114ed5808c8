// Where `check` keeps things: never in the user's own folder, unless asked to.
import { createHash } from "node:crypto";
import { mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Recording } from "../../check/replay/recording.ts";
import { CACHE, homePath, secureHome, userId } from "../../host/home.ts";
import { causeOf, Refusal } from "../../host/refusal.ts";
import { jsonText } from "../../report/json.ts";
import { replaceFile } from "../../report/replace-file.ts";

/** A folder that nobody else can write to, made if need be. */
function secured(folder: string): string | undefined {
  try {
    secureHome(folder);
    return folder;
  } catch {
    return undefined;
  }
}

export function cacheDirectory(): string | undefined {
  const home = secured(homePath());
  return home && join(home, CACHE);
}

function writeTo(folder: string, name: string, text: string): string {
  mkdirSync(folder, { recursive: true });
  replaceFile(join(folder, name), text);
  return join(folder, name);
}

/**
 * Gives the file's path, which depends only on what it holds. With no `folder` it goes to
 * KMOD_HOME, or else to the temporary directory, or else nowhere.
 */
export function saveRecording(
  module: string,
  recording: Recording,
  folder?: string,
): string | undefined {
  const text = jsonText(recording);
  const hash = createHash("sha256").update(text).digest("hex").slice(0, 8);
  const name = `${module}-${recording.finding.kind}-${hash}.json`.replace(/[^\w.-]/g, "_");
  const homes = [homePath(), join(tmpdir(), `kmod-${userId()}`)];
  for (const place of folder === undefined ? homes : [folder]) {
    try {
      if (folder !== undefined) return writeTo(folder, name, text);
      if (secured(place)) return writeTo(join(place, "replays"), name, text);
    } catch (error) {
      if (folder !== undefined) throw new Refusal(`${folder}: ${causeOf(error)}`);
    }
  }
  return undefined;
}
