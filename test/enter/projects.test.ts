// Whole pieces of coursework, each built by its own Makefile. The transcripts were recorded on Linux.
import { readdirSync, readFileSync } from "node:fs";
import { describe, it, vi } from "vitest";
import { formatSteps, scriptOf, withResults } from "../../src/testing/transcript.ts";
import { parseTranscript } from "../../src/testing/transcript-format.ts";
import { REPOSITORY, Workplace } from "../support/unprivileged.ts";

vi.setConfig({ maxConcurrency: 2 });

describe.runIf(process.platform === "linux")("a project does what it does on Linux", () => {
  const names = readdirSync(`${REPOSITORY}fixtures/projects`);

  it.concurrent.for(names)("%s", async (name, { expect, onTestFinished }) => {
    const folder = `fixtures/projects/${name}`;
    const steps = parseTranscript(readFileSync(`${REPOSITORY}${folder}/${name}.t`, "utf8"));
    const place = new Workplace(folder, { "script.sh": scriptOf(steps) }, onTestFinished);
    expect(await place.outside("kmod enter -- make -s")).toBe("");
    const output = await place.outside("kmod enter -- sh script.sh");
    const results = withResults(steps, output, "the shell ended");
    expect(formatSteps(results, "actual")).toBe(formatSteps(results, "output"));
    expect(output).toMatch(/\n$|\[[12]\]$/);
  });
});
