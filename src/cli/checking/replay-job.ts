// What a replay runs, for the worker and for the stepper alike.
import { parseRecording, type Recording } from "../../check/replay/recording.ts";
import type { ReplayOptions } from "../../check/replay/replay.ts";
import { readWithProviders } from "../../loader/providers.ts";
import type { ReplayJob } from "./protocol.ts";

/** It throws a RecordingError, or a LoadError if the edited module cannot be read. */
export function openReplay({
  text,
  current,
  cwd,
  cacheDirectory,
}: ReplayJob): [Recording, ReplayOptions] {
  const recording = parseRecording(text);
  const file = current === true ? recording.sources.entry : current;
  const sources = file ? readWithProviders(file, cwd, recording.sources.c) : undefined;
  return [recording, { sources, cacheDirectory }];
}
