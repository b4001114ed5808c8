import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseRecording } from "../../src/check/replay/recording.ts";
import { replay, replayTimeline } from "../../src/check/replay/replay.ts";
import { REPOSITORY } from "./support.ts";

// Never regenerate these: they stand for the files that users have kept.
const textOf = (name: string) => readFileSync(`${REPOSITORY}fixtures/replays/${name}`, "utf8");
const RACE = textOf("v1-schedule.json");
const FAULT = textOf("v1-fault.json");

function edited(text: string, from: string | RegExp, to: string) {
  const { entry, files } = parseRecording(text).sources;
  expect(files[entry]).toMatch(from);
  return { sources: { entry: "moved.ts", files: { "moved.ts": files[entry].replace(from, to) } } };
}

describe("a version 1 file", () => {
  it("repeats a finding that needs a schedule", () => {
    const { finding, same } = replay(parseRecording(RACE));
    expect({ same, kind: finding.kind }).toEqual({ same: true, kind: "out-of-bounds" });
    expect(finding.interleaving.tasks).toHaveLength(2);
  });

  it("repeats a finding that needs a failed allocation", () => {
    expect(replay(parseRecording(FAULT)).finding.kind).toBe("memory-leak");
  });

  it("searches for another schedule when its own no longer fits", () => {
    const recording = parseRecording(RACE.replaceAll('"at": "', '"at": "elsewhere '));
    const { same, runs } = replay(recording);
    expect(same).toBe(true);
    expect(runs).toBeGreaterThan(1);
  });
});

describe("on edited sources", () => {
  it("follows a finding that has moved", () => {
    const before = replay(parseRecording(RACE)).finding.sites[0].line;
    const { finding } = replay(parseRecording(RACE), edited(RACE, /^/, "\n\n\n"));
    expect(finding.sites[0]).toMatchObject({ file: "moved.ts", line: before + 3 });
  });

  it("finds the allocation to fail after it has been rewritten", () => {
    const options = edited(FAULT, /kzalloc/g, "kmalloc");
    expect(replay(parseRecording(FAULT), options).finding.kind).toBe("memory-leak");
  });

  it("finds nothing once the mistake is mended", () => {
    const result = replay(parseRecording(RACE), edited(RACE, "bool, false", "bool, true"));
    expect(result).toMatchObject({ finding: undefined, same: false });
  });

  it("steps through a module that has been mended and moved", () => {
    const mended = edited(RACE, "bool, false", "bool, true");
    const { moments, findings } = replayTimeline(parseRecording(RACE), mended);
    expect(findings).toEqual([]);
    expect(moments.filter((moment) => moment.function === "write")[0].file).toBe("moved.ts");
  });
});

it.each([
  ["something else", '{"name": "kmod"}', /not a replay file/],
  ["no JSON", "\0\0", /not a replay file/],
  ["a file that is cut short", RACE.slice(0, 500), /damaged: it is cut short/],
  ["a newer file", RACE.replace('"version": 1', '"version": 4'), /has version 4.*update kmod/],
  [
    "an unknown command",
    RACE.replace('"verb": "write"', '"verb": "wirte"'),
    /damaged: scenario.steps.1/,
  ],
  ["a missing source", RACE.replace('"entry": "', '"entry": "x'), /no source for x/],
])("refuses %s", (_, text, message) => {
  expect(() => parseRecording(text)).toThrow(message);
});

it("gives the timeline as plain data", () => {
  const timeline = replayTimeline(parseRecording(RACE));
  const { moments, tasks, sources } = JSON.parse(JSON.stringify(timeline));
  const textAt = ({ file, line }) => sources[file].split("\n")[line - 1].trim();
  const changes = moments.filter(({ changes }) => changes.some(({ name }) => name === "depth"));
  expect(changes.map(({ changes }) => changes[0].value)).toEqual(["1", "2", "3", "4"]);
  expect(changes[0].locks).toEqual(["lock"]);
  expect(textAt(changes[0])).toBe("WRITE_ONCE(depth, depth + 1);");
  expect(tasks[changes[0].task].command).toMatch(/^kmod write .*check_then_act/);
  expect(moments.find(({ findings }) => findings.length > 0)).toSatisfy((moment) =>
    textAt(moment).startsWith("stack[depth] ="),
  );
});
