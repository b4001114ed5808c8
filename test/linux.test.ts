// Each transcript was recorded on Linux 6.12, and must come out the same from the C modules that it
// ran there and from their TypeScript ports.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, it, vi } from "vitest";
import { formatSteps, runSteps, withTestFile } from "../src/testing/transcript.ts";
import { parseTranscript } from "../src/testing/transcript-format.ts";

const cases = new URL("../fixtures/linux/", import.meta.url).pathname;
const transcripts = readdirSync(cases, { recursive: true }).filter((path) => path.endsWith(".t"));

const realClient = new URL("../bin", import.meta.url).pathname;
const hasPerl = spawnSync("perl", ["-MSocket", "-e", "use v5.14"]).status === 0;
const quickClient = hasPerl
  ? new URL("support/quick-client", import.meta.url).pathname
  : realClient;
/** Between them, these have standard input, binary output, errors and callers that are killed. */
const THROUGH_REAL_CLIENT = ["blocking/blocking.t", "hello/hello.t", "mailbox/mailbox.t"];

vi.setConfig({ maxConcurrency: 2 });

describe.each([
  ["TypeScript", ".ts"],
  ["C", ".c"],
])("a module in %s prints what Linux prints", (_, extension) => {
  it.concurrent.for(transcripts.sort())("%s", async (transcript, { expect }) => {
    const path = cases + transcript;
    const steps = parseTranscript(readFileSync(path, "utf8").replace(/\.ts\b/g, extension), path);
    const bin = THROUGH_REAL_CLIENT.includes(transcript) ? realClient : quickClient;
    const results = await runSteps(steps, dirname(path), withTestFile(path, { bin }));
    expect(results.length).toBeGreaterThan(0);
    expect(formatSteps(results, "actual")).toBe(formatSteps(results, "output"));
  });
});
