// Each transcript was recorded on Linux 6.12, and must come out the same through the real CLI.
import { readdirSync } from "node:fs";
import { describe, it, vi } from "vitest";
import { formatSteps, runTranscript } from "../src/testing/transcript.ts";

const bin = new URL("../bin", import.meta.url).pathname;
const cases = new URL("../fixtures/linux/", import.meta.url).pathname;
const transcripts = readdirSync(cases, { recursive: true }).filter((path) => path.endsWith(".t"));

vi.setConfig({ maxConcurrency: 2 });

describe("prints what Linux prints", () => {
  it.concurrent.for(transcripts.sort())("%s", async (transcript, { expect }) => {
    const results = await runTranscript(cases + transcript, { bin });
    expect(results.length).toBeGreaterThan(0);
    expect(formatSteps(results, "actual")).toBe(formatSteps(results, "output"));
  });
});
