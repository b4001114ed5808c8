// The replay file. Files that are out there must keep opening: only ever add optional fields, and
// give any other change a new version, with the old one converted in `parseRecording`.
import * as z from "zod/mini";
import { isCSource } from "../../loader/c/settings.ts";
import type { ModuleSources } from "../../loader/object-code.ts";
import { sourcesSchema } from "../../loader/sources-schema.ts";
import { hasStaleRead } from "../schedule/schedule.ts";
import type { Witness } from "../search/causes.ts";
import { type Scenario, scenarioSchema } from "../trial/scenario.ts";

const FORMAT = "kmod-replay";
/** Version 2 adds C, and 3 stale reads. A file has the lowest that it can, for more releases to read. */
const VERSION = 3;

const header = z.object({ format: z.literal(FORMAT), version: z.int().check(z.gte(1)) });

const schema = z.object({
  format: z.literal(FORMAT),
  version: z.literal([1, 2, VERSION]),
  /** What it is a recording of. */
  finding: z.object({
    kind: z.string(),
    message: z.string(),
    file: z.optional(z.string()),
    line: z.optional(z.int()),
  }),
  sources: sourcesSchema,
  scenario: scenarioSchema,
});
export type Recording = z.infer<typeof schema>;

/** Why a file cannot be replayed, in words for its user. */
export class RecordingError extends Error {}

function versionFor({ files }: ModuleSources, { schedule }: Scenario): Recording["version"] {
  if (hasStaleRead(schedule)) return 3;
  return Object.keys(files).some(isCSource) ? 2 : 1;
}

export function recordingOf(sources: ModuleSources, { finding, scenario }: Witness): Recording {
  const { kind, message } = finding;
  const [site] = finding.sites;
  return {
    format: FORMAT,
    version: versionFor(sources, scenario),
    finding: { kind, message, file: site?.file, line: site?.line },
    sources,
    scenario,
  };
}

function damaged(problem: string): RecordingError {
  return new RecordingError(`this replay file is damaged: ${problem}`);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (text.includes(`"${FORMAT}"`)) throw damaged("it is cut short, or is no longer valid JSON");
    return undefined;
  }
}

/** It throws a RecordingError. */
export function parseRecording(text: string): Recording {
  const json = parseJson(text);
  const { data: head } = header.safeParse(json);
  if (!head)
    throw new RecordingError("this is not a replay file: `kmod check` writes one for each finding");
  if (head.version > VERSION) {
    throw new RecordingError(
      `this replay file has version ${head.version}, and this kmod reads up to version ${VERSION}: update kmod`,
    );
  }
  const { data, error } = schema.safeParse(json);
  if (!data) throw damaged(`${error.issues[0]?.path.join(".")} is missing or invalid`);
  const loaded = data.scenario.steps.flatMap(({ command }) =>
    command.verb === "insmod" ? [command.file] : [],
  );
  const missing = [data.sources.entry, ...loaded].find(
    (file) => !Object.hasOwn(data.sources.files, file),
  );
  if (missing !== undefined) throw damaged(`it has no source for ${missing}`);
  return data;
}
